"""How well worn robots walk."""
