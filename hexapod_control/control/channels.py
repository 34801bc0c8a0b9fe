"""A signal as named numbers, which a `sensor_msgs/JointState` can carry in `name` and `position`.

Numbers are found by name, so a bag stays readable when a release adds or reorders fields.
"""

import dataclasses
import itertools
import typing
from collections.abc import Iterator, Sequence
from operator import attrgetter
from typing import Any, Generic, TypeVar

import numpy as np

from hexapod_control.signals import (
    JOINTS,
    Command,
    Floats,
    Plan,
    Progress,
    Reading,
    Sensors,
    State,
    Targets,
)

Signal = TypeVar("Signal")

TICK_TOPICS: dict[type, str] = {
    Reading: "tick/reading",
    Sensors: "tick/sensors",
    State: "tick/state",
    Command: "tick/command",
    Plan: "tick/plan",
    Targets: "tick/targets",
    Progress: "tick/progress",
}


class Channels(Generic[Signal]):
    """Packs one type of signal into `names`, such as `body.feet.lf.x`. The stamp stays outside."""

    def __init__(self, kind: type[Signal], joint_names: Sequence[str]) -> None:
        self._kind = kind
        self.names: list[str] = []
        self._paths: list[str] = []
        self._layout = list(self._lay_out(kind, "", tuple(joint_names)))
        self._fields = attrgetter(*self._paths)

    def pack(self, signal: Signal) -> list[float]:
        """The signal's numbers, in the order of `names`."""
        values: list[float] = np.concatenate(self._fields(signal), axis=None, dtype=float).tolist()
        return values

    def unpack(self, stamp: int, names: Sequence[str], values: Sequence[float] | Floats) -> Signal:
        """The signal with a stamp in nanoseconds. A number that `names` lacks is zero."""
        numbers = np.array(values, dtype=float)
        if names != self.names:
            known = dict(zip(names, numbers.tolist(), strict=True))
            numbers = np.array([known.get(name, 0.0) for name in self.names])
        signal: Signal = self._kind(stamp=stamp, **_fill(self._layout, numbers))  # type: ignore[call-arg]
        return signal

    def _lay_out(self, kind: type, prefix: str, joints: tuple[str, ...]) -> Iterator[Any]:
        hints = typing.get_type_hints(kind)
        for field in dataclasses.fields(kind):
            path, hint, start = prefix + field.name, hints[field.name], len(self.names)
            if path == "stamp":
                continue
            if isinstance(hint, type) and dataclasses.is_dataclass(hint):
                yield field.name, hint, list(self._lay_out(hint, f"{path}.", joints)), None
                continue
            axes = [joints if axis == JOINTS else axis for axis in field.metadata.get("axes", ())]
            self.names += [".".join((path, *labels)) for labels in itertools.product(*axes)]
            self._paths.append(path)
            if axes:
                shape = tuple(len(axis) for axis in axes)
                yield field.name, field.metadata["dtype"], slice(start, len(self.names)), shape
            else:
                yield field.name, hint, start, None


def _fill(layout: list[Any], numbers: Floats) -> dict[str, Any]:
    fields = {}
    for name, kind, place, shape in layout:
        if shape is not None:
            part = numbers[place] if len(shape) == 1 else numbers[place].reshape(shape)
            fields[name] = part if kind is float else part.astype(kind)
        elif isinstance(place, list):
            fields[name] = kind(**_fill(place, numbers))
        else:
            fields[name] = kind(numbers[place] if kind is float else int(numbers[place]))
    return fields
