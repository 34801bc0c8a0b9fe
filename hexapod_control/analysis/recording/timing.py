"""Ticks that took longer than they should."""

from collections.abc import Iterator

import numpy as np

from hexapod_control.analysis.decoding.series import Series
from hexapod_control.analysis.recording.finding import Finding, first_times, level_of
from hexapod_control.robot.model import TICK
from hexapod_control.signals import Floats
from hexapod_control.status import Level

LATE = 1.5 * TICK
_SLOW, _SLOW_TICKS = 1.1 * TICK, 15  # so many in a row are late too: jitter would even out
# Any computer is late now and then, and the gaits take that in their stride.
_STALL = 3.0 * TICK
_OFTEN = 0.02  # of the ticks


def late_ticks(timing: Series) -> tuple[Floats, Floats]:
    """When a tick was late, and its period."""
    period, row = timing["period"], np.ones(_SLOW_TICKS)
    ends_a_row = np.convolve(period > _SLOW, row)[: len(period)] == _SLOW_TICKS
    late = (period > LATE) | (np.convolve(ends_a_row, row)[_SLOW_TICKS - 1 :] > 0)
    return timing.time[late], period[late]


def timing_findings(timing: Series | None) -> Iterator[Finding]:
    """Against the period that the gaits are made for, whatever was usual in this run."""
    if timing is None or not (count := int(np.isfinite(timing["period"]).sum())):
        return
    times, periods = late_ticks(timing)
    usual = f"{1e3 * np.nanmedian(timing['period']):.0f} ms"
    if not len(times):
        yield Finding("timing", Level.OK, f"No late ticks: {count} ticks, {usual} apart.")
        return
    times, worst = times[np.argsort(-periods, kind="stable")], float(periods.max())
    mostly, due = 2 * len(times) > count, f"instead of {1e3 * TICK:.0f} ms"
    text = f"{len(times)} of {count} ticks {'was' if len(times) == 1 else 'were'} late."
    text += f" The usual one took {usual} {due}." * mostly
    text += f" The longest took {1e3 * worst:.0f} ms {due}, at {times[0]:.2f} s."
    yield Finding(
        "timing",
        level_of(len(times) > max(_OFTEN * count, 1) or worst >= _STALL),
        text,
        first_times(times),
        brief=f"most ticks were late, taking {usual} {due}; the longest was"
        if mostly
        else f"a late tick took {1e3 * worst:.0f} ms {due}",
        why="The computer was busy, or the servo bus was slow.",
        cure="Close other programs, and check the bus with hexapod doctor.",
    )
