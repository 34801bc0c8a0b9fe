"""Blind rough-ground walking for low-cost hexapods."""

__version__ = "0.1.0"
