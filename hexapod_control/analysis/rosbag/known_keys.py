"""A recorded robot file without the keys that this release does not have.

A user's file is refused for an unknown key, which is most likely a typing mistake. A bag's file was
written by another release, and nobody can edit it.
"""

import dataclasses
import types
import typing
from typing import Any

from hexapod_control.errors import RobotFileError
from hexapod_control.robot.document import Node, parse_document
from hexapod_control.robot.fields import DEGREES
from hexapod_control.robot.model import Robot
from hexapod_control.robot.writing import to_yaml


def without_unknown_keys(robot_file: str, source: str) -> tuple[str, tuple[str, ...]]:
    """The text, and the dotted keys that were taken out. Any other fault is left to the loader."""
    unknown: list[str] = []
    try:
        kept = _known(parse_document(robot_file, source), Robot, "", unknown)
    except RobotFileError:
        return robot_file, ()
    return to_yaml(kept) if unknown else robot_file, tuple(unknown)


def _known(node: Node, kind: Any, prefix: str, unknown: list[str]) -> Any:
    if typing.get_origin(kind) in (types.UnionType, typing.Union):
        kind = typing.get_args(kind)[0]
    inner = [Any, *(argument for argument in typing.get_args(kind) if argument is not ...)][-1]
    if isinstance(node.value, list):
        return [_known(item, inner, prefix, unknown) for item in node.value]
    if not isinstance(node.value, dict):
        return node.value
    fields = typing.get_type_hints(kind) if dataclasses.is_dataclass(kind) else None
    kept = {}
    for key, entry in node.value.items():
        if fields is None or prefix + key in ("format", "extends"):
            kept[key] = _known(entry, inner, f"{prefix}{key}.", unknown)
        elif field := fields.get(key) or fields.get(key.removesuffix(DEGREES)):
            kept[key] = _known(entry, field, f"{prefix}{key}.", unknown)
        else:
            unknown.append(prefix + key)
    return kept
