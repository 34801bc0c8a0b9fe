"""The log of a run: its modes, the gait's notices and every change in `diagnostics`."""

from collections.abc import Iterator, Mapping

import numpy as np

from hexapod_control.analysis.decoding.bag_contents import Contents
from hexapod_control.analysis.decoding.diagnostics_log import Event
from hexapod_control.analysis.decoding.series import Series
from hexapod_control.signals import Floats, Hazard, Mode, Notice
from hexapod_control.status import Level

_MODE_LEVELS: dict[int, Level] = {Mode.STOPPED: Level.ERROR, Mode.FAULT: Level.ERROR}
_MODES: dict[int, str] = {mode: mode.name.lower() for mode in Mode}
_NOTICES: dict[int, str] = {
    Notice.NO_GROUND: "a foot found no ground",
    Notice.BLOCKED: "the robot was blocked",
    Notice.OBSTRUCTED: "a foot was obstructed",
    Notice.OLD_COMMAND: "a command from before the stop was still being sent, and was ignored",
    Notice.SLOW_BUS: "the servo bus was too slow for the gait, so the command was ignored",
}
_HAZARDS: dict[int, str] = {
    Hazard.TIPPED_OVER: "the robot tipped over",
    Hazard.PICKED_UP: "the robot was picked up",
    Hazard.STRANDED: "its feet found no ground",
    Hazard.GAIT_FAILED: "its gait raised an error or sent no usable action",
}
_DIAGNOSTICS_DELAY = 1.5  # s by which the reason for a mode may follow it


def list_events(contents: Contents, series: Mapping[str, Series]) -> list[Event]:
    """In order of time."""
    events = contents.clock_jumps + contents.diagnostics.events
    if mode := series.get("mode"):
        reasons = [event for event in events if event.source == "mode"]
        events = [event for event in events if event.source != "mode"]
        for time, value in _changes(mode.time, mode["mode"], _MODES):
            texts = (
                reason.text
                for reason in reasons
                if -0.1 < reason.time - time < _DIAGNOSTICS_DELAY
                and reason.text.startswith(_MODES[value])
            )
            level = _MODE_LEVELS.get(value, Level.OK)
            events.append(Event(time, level, "mode", next(texts, _MODES[value])))
    if progress := contents.tables.get("tick/progress"):
        for name, texts_of, level in (
            ("notice", _NOTICES, Level.WARN),
            ("hazard", _HAZARDS, Level.ERROR),
        ):
            changes = _changes(progress.time, progress.pick([name])[:, 0], texts_of)
            events += [Event(time, level, "gait", texts_of[value]) for time, value in changes]
    return sorted(events, key=lambda event: event.time)


def _changes(time: Floats, values: Floats, known: Mapping[int, str]) -> Iterator[tuple[float, int]]:
    for row in np.flatnonzero(np.diff(values, prepend=np.nan) != 0):
        if values[row] in known:
            yield float(time[row]), int(values[row])
