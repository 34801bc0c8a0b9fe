"""Wire protocols and drivers."""
