"""Asking a stalled joint whether it is blocked or broken, by driving it back and then on again.

A load may carry a sound joint or a stripped one, so it is not the motion that tells. Only a sound
one changes its speed both times that it is told to.
"""

from enum import Enum, auto

_LEANING = 0.6  # of the error at which the servo drives flat out
_PATIENCE = 4  # ticks for each way, once the goal is on that side of the joint
_LONGEST = 20  # ticks; at a joint's limit the goal never gets behind it


class Finding(Enum):
    """How far the test has got."""

    BACKING = auto()
    RETURNING = auto()
    BLOCKED = auto()
    UNMOVED = auto()


class BackingOff:
    """One test of one joint, which stalled on its way to `side`, 1 or -1. Angles are radians.

    `telling` is the change in a tick's travel that counts as an answer.
    """

    answered_before = False
    """Whether the joint passed its last test, which stands if this one cannot be made."""

    def __init__(self, side: float, position: float, full_error: float, telling: float) -> None:
        self.finding = Finding.BACKING
        self._side, self._full_error, self._telling = side, full_error, telling
        # These are measured towards the obstacle.
        self._at = self._mark = side * position
        self._step_before = 0.0
        self._ticks = self._driven = 0

    @property
    def is_running(self) -> bool:
        """Whether it has yet to decide."""
        return self.finding in (Finding.BACKING, Finding.RETURNING)

    def take(self, goal: float, position: float, step: float) -> None:
        """Take one tick's goal as it was written, the joint as read, and how far it has moved."""
        self._at, step = self._side * position, self._side * step
        if not self.is_running:
            self._mark = max(self._mark, self._at)
            return
        self._ticks, self._mark = self._ticks + 1, self._at
        way = -1.0 if self.finding is Finding.BACKING else 1.0
        self._driven += way * (self._side * goal - self._at + step) > 0.0
        if not self._driven:
            self._step_before = step
        elif way * (step - self._step_before) > self._telling:
            self.finding = Finding.RETURNING if way < 0.0 else Finding.BLOCKED
            self._step_before, self._driven = step, 0
        elif way > 0.0:  # a heavy motor still gathers speed backwards after it is told to turn
            self._step_before = min(self._step_before, step)
        if self.is_running and self._driven >= _PATIENCE:
            self.finding = Finding.UNMOVED
        elif self.is_running and self._ticks >= _LONGEST:
            self.finding = Finding.BLOCKED if self.answered_before else Finding.UNMOVED

    def goal(self, wanted: float) -> float:
        """What to send in place of `wanted`. A blocked joint only leans on its obstacle."""
        if self.finding is Finding.BACKING:
            return self._side * (self._at - self._full_error)
        if self.finding is Finding.RETURNING:
            return self._side * (self._at + self._full_error)
        if self.finding is Finding.BLOCKED:
            return self._side * min(self._side * wanted, self._mark + _LEANING * self._full_error)
        return wanted
