"""The row `gait at work` of `diagnostics`: which gait has the feet, and its top speed in m/s."""

from functools import lru_cache

from hexapod_control.extend.names import gait_name, stand_in
from hexapod_control.gaits.kinds import gait_class
from hexapod_control.gaits.stepping.stepper import Stepper
from hexapod_control.robot.model import Stance
from hexapod_control.signals import Command, Plan
from hexapod_control.status import Level, Status


class GaitRow:
    """Until the robot is up, it names the gait that will be at work."""

    def __init__(self, walking: Stepper) -> None:
        self._walking = walking
        self._spare = Stepper(walking.robot, walking.stance)  # a new gait disturbs the feet
        self._top_speed = lru_cache(1)(self._work_out_top_speed)
        self._at_work: tuple[str, tuple[int, ...], Stance] | None = None

    def take(self, plan: Plan, command: Command) -> bool:
        """Take a tick, and say whether the row has changed."""
        out = tuple(plan.body.out.nonzero()[0].tolist())
        name = gait_name(plan.gait if plan.activity.is_up else command.gait)
        before = self._at_work
        self._at_work = stand_in(name) if out else name, out, self._walking.stance
        return before != self._at_work

    def statuses(self) -> list[Status]:
        """The row, once a tick has been taken."""
        if self._at_work is None:
            return []
        name, speed = self._at_work[0], self._top_speed(*self._at_work)
        return [Status("gait at work", Level.OK, name, {"gait": name, "top speed": f"{speed:.3f}"})]

    def _work_out_top_speed(self, name: str, out: tuple[int, ...], stance: Stance) -> float:
        self._spare.take(stance)
        self._spare.reset(out)
        return min(gait_class(name)(self._spare).top_speed, self._spare.tuning.max_speed)
