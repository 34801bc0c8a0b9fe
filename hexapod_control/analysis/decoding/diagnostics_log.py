"""The `diagnostics` topic, reduced to its changes and to the servos' temperature and voltage."""

import re
from array import array
from dataclasses import dataclass, replace
from math import inf
from typing import Any

import numpy as np

from hexapod_control.analysis.decoding.series import Series
from hexapod_control.robot.model import LEG_NAMES
from hexapod_control.status import Level

_NUMBER = re.compile(r"[-+]?\d+(?:\.\d+)?")
JOINT = re.compile(rf"\b(?:{'|'.join(LEG_NAMES)})_[a-z0-9]+")
_UNITS = {"temperature": "°C", "voltage": "V"}


@dataclass(frozen=True)
class Event:
    """Something said at a time, in seconds from the start of the bag."""

    time: float
    level: Level
    source: str
    text: str
    until: float = 0.0  # when it ceased to hold; infinite if it never did
    cure: str = ""  # the part of `text` that says what to do, if the bag tells it apart


def gist(text: str) -> str:
    """A message without its numbers, so that a count going up is not news."""
    return _NUMBER.sub("#", text)


class DiagnosticsLog:
    """Takes `DiagnosticArray` messages in order."""

    def __init__(self) -> None:
        self.events: list[Event] = []
        self._last: dict[str, tuple[Level, str]] = {}
        self._newest: dict[str, int] = {}  # the index of each source's last event
        self._samples: dict[str, dict[str, array[float]]] = {name: {} for name in _UNITS}
        self._columns: dict[tuple[str, str], array[float] | None] = {}

    def add(self, time: float, message: Any) -> None:
        """Note what has changed, and the measurements."""
        for status in message.status:
            level = Level(status.level) if status.level in (0, 1) else Level.ERROR  # or stale
            state = level, gist(status.message) if level or status.name == "mode" else ""
            if state != self._last.get(status.name, (Level.OK, "")):
                self._last[status.name] = state
                cure = next((item.value for item in status.values if item.key == "cure"), "")
                self._add(Event(time, level, status.name, status.message, inf, cure))
            for item in status.values:
                samples = self._column(status.name, item.key)
                if samples is not None and (number := _NUMBER.match(item.value.strip())):
                    samples.extend((time, float(number[0])))

    def series(self) -> dict[str, Series]:
        """`temperature` and `voltage`, where there were any. A value holds until the next."""
        found = {}
        for quantity, columns in self._samples.items():
            pairs = {name: np.reshape(data, (-1, 2)) for name, data in columns.items() if data}
            if pairs:
                time = np.unique(np.concatenate([pair[:, 0] for pair in pairs.values()]))
                held = [Series(p[:, 0], ("",), p[:, 1:], "").at(time) for p in pairs.values()]
                found[quantity] = Series(time, tuple(pairs), np.hstack(held), _UNITS[quantity])
        return found

    def _add(self, event: Event) -> None:
        if (index := self._newest.get(event.source)) is not None:
            self.events[index] = replace(self.events[index], until=event.time)
        self._newest[event.source] = len(self.events)
        self.events.append(event)

    def _column(self, source: str, key: str) -> "array[float] | None":
        if (source, key) not in self._columns:
            samples = None
            for quantity, columns in self._samples.items():
                if quantity in key.lower() or (quantity in source and JOINT.fullmatch(key)):
                    joint = JOINT.search(key) or JOINT.search(source)
                    name = joint[0] if joint else f"{source}: {key}"
                    samples = columns.setdefault(name, array("d"))
            self._columns[source, key] = samples
        return self._columns[source, key]
