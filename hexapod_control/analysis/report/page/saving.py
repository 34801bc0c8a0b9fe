"""The page as a file, which a later report knows for its own."""

import re
from pathlib import Path

from hexapod_control.files import is_sealed, make_folder, replacing, seal

_OPENING, _CLOSING = b"<!-- ", b" -->\n"
# Release 0.1.0 sealed no page, and named no generator between these lines.
_OLD_START = re.compile(
    rb'<!doctype html>\n<html lang="en">\n<head>\n<meta charset="utf-8">\n<meta name="viewport"'
    rb'.*\n.*\n.*\n<link rel="icon" href="data:,">\n<title>.* \xc2\xb7 hexapod report</title>\n'
)


def save_page(page: str, path: Path) -> None:
    """Raises `OutputError` if anything but an earlier page is in the way."""
    make_folder(path.parent)
    with replacing(path, is_our_page) as draft:
        draft.write_text(page, encoding="utf-8", errors="replace")
        seal(draft, _OPENING, _CLOSING)


def is_our_page(path: Path) -> bool:
    """One that has been edited is the owner's."""
    with path.open("rb") as file:
        return bool(_OLD_START.match(file.read(8192))) or is_sealed(path, _CLOSING)
