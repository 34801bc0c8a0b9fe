"""Legs, workspaces, the support polygon and statics."""
