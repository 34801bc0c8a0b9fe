"""Telling a way that has ended from a moment's doubt."""

from hexapod_control.robot.model import TICK
from hexapod_control.signals import Notice, Outcome

_SURE_AFTER = 1.5  # s; a foot that tries again may yet find ground
_OUTCOMES = {
    Notice.NO_GROUND: Outcome.NO_GROUND,
    Notice.OBSTRUCTED: Outcome.OBSTRUCTED,
    Notice.BLOCKED: Outcome.BLOCKED,
}


def outcome_of(notice: Notice) -> Outcome:
    """What a notice means for a robot that is to go somewhere; `PENDING` if it may go on."""
    return _OUTCOMES.get(notice, Outcome.PENDING)


class NoticeWatch:
    """Give it the gait's notice in each tick of a walk."""

    def __init__(self) -> None:
        self._lasted = 0.0

    def step(self, notice: Notice) -> Outcome:
        """The `outcome_of` a notice that has lasted."""
        self._lasted = self._lasted + TICK if notice in _OUTCOMES else 0.0
        return outcome_of(notice) if self._lasted > _SURE_AFTER else Outcome.PENDING
