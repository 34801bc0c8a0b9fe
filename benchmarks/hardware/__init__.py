"""Servos and their drivers."""
