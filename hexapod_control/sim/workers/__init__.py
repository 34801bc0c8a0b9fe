"""Running many trials at once."""
