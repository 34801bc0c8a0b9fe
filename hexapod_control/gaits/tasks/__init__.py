"""Doing what an `Aim` asks, and changing the stance, on the stepping core."""
