"""The rule on where a bag may go. It needs no extra, so a graph can ask before it starts."""

from pathlib import Path

from hexapod_control.errors import BagError


def require_new(directory: Path) -> None:
    """Raise `BagError` unless the folder is absent or empty, or `OSError` if it cannot be read."""
    if directory.exists() and (not directory.is_dir() or any(directory.iterdir())):
        raise BagError(f"{directory} exists and is never overwritten; name a new folder")
