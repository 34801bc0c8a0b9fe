"""Reading the files that users write."""

import re
from pathlib import Path

from yaml.reader import Reader, ReaderError

from hexapod_control.errors import RobotFileError

MAX_BYTES = 1_000_000
ROBOT_FILE = "robot file"

# A comment, or else blanks that indent nothing. YAML allows a tab there, and PyYAML does not.
_BLANKS = re.compile(r"(#[^\r\n]*)|(?<=\S) *\t[ \t]*|^[ \t]+(?=[#\r\n]|\Z)", re.MULTILINE)


def read_bytes(path: Path, most: int = MAX_BYTES, kind: str = ROBOT_FILE) -> bytes:
    """A whole file of at most so many bytes. Raises `RobotFileError`."""
    try:
        with path.open("rb") as file:
            data = file.read(most + 1)
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or str(error)
        raise RobotFileError(f"{path}: cannot be read ({reason.lower()})") from None
    if len(data) > most:
        raise too_large(str(path), most, kind)
    return data


def read_text(path: Path, kind: str = ROBOT_FILE) -> str:
    """The text of a YAML file. Raises `RobotFileError`."""
    return yaml_text(read_bytes(path, kind=kind), str(path))


def yaml_text(data: bytes, source: str) -> str:
    """As PyYAML decodes it: UTF-8, or UTF-16 with a byte-order mark."""
    try:
        text = data.decode(str(Reader(data).encoding))
    except ReaderError as error:
        if error.encoding == "utf-8":
            source += f":{len(data[: error.position + 1].splitlines())}"
        raise not_text(source) from None
    return _BLANKS.sub(lambda found: found[1] or found[0].replace("\t", " "), text)


def not_text(source: str) -> RobotFileError:
    """The refusal of another encoding, or of a control character."""
    return RobotFileError(f"{source}: holds what is not UTF-8 text; save it as plain UTF-8")


def too_large(source: str, most: int = MAX_BYTES, kind: str = ROBOT_FILE) -> RobotFileError:
    """The refusal of a file over `most` bytes."""
    return RobotFileError(
        f"{source}: is over {most / 1e6:g} MB, so it is no {kind}; check the path"
    )
