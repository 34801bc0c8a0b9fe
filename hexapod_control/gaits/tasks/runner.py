"""Following the aims of the commands, and saying how each one ended."""

from dataclasses import replace

import numpy as np

from hexapod_control.gaits.stepping.gait import Gait
from hexapod_control.gaits.stepping.stepper import Stepper
from hexapod_control.gaits.tasks.approach import Approach
from hexapod_control.gaits.tasks.placing import Placing
from hexapod_control.signals import Activity, Command, Notice, Outcome, State, Task

_STILL_TICKS = 12  # of standing in one pose, after which the feet are seen where they really are


class TaskRunner:
    """`aim` is the number of the aim that `outcome` speaks of."""

    def __init__(self, stepper: Stepper) -> None:
        self._stepper = stepper
        self.aim, self.outcome = 0, Outcome.PENDING
        self._approach: Approach | None = None
        self._placing: Placing | None = None
        self._has_begun, self._still_for, self._pose = False, 0, [0.0] * 6

    @property
    def has_the_feet(self) -> bool:
        """Whether feet are being placed, so that no gait may step."""
        return self._placing is not None

    @property
    def moves_feet(self) -> bool:
        """Whether it has the feet, and is not just holding them."""
        return bool(self._placing and self._placing.is_moving)

    def steer(
        self, gait: Gait, state: State, command: Command, activity: Activity, notice: Notice
    ) -> Command:
        """The command with the velocity of its aim. `activity` and `notice` are the last tick's."""
        aim = command.aim
        if aim.number != self.aim:
            self.aim, self.outcome, self._has_begun = aim.number, Outcome.PENDING, False
            self._approach = None
        if not activity.is_up:
            self._placing = None
        elif aim.task is Task.WALK and not self._placing:  # the body may have to sway back first
            self._approach = self._approach or Approach(self._stepper, aim, state)
            linear, angular = self._approach.step(gait, aim.speed, state, activity, notice)
            self.outcome = self._approach.outcome
            return replace(command, velocity=np.array((linear.real, linear.imag, angular)))
        return command

    def place(self, state: State, command: Command, is_settled: bool, must_end: bool) -> bool:
        """Move any feet that are being placed, and say whether it had the feet in this tick."""
        aim, last_pose, self._pose = command.aim, self._pose, command.body_pose.tolist()
        is_settled = is_settled and not self._placing and last_pose == self._pose
        self._still_for = self._still_for + 1 if is_settled else 0
        is_asked = aim.task in (Task.PLACE, Task.POSE)
        is_due = is_asked and not (self._has_begun or must_end)
        if is_due and not self._placing and self._still_for >= _STILL_TICKS:
            self._placing = Placing(self._stepper, state, command.body_pose)
        if not (placing := self._placing):
            return False
        if is_due:
            self._has_begun = True
            placing.begin(aim, state)
        elif must_end or not is_asked:
            placing.leave(Outcome.INTERRUPTED, hurries=must_end)
        placing.step(state)
        if is_asked and self._has_begun:
            self.outcome = placing.outcome
        if placing.is_home and (placing.is_leaving or aim.task is Task.PLACE):
            self._placing = None
        return True

    def posed(self, command: Command) -> Command:
        """The command with the body pose that holds in this tick."""
        return replace(command, body_pose=self._placing.pose) if self._placing else command
