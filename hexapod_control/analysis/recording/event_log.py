"""The log of a run: its modes, the gait's notices and every change in `diagnostics`."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from math import inf

import numpy as np

from hexapod_control.analysis.decoding.bag_contents import Contents
from hexapod_control.analysis.decoding.diagnostics_log import Event
from hexapod_control.analysis.decoding.series import Series
from hexapod_control.signals import Floats, Hazard, Mode, Notice
from hexapod_control.status import Level

NOTICES: dict[int, str] = {
    Notice.NO_GROUND: "the robot found no ground ahead",
    Notice.BLOCKED: "the robot was blocked, and went no further",
    Notice.OBSTRUCTED: "the robot was blocked by an obstacle",
    Notice.OLD_COMMAND: "a command from before the stop was still being sent, and was ignored",
    Notice.SLOW_BUS: "the servo bus was too slow for the gait, so the command was ignored",
}
_MODE_LEVELS: dict[int, Level] = {Mode.STOPPED: Level.ERROR, Mode.FAULT: Level.ERROR}
_MODES: dict[int, str] = {mode: mode.name.lower() for mode in Mode}
_HAZARDS: dict[int, str] = {
    Hazard.TIPPED_OVER: "the robot tipped over",
    Hazard.PICKED_UP: "the robot was picked up",
    Hazard.STRANDED: "its feet found no ground",
    Hazard.GAIT_FAILED: "its gait raised an error or sent no usable action",
}
# How the row `mode` of `diagnostics` begins its reason for each.
_REASONS = {
    ": no ground": Notice.NO_GROUND,
    ": blocked by": Notice.OBSTRUCTED,
    ": blocked:": Notice.BLOCKED,
}
_DIAGNOSTICS_DELAY = 1.5  # s by which the reason for a mode may follow it


def list_events(contents: Contents, series: Mapping[str, Series]) -> list[Event]:
    """In order of time."""
    rows = contents.diagnostics.events
    reasons = [event for event in rows if event.source == "mode"]
    events = contents.clock_jumps + [event for event in rows if event.source != "mode"]
    events += _modes(series["mode"], reasons) if "mode" in series else reasons
    if progress := contents.tables.get("tick/progress"):
        time, (notices, hazards) = progress.time, progress.pick(["notice", "hazard"]).T
    else:
        time, hazards = np.array([reason.time for reason in reasons]), np.zeros(len(reasons))
        said = ([n for words, n in _REASONS.items() if words in each.text] for each in reasons)
        notices = np.array([max(each, default=Notice.NONE) for each in said], float)
    for values, texts, level in ((notices, NOTICES, Level.WARN), (hazards, _HAZARDS, Level.ERROR)):
        changes = _changes(time, values, texts)
        events += [Event(at, level, "gait", texts[value], until) for at, until, value in changes]
    return sorted(events, key=lambda event: event.time)


def _modes(mode: Series, reasons: Sequence[Event]) -> Iterator[Event]:
    """Each change of mode, in the words of `diagnostics` if that has any."""
    time, values = mode.time, mode["mode"]
    for reason in reasons:  # a trial ends with the tick that halts it, so no reading shows that
        for halt in _MODE_LEVELS:
            if reason.time > time[-1] - 1e-3 and reason.text.startswith(_MODES[halt]):
                time, values = np.append(time, reason.time), np.append(values, halt)
    for began, until, value in _changes(time, values, _MODES):
        plain = Event(began, Level.OK, "mode", _MODES[value])
        fitting = (
            reason
            for reason in reasons
            if -0.1 < reason.time - began < _DIAGNOSTICS_DELAY
            and reason.text.startswith(plain.text)
        )
        level = _MODE_LEVELS.get(value, Level.OK)
        yield replace(next(fitting, plain), time=began, level=level, until=until)


def _changes(
    time: Floats, values: Floats, known: Mapping[int, str]
) -> Iterator[tuple[float, float, int]]:
    """From and until when each known value held."""
    rows = np.flatnonzero(np.diff(values, prepend=np.nan) != 0)
    for row, until in zip(rows, [*time[rows[1:]].tolist(), inf], strict=False):
        if values[row] in known:
            yield float(time[row]), until, int(values[row])
