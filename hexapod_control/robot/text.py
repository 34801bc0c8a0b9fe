"""A file's text, however an editor saved it."""

import codecs
import re
from contextlib import suppress
from pathlib import Path

from hexapod_control.errors import RobotFileError

MAX_BYTES = 1_000_000
ROBOT_FILE = "robot file"
UNDECODED = "\N{REPLACEMENT CHARACTER}"

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_XML_CODE_PAGE = re.compile(
    rb"<\?xml[^>]{,60}encoding=.((?:iso-8859|windows|cp|latin|gb|big5|shift|euc|koi8)[\w-]*)", re.I
)
# What a word processor or a web page puts in place of the character that was typed.
_LOOK_ALIKES = str.maketrans(
    {
        "\N{NO-BREAK SPACE}": " ",
        "\N{NARROW NO-BREAK SPACE}": " ",
        "\N{MINUS SIGN}": "-",
        "\N{LEFT DOUBLE QUOTATION MARK}": '"',
        "\N{RIGHT DOUBLE QUOTATION MARK}": '"',
        "\N{LEFT SINGLE QUOTATION MARK}": "'",
        "\N{RIGHT SINGLE QUOTATION MARK}": "'",
        "\N{ZERO WIDTH SPACE}": None,
        "\N{ZERO WIDTH NO-BREAK SPACE}": None,
    }
)


def read_text(path: Path, most: int = MAX_BYTES, kind: str = ROBOT_FILE) -> str:
    """The text of a file in UTF-8, UTF-16 or UTF-32, or in the code page that its XML declares.

    A byte of another encoding becomes `UNDECODED`, which does no harm in a comment.
    """
    try:
        with path.open("rb") as file:
            data = file.read(most + 1)
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or str(error)
        raise RobotFileError(f"{path}: cannot be read ({reason.lower()})") from None
    if len(data) > most:
        raise too_large(str(path), most, kind)
    return data.decode(_encoding_of(data), errors="replace")


def too_large(source: str, most: int = MAX_BYTES, kind: str = ROBOT_FILE) -> RobotFileError:
    """The refusal of a file over `most` bytes."""
    return RobotFileError(
        f"{source}: is over {most / 1e6:g} MB, so it is no {kind}; check the path"
    )


def tidy(text: str) -> str:
    """Text with plain line ends, spaces and quotes. Only a tab that indents a key is kept."""
    lines = re.split(r"\r*\n|\r", text.translate(_LOOK_ALIKES).rstrip("\x1a\0"))
    return "\n".join(map(_without_harmless_tabs, lines))


def _without_harmless_tabs(line: str) -> str:
    content = line.lstrip(" \t")
    indent = line[: len(line) - len(content)]
    if not content or content.startswith("#"):
        indent = indent.replace("\t", " ")
    return indent + content.replace("\t", " ")


def _encoding_of(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows by the zero byte beside each ASCII character.
    if data[1::2].count(0) > len(data) / 4:
        return "utf-16-le"
    if data[::2].count(0) > len(data) / 4:
        return "utf-16-be"
    if declared := _XML_CODE_PAGE.match(data):
        with suppress(LookupError):
            return codecs.lookup(declared[1].decode()).name
    return "utf-8"
