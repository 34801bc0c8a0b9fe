"""One thing that a report says of a run, and the ways of searching a series for it."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import inf

import numpy as np

from hexapod_control.analysis.decoding.series import Series
from hexapod_control.signals import Floats
from hexapod_control.status import Level

_MOST_TIMES = 8

Span = tuple[float, float]
"""From and to, in seconds from the start of the bag."""


@dataclass(frozen=True)
class Finding:
    """`times` are the moments to look at, in seconds; the first is the one that `text` names.

    At level `OK` it is a check that found nothing to look at.
    """

    kind: str
    level: Level
    text: str
    times: tuple[float, ...] = ()
    joints: tuple[str, ...] = ()  # the one that each time is about, if they are about joints
    spans: tuple[Span, ...] = ()  # for which it went on, if that was more than a moment
    brief: str = ""  # for the story: a clause that its time can follow
    why: str = ""
    cure: str = ""
    follows: int | None = None  # the index of the finding that led to this one

    @property
    def during(self) -> tuple[Span, ...]:
        """Its spans, or else its moments."""
        return self.spans or tuple((time, time) for time in self.times)

    @property
    def began(self) -> float:
        """When the trouble that `text` names began; infinite if it has no time."""
        return self.during[0][0] if self.during else inf


def is_news(finding: Finding) -> bool:
    """Whether a report leads with it. The rest are checks that passed."""
    return finding.level != Level.OK or finding.kind == "outcome"


def peak_of(series: Series | None, lowest: bool = False) -> tuple[float, str, float] | None:
    """The time, column and value of the extreme."""
    if series is None or np.isnan(series.values).all():
        return None
    index = np.nanargmin(series.values) if lowest else np.nanargmax(series.values)
    row, column = divmod(int(index), len(series.columns))
    return float(series.time[row]), series.columns[column], float(series.values[row, column])


def first_times(times: Sequence[float] | Floats) -> tuple[float, ...]:
    """As many different times as a finding lists."""
    return tuple(dict.fromkeys(map(float, times)))[:_MOST_TIMES]


def level_of(warn: bool, error: bool = False) -> Level:
    """The worse of the two that holds."""
    return Level.ERROR if error else Level.WARN if warn else Level.OK
