"""The robot file, read into frozen dataclasses."""
