"""Byte-level stand-ins for the serial devices."""
