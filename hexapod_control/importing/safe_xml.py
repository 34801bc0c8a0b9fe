"""Parsing XML from strangers: whatever could swell, recurse or read another file is refused."""

from codecs import BOM_UTF16_BE, BOM_UTF16_LE
from typing import Any
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from hexapod_control.errors import RobotFileError

MAX_BYTES = 5_000_000
LINE = "#line"
"""The attribute that holds an element's line. No XML can give one of this name."""
_MAX_DEPTH = 64
_MAX_ELEMENTS = 50_000


def parse_xml(text: str | bytes, source: str) -> Element:
    """The elements and attributes, without text. Prefixes stay as written, declared or not."""
    # An editor that saves as UTF-16 leaves the declaration as it was.
    parser = expat.ParserCreate("UTF-16" if text[:2] in (BOM_UTF16_LE, BOM_UTF16_BE) else None)
    body = text.lstrip()  # ROS's own parser lets blank lines stand before the declaration
    above = len(text.splitlines()) - len(body.splitlines())
    builder, depth, count = TreeBuilder(), 0, 0

    def refuse(cause: str) -> RobotFileError:
        return RobotFileError(f"{source}:{above + parser.CurrentLineNumber}: {cause}")

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal depth, count
        depth, count = depth + 1, count + 1
        if depth > _MAX_DEPTH:
            raise refuse(f"is nested over {_MAX_DEPTH} deep, so it describes no robot")
        if count > _MAX_ELEMENTS:
            raise refuse(f"has over {_MAX_ELEMENTS} elements, so it describes no robot")
        builder.start(tag, attributes | {LINE: str(above + parser.CurrentLineNumber)})

    def end(tag: str) -> None:
        nonlocal depth
        depth -= 1
        builder.end(tag)

    def doctype(_name: str, *definitions: Any) -> None:
        if any(definitions):
            raise refuse("has a DOCTYPE with definitions, which could swell it; remove them")

    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.StartDoctypeDeclHandler = doctype
    try:
        parser.Parse(body, True)
    except expat.ExpatError as error:
        raise refuse(
            f"is not XML ({expat.ErrorString(error.code)});"
            " check the tags and quotes there, and that it is saved and declared as UTF-8"
        ) from None
    except (ValueError, LookupError):
        raise RobotFileError(f"{source}: is in an unknown encoding; save it as UTF-8") from None
    return builder.close()
