"""The walk of `hexapod sim --demo`."""
