"""Writing XML whose attributes are numbers, as URDF and MuJoCo's are."""

from xml.etree.ElementTree import Element, SubElement


def add(parent: Element, tag: str, /, **attributes: object) -> Element:
    """Add a child. A tuple is written with spaces between its items."""
    return SubElement(parent, tag, {key: _text(value) for key, value in attributes.items()})


def _text(value: object) -> str:
    if isinstance(value, tuple):
        return " ".join(_text(item) for item in value)
    if isinstance(value, float):
        # Rounded, so that the text is the same on every platform; adding 0 turns -0 into 0.
        return f"{round(value, 12) + 0.0:.10g}"
    return str(value)
