"""The MuJoCo body, terrains, device emulators and trials."""
