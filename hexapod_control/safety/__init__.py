"""Limits and watchdogs."""
