"""Bags, replay and reports."""
