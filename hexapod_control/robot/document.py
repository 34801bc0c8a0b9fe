"""YAML as a tree of text that remembers its lines.

Scalars stay text until the field that they fill says what they are, so YAML's own guesses
(`1e-3` a string, `010` eight, `no` false) never apply. No tag makes an object.
"""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

import yaml

from hexapod_control.errors import RobotFileError
from hexapod_control.robot.text import MAX_BYTES, ROBOT_FILE, not_text, too_large

_MAX_DEPTH = 16
_MAX_NODES = 10_000
_REMEMBERED = 16  # texts; every trial, reset and bag reads the same few again
_NULLS = ("", "~", "null", "Null", "NULL")
_MERGE = "<<"
# What a web page or a word processor puts in place of a space, a quote or a minus sign.
_PASTED = re.compile(r"[\xa0\u202f\u200b\ufeff]|(?<![^\s\[{,])[“”‘’−]")


@dataclass(frozen=True)
class Node:
    """A value, and its place as `file:line`. Keys are in lower case, with `_` between words."""

    value: "str | list[Node] | dict[str, Node] | None"
    place: str
    tag: str | None = None

    def error(self, key: str, cause: str) -> RobotFileError:
        """An error that names the file, the line, the key and the cause."""
        return RobotFileError(": ".join(part for part in (self.place, key, cause) if part))


def normal_key(key: str) -> str:
    """A key as `Node` holds it."""
    return re.sub(r"[\s-]+", "_", key.strip().lower())


def shown(text: str) -> str:
    """A user's text, quoted and cut to fit in a one-line message."""
    return repr(text if len(text) <= 40 else f"{text[:40]}...")


@lru_cache(_REMEMBERED)
def parse_document(text: str, source: str) -> Node:
    """The one YAML document in `text`. `source` names it in errors.

    Callers share the result, so none may change it.
    """
    if len(text) > MAX_BYTES:
        raise too_large(source)
    try:
        return _Composer(bounded_events(text, source), source).document()
    except yaml.MarkedYAMLError as error:
        raise RobotFileError(_explain(error, text, source)) from None
    except (yaml.YAMLError, ValueError, OverflowError):
        raise not_text(source) from None


def bounded_events(text: str, source: str, kind: str = ROBOT_FILE) -> Iterator[Any]:
    """The parser's events. A loop, a deep nest or a bomb is refused before it is expanded."""
    size = 0
    sizes: dict[str, int] = {}  # of the anchors that are finished
    begun: list[tuple[str, int]] = []  # each open collection's anchor, and the size before it
    events: Iterator[Any] = yaml.parse(text, yaml.SafeLoader)
    for event in events:
        place = f"{source}:{event.start_mark.line + 1}"
        if isinstance(event, yaml.NodeEvent) and len(begun) > _MAX_DEPTH:
            raise RobotFileError(f"{place}: is nested over {_MAX_DEPTH} deep, so it is no {kind}")
        if isinstance(event, yaml.AliasEvent):
            name = event.anchor or ""
            if name in dict(begun):
                raise RobotFileError(f"{place}: *{name} has no finished &{name}, so it is a loop")
            size += 1 + sizes.get(name, 0)
        elif isinstance(event, yaml.NodeEvent):
            begun.append((event.anchor or "", size))
            size += 1
        if isinstance(event, yaml.ScalarEvent | yaml.CollectionEndEvent):
            anchor, before = begun.pop()
            sizes[anchor] = size - before
        if size > _MAX_NODES:
            raise RobotFileError(
                f"{place}: expands to over {_MAX_NODES} values, so it is no {kind}"
            )
        yield event


def _pasted(text: str) -> str:
    """Why a text that looks right is not; empty if it has no such character."""
    if found := _PASTED.search(text):
        name = unicodedata.name(found[0]).lower()
        return f"has the character {found[0]!a} ({name}), as pasted text may; type it again"
    return ""


def _explain(error: yaml.MarkedYAMLError, text: str, source: str) -> str:
    line = error.problem_mark.line if error.problem_mark else 0
    if "'\\t'" in str(error.problem):
        return f"{source}:{line + 1}: is indented with a tab; YAML needs spaces"
    began = error.context_mark.line if error.context_mark else line
    lines = text.removeprefix("\ufeff").splitlines()
    for index in range(max(began - 1, 0), min(line + 1, len(lines))):
        if cause := _pasted(lines[index].partition("#")[0]):
            return f"{source}:{index + 1}: {cause}"
    since = f", in what begins on line {began + 1}" if began != line else ""
    return (
        f"{source}:{line + 1}: is not YAML ({error.problem}{since});"
        " check the indentation, the brackets and the space after each colon"
    )


class _Composer:
    """Builds nodes from `bounded_events`."""

    def __init__(self, events: Iterator[Any], source: str) -> None:
        self._events, self._source = events, source
        self._anchors: dict[str, Node] = {}

    def document(self) -> Node:
        found = Node(None, self._source)
        for event in self._events:
            if isinstance(event, yaml.NodeEvent):
                node = self._node(event, "")
                if found.value is not None and node.value is not None:
                    raise node.error("", "begins a second document; remove the `---` above it")
                found = found if node.value is None else node
        return found

    def _node(self, event: Any, key: str) -> Node:
        node = Node(
            None, f"{self._source}:{event.start_mark.line + 1}", getattr(event, "tag", None)
        )
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self._anchors:
                raise node.error(key, f"*{event.anchor} has no finished &{event.anchor} above it")
            node = replace(self._anchors[event.anchor], place=node.place)
        elif isinstance(event, yaml.ScalarEvent):
            if not event.style and (cause := _pasted(event.value)):
                raise node.error(key, cause)
            is_null = not event.style and event.value in _NULLS
            node = replace(node, value=None if is_null else event.value.strip())
        elif isinstance(event, yaml.SequenceStartEvent):
            node = replace(node, value=[self._node(item, key) for item in self._items()])
        else:
            node = replace(node, value=self._mapping(key))
        if event.anchor and not isinstance(event, yaml.AliasEvent):
            self._anchors[event.anchor] = node
        return node

    def _items(self) -> Iterator[Any]:
        while not isinstance(event := next(self._events), yaml.CollectionEndEvent):
            yield event

    def _mapping(self, parent: str) -> dict[str, Node]:
        entries: dict[str, Node] = {}
        for event in self._items():
            label = self._node(event, parent)
            if not isinstance(label.value, str) or not label.value.isprintable():
                raise label.error(parent, "has a key that is not a name")
            name = normal_key(label.value)
            key = f"{parent}.{name}" if parent else name
            node = replace(self._node(next(self._events), key), place=label.place)
            if name[:1].isdigit() and node.value is None and entries:
                # Between braces, `a: 0,5` is read as `a: 0` and a key `5`.
                last = next(reversed(entries))
                if isinstance(whole := entries[last].value, str):
                    entries[last] = replace(entries[last], value=f"{whole},{label.value}")
                    continue
            if name in entries:
                first = entries[name].place.rpartition(":")[2]
                raise label.error(key, f"is given twice (first on line {first}); remove one")
            entries[name] = node
        return _merged(entries, parent)


def _merged(entries: dict[str, Node], key: str) -> dict[str, Node]:
    if _MERGE not in entries:
        return entries
    merge = entries.pop(_MERGE)
    inherited: dict[str, Node] = {}
    for node in reversed(merge.value) if isinstance(merge.value, list) else [merge]:
        if not isinstance(node.value, dict):
            raise node.error(key, "`<<` needs a section to merge")
        inherited |= node.value
    return inherited | entries
