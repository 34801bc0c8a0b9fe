"""Changing values in the text of a robot file, and leaving the rest as its owner wrote it."""

import io
import re
from collections.abc import Mapping
from typing import Any

from ruamel.yaml import YAML
from ruamel.yaml.comments import CommentedMap, CommentedSeq
from ruamel.yaml.error import YAMLError
from ruamel.yaml.representer import RoundTripRepresenter

from hexapod_control.errors import RobotFileError
from hexapod_control.robot.document import normal_key
from hexapod_control.robot.fields import DEGREES

_COMMENT = re.compile(r"(?<!\S)#.*")
# The library drops whatever stands above a `---`.
_PREAMBLE = re.compile(r"(?: *(?:#.*|%.*|---(?: +#.*)?)? *\n)*")


class _Representer(RoundTripRepresenter):
    """Writes `null`, where the library would leave a blank."""


_Representer.add_representer(
    type(None), lambda self, _: self.represent_scalar("tag:yaml.org,2002:null", "null")
)


def edited(text: str, values: Mapping[str, object], source: str) -> str:
    """A valid robot file with values set by dotted key. `source` names it in errors."""
    plain = re.sub(r"\r+\n?", "\n", text.removeprefix("\ufeff"))
    body = _PREAMBLE.sub("", plain, count=1)
    yaml, result = YAML(), io.StringIO()
    yaml.Representer, yaml.preserve_quotes, yaml.width = _Representer, True, 4096
    yaml.indent(mapping=2, sequence=4, offset=2)
    try:
        document = yaml.load(body)
        for key, value in values.items():
            *sections, name = key.split(".")
            section = document
            for step in sections:
                section = _own(section, step, CommentedMap)
            if len(sections) > 2 and not section:
                section.fa.set_flow_style()  # one line for each servo
            _set(section, name, value)
        yaml.dump(document, result)
    except (YAMLError, ValueError) as error:
        cause = getattr(error, "problem", None) or str(error).partition("\n")[0]
        raise RobotFileError(f"{source}: cannot be edited ({cause}); mend that line") from None
    new = plain.removesuffix(body) + result.getvalue()
    # Inside brackets, or beside a value that has gone, the library has no place for a comment.
    new += "".join(
        f"{comment}\n" for comment in _COMMENT.findall(plain) if comment.rstrip() not in new
    )
    return new.replace("\n", "\r\n") if "\r\n" in text else new


def _set(section: Any, name: Any, value: object) -> None:
    """Item by item, since comments hang on the items."""
    if isinstance(value, Mapping):
        inner = _own(section, name, CommentedMap)
        for key, item in value.items():
            _set(inner, key, item)
    elif isinstance(value, list | tuple):
        row = _own(section, name, CommentedSeq)
        while len(row) > len(value):
            row.pop()
        row.extend([None] * (len(value) - len(row)))
        for index, item in enumerate(value):
            _set(row, index, item)
    else:
        section[_key(section, name)] = value


def _own(section: Any, name: Any, kind: Any) -> Any:
    """The section or list under a name, made if it is absent and copied if others share it."""
    key = _key(section, name)
    is_list = isinstance(section, list)
    inner = section[key] if is_list else section.get(key)
    if not isinstance(inner, kind):
        inner = section[key] = kind()
        if kind is CommentedSeq:
            inner.fa.set_flow_style()
    elif inner.anchor.value or not (is_list or key in dict(section.non_merged_items())):
        inner = section[key] = _unshared(inner)
    return inner


def _unshared(value: Any) -> Any:
    if isinstance(value, dict):
        twin: Any = CommentedMap((key, _unshared(item)) for key, item in value.items())
    elif isinstance(value, list):
        twin = CommentedSeq(map(_unshared, value))
    else:
        return value
    if value.fa.flow_style():
        twin.fa.set_flow_style()
    return twin


def _key(section: Any, name: Any) -> Any:
    """The name as the owner spelt it. The same angle in the other unit gives way to it."""
    if isinstance(section, list):
        return name
    for place, key in enumerate(section):
        if normal_key(str(key)) == name:
            return key
        if normal_key(str(key)).removesuffix(DEGREES) == name.removesuffix(DEGREES):
            if key in section.ca.items:
                section.ca.items[name] = section.ca.items.pop(key)
            section.insert(place, name, section.pop(key))
            break
    return name
