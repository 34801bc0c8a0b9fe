"""Named sequences of poses, from YAML."""

import json
from collections.abc import Iterable
from dataclasses import asdict, dataclass
from math import degrees
from pathlib import Path

import numpy as np

from hexapod_control.errors import OptionError
from hexapod_control.resources import share_directory
from hexapod_control.robot.building import build
from hexapod_control.robot.document import Node, normal_key, parse_document, shown
from hexapod_control.robot.fields import quantity
from hexapod_control.robot.links import Vector
from hexapod_control.robot.model import LEG_NAMES, Robot
from hexapod_control.robot.scalars import suggestion
from hexapod_control.robot.text import read_text
from hexapod_control.robot.tuning import PostureTuning
from hexapod_control.signals import Floats

_NONE = 0.0, 0.0, 0.0
_LONGEST_SENT = 10_000  # characters; reading more would hold up the gait's tick


@dataclass(frozen=True)
class Step:
    """One pose. Feet that it does not name stand on the ground."""

    shift: Vector = quantity(-0.2, 0.2, "m", "Of the body: x, y, z", _NONE)
    turn: Vector = quantity(-0.6, 0.6, "rad", "Of the body: roll, pitch, yaw", _NONE)
    feet: dict[str, Vector] = quantity(-1, 1, "m", "From where each foot stood: x, y, z", {})
    seconds: float = quantity(0, 60, "s", "The least time for getting there", 0.0)


@dataclass(frozen=True)
class Sequence:
    """The robot returns to how it stood after the last step."""

    name: str
    steps: tuple[Step, ...]

    @property
    def text(self) -> str:
        """As the topic `play` takes it."""
        return json.dumps({self.name: [asdict(step) for step in self.steps]}, separators=(",", ":"))


def pose_limits(tuning: PostureTuning) -> Floats:
    """The greatest x, y, z, roll, pitch and yaw of the body."""
    return np.array([tuning.max_shift] * 2 + [tuning.max_rise] + [tuning.max_turn] * 3)


def check_pose(robot: Robot, pose: Iterable[float], what: str) -> None:
    """Raise `OptionError` if the body may not take this x, y, z, roll, pitch and yaw."""
    tuning = robot.posture
    if (np.abs(list(pose)) > pose_limits(tuning) + 1e-9).any():
        raise OptionError(
            f"{what} moves the body too far; keep within {tuning.max_shift:g} m across,"
            f" {tuning.max_rise:g} m in height and {tuning.max_turn:.2f} rad"
            f" ({degrees(tuning.max_turn):.0f}°)"
        )


def load_sequences(path: str | Path = "") -> dict[str, Sequence]:
    """The built-in sequences, and over them those of a file. Raises `HexapodError`."""
    sequences: dict[str, Sequence] = {}
    for file in filter(None, (share_directory() / "config" / "sequences" / "built_in.yaml", path)):
        text = read_text(Path(file).expanduser(), kind="file of sequences")
        sequences |= _sequences(parse_document(text, str(file)))
    return sequences


def find_sequence(text: str, known: dict[str, Sequence]) -> Sequence:
    """The sequence of this name, or the one that the text itself holds. Raises `HexapodError`."""
    if ":" not in text:
        if (name := normal_key(text)) not in known:
            raise OptionError(f"there is no sequence {shown(text)}; {suggestion(name, known)}")
        return known[name]
    if len(text) > _LONGEST_SENT:
        raise OptionError("the sequence is too long to send; name its file with --sequences")
    first, *others = _sequences(parse_document(text, "play")).values()
    if others:
        raise OptionError("the text holds several sequences; send one")
    return first


def _sequences(document: Node) -> dict[str, Sequence]:
    if not document.value or not isinstance(document.value, dict):
        raise document.error("", "holds no sequence; give a name, a colon and a list of poses")
    sequences = {}
    for name, entry in document.value.items():
        if not name.isidentifier():
            raise entry.error("", f"{shown(name)} is not a name of letters, digits and _")
        if not entry.value or not isinstance(entry.value, list):
            raise entry.error(name, "takes a list of poses; begin each with a dash")
        sequences[name] = Sequence(name, tuple(map(_step, entry.value)))
    return sequences


def _step(node: Node) -> Step:
    step: Step = build(Step, node)
    for leg in step.feet:
        if leg not in LEG_NAMES:
            raise node.error("feet", f"{shown(leg)} is no leg; choose from {', '.join(LEG_NAMES)}")
    return step
