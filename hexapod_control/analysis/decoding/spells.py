"""Stretches of time for which something held."""

from typing import NamedTuple

import numpy as np

from hexapod_control.signals import Flags, Floats


class Spell(NamedTuple):
    """Rows `first` to `last` of a column. It lasts until the next row, if there is one."""

    column: int
    first: int
    last: int
    start: float
    duration: float

    @property
    def end(self) -> float:
        """In seconds, like `start`."""
        return self.start + self.duration


def spells(time: Floats, holds: Flags) -> list[Spell]:
    """Every unbroken run of true in the columns of `holds`, in the order in which they began."""
    edges = np.diff(holds.astype(np.int8), axis=0, prepend=0, append=0).T
    (columns, firsts), (_, ends) = np.nonzero(edges > 0), np.nonzero(edges < 0)
    durations = time[np.minimum(ends, len(time) - 1)] - time[firsts]
    fields = (part.tolist() for part in (columns, firsts, ends - 1, time[firsts], durations))
    return sorted(map(Spell, *fields), key=lambda spell: spell.first)
