"""The ground that `--terrain` names, or reads from a file."""
