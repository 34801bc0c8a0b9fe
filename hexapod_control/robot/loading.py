"""Finding a robot file, following what it extends, and turning it into a `Robot`."""

import os
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import asdict, replace
from pathlib import Path

from hexapod_control.errors import RobotFileError
from hexapod_control.resources import share_directory
from hexapod_control.robot.building import build
from hexapod_control.robot.checks import check_consistency
from hexapod_control.robot.document import Node, normal_key, parse_document, shown
from hexapod_control.robot.fields import DEGREES
from hexapod_control.robot.model import FORMAT, Robot
from hexapod_control.robot.model_figures import with_model_figures
from hexapod_control.robot.scalars import integer_of, text_of
from hexapod_control.robot.text import read_bytes, read_text
from hexapod_control.robot.writing import robot_to_yaml

__all__ = ["built_in_robots", "read_robot", "robot_from_yaml", "robot_to_yaml", "with_overrides"]

Check = Callable[[Robot], None]
"""Raises a `RobotFileError` that begins with the key at fault; the file is put before it here."""

Chooser = Callable[[Robot], Robot]
"""Gives a robot the stances and the gait sizes that suit its legs."""

_LONGEST_CHAIN = 16
_HEADINGS = ("format", "extends")
# Stand-ins, with which the rest of a file can be built and checked before the choice is made.
_ANY_STANCES = {name: {"reach": 0, "depth": 0, "lift": 0.1} for name in ("normal", "rough", "sit")}


def built_in_robots() -> dict[str, Path]:
    """The robots that come with the package, by name."""
    files = sorted((share_directory() / "config").glob("*.yaml"))
    return {path.stem: path for path in files if re.search(b"(?m)^format:", read_bytes(path))}


def read_robot(
    name_or_file: str | Path, check: Check | None = None, choose: Chooser | None = None
) -> Robot:
    """A built-in robot by name, or a robot file by path. Raises `RobotFileError`."""
    path = _locate(str(name_or_file), Path())
    if path is None:
        raise RobotFileError(_explain_absence(str(name_or_file)))
    text = read_text(path)
    if re.match(r"[\s\ufeff]*<(\?xml|!--|robot)", text):
        raise RobotFileError(f"{path}: is a URDF; convert it with `hexapod robot import`")
    layers = _chain(parse_document(text, str(path)), path)
    return _assemble(_with_choices(layers, choose), None, check)


def robot_from_yaml(
    text: str, source: str = "robot file", check: Check | None = None, choose: Chooser | None = None
) -> Robot:
    """The robot in a robot file's text, which may extend a built-in robot but no file."""
    layers = _chain(parse_document(text, source), None)
    return _assemble(_with_choices(layers, choose), None, check)


def with_overrides(
    robot: Robot, overrides: Mapping[str, object], check: Check | None = None
) -> Robot:
    """A robot with values changed by dotted key. A value may be text, as a file would have it."""
    layers = []
    for key, value in sorted(overrides.items(), key=lambda item: _turn(item[0])):
        node = _node_from(value, key)
        for name in reversed(key.split(".")):
            node = Node({normal_key(name): node}, "")
        layers.append(node)
    return _assemble(layers, robot, check)


def _turn(key: str) -> int:
    """A driver and a model bring figures with them, which must not undo the other changes."""
    return {"servos": 0, "servos.driver": 1, "servos.model": 2}.get(normal_key(key), 3)


def _node_from(value: object, key: str) -> Node:
    if isinstance(value, Mapping):
        return Node({normal_key(str(k)): _node_from(item, key) for k, item in value.items()}, "")
    if isinstance(value, str) and (value.startswith(("[", "{")) or value.lower() == "null"):
        return parse_document(value, key)
    if isinstance(value, Iterable) and not isinstance(value, str):
        return Node([_node_from(item, key) for item in value], "")
    return Node(None if value is None else str(value).strip(), "")


def _locate(name: str, folder: Path | None) -> Path | None:
    if built_in := built_in_robots().get(name.lower()):
        return built_in
    if folder is None or not name:
        return None
    path = folder / os.path.expanduser(name)  # noqa: PTH111 (Path's raises on an unknown user)
    return path if os.path.lexists(path) else None


def _explain_absence(name: str) -> str:
    return (
        f"{name!r} is neither a file nor a built-in robot;"
        f" give a path, or one of {', '.join(built_in_robots())}"
    )


def _chain(document: Node, path: Path | None) -> list[Node]:
    """The documents to apply in turn, the one that extends nothing first."""
    layers: list[Node] = []
    seen = {path.resolve()} if path else set()
    while True:
        entries = _checked_entries(document)
        body = {key: node for key, node in entries.items() if key not in _HEADINGS}
        layers.insert(0, replace(document, value=body))
        if "extends" not in entries:
            return layers
        link = entries["extends"]
        name = text_of(link, "extends")
        path = _locate(name, path.resolve().parent if path else None)
        if path is None:
            raise link.error("extends", _explain_absence(name))
        if not path.is_file():
            raise link.error("extends", f"{shown(name)} is not an ordinary file; name a robot file")
        if path.resolve() in seen or len(layers) >= _LONGEST_CHAIN:
            raise link.error(
                "extends",
                f"{shown(name)} leads in a circle, or through over {_LONGEST_CHAIN} files;"
                " end the chain at a built-in robot",
            )
        seen.add(path.resolve())
        document = parse_document(read_text(path), str(path))


def _checked_entries(document: Node) -> dict[str, Node]:
    entries = document.value
    if not isinstance(entries, dict):
        cause = "is empty" if entries is None else "has no `key: value` pairs"
        raise document.error("", f"{cause}; begin it with `format: 1` and `extends: phantomx`")
    if "coxa_to_center_x" in entries:
        raise document.error("", "is from hexapod_ros; convert it with `hexapod robot import`")
    if "format" in entries:
        version = integer_of(entries["format"], "format")
        if not 1 <= version <= FORMAT:
            cure = "upgrade hexapod_control" if version > FORMAT else f"write `format: {FORMAT}`"
            raise entries["format"].error("format", f"{version} is unknown to this release; {cure}")
    return entries


def _with_choices(layers: list[Node], choose: Chooser | None) -> list[Node]:
    """The layers, with chosen `stances` and `gait` beneath them if the first has no stances.

    A first file with stances keeps the fixed defaults of `gait`, which released files rely on.
    """
    first = layers[0]
    if choose is None or _find(first, "stances") is not None:
        return layers
    bare = [_without(layer, "stances") for layer in layers]
    bare[0] = _with(bare[0], "stances", _ANY_STANCES)
    chosen: list[Robot] = []
    _assemble(bare, None, lambda robot: chosen.append(choose(robot)))
    stances = {name: asdict(stance) for name, stance in chosen[0].stances.items()}
    base = _with(_with(first, "stances", stances), "gait", asdict(chosen[0].gait))
    own_gait = _find(first, "gait")
    return [base, replace(first, value={"gait": own_gait} if own_gait else {}), *layers[1:]]


def _without(layer: Node, key: str) -> Node:
    assert isinstance(layer.value, dict)
    return replace(layer, value={name: node for name, node in layer.value.items() if name != key})


def _with(layer: Node, key: str, value: object) -> Node:
    assert isinstance(layer.value, dict)
    node = replace(_node_from(value, key), place=layer.place)
    return replace(layer, value=layer.value | {key: node})


def _assemble(layers: Sequence[Node], base: Robot | None, check: Check | None) -> Robot:
    for layer in layers:
        base = build(Robot, with_model_figures(layer, base), base)
    assert base is not None
    try:
        check_consistency(base)
        if check is not None:
            check(base)
    except RobotFileError as error:
        place = _blame(layers, str(error))
        raise RobotFileError(f"{place}: {error}" if place else str(error)) from None
    return base


def _blame(layers: Sequence[Node], message: str) -> str:
    """The place of the last of the user's lines that set a key that the message names."""
    built_ins = tuple(f"{path}:" for path in built_in_robots().values())
    keys = [message.partition(":")[0], *re.findall(r"\w+(?:\.\w+)+", message)]
    for layer in reversed(layers):
        if layer is layers[-1] or not layer.place.startswith(built_ins):
            for key in keys:
                if (node := _find(layer, key)) and node.place:
                    return node.place
    return layers[-1].place.rpartition(":")[0] if layers else ""


def _find(node: Node | None, key: str) -> Node | None:
    for name in key.split("."):
        if node is None or not isinstance(node.value, dict):
            return None
        node = node.value.get(name) or node.value.get(name + DEGREES)
    return node
