"""The `hexapod` command."""
