"""Changing the stance and the step height on the robot's feet."""

from hexapod_control.gaits.stepping.stepper import Stepper
from hexapod_control.robot.model import TICK
from hexapod_control.signals import Command
from hexapod_control.smoothing import clip
from hexapod_control.tasks.stances import chosen_stance

_SPEED = 0.15  # of the lift speed, for the body


class Restance:
    """The feet get new homes at once, and step to them; the body follows as their reach allows."""

    def __init__(self, stepper: Stepper) -> None:
        self._stepper, self._first = stepper, stepper.stance
        self._choice, self._to_sink = (0, 0.0), 0.0

    def is_under_way(self, command: Command) -> bool:
        """Whether the body has yet to get to the stance that is asked for."""
        return bool(self._to_sink) or self._choice != (command.stance, command.step_height)

    def take(self, command: Command, on_its_feet: bool) -> bool:
        """Give the stepper the stance that is asked for, and say whether that is a new one."""
        stepper, choice = self._stepper, (command.stance, command.step_height)
        if is_new := choice != self._choice:
            stance = chosen_stance(stepper.robot, self._first, *choice)
            self._choice, self._to_sink = (
                choice,
                self._to_sink + stepper.stance.depth - stance.depth,
            )
            stepper.take(stance)
            stepper.go_without([foot.leg for foot in stepper.feet if foot.out])
        self._to_sink *= on_its_feet
        return is_new

    def step(self) -> None:
        """Raise or lower the body for a tick."""
        stepper, most = self._stepper, _SPEED * self._stepper.tuning.lift_speed * TICK
        if (sink := clip(self._to_sink, -most, most)) and self._has_room(sink):
            self._to_sink -= sink
            stepper.lower_body(sink)
            for foot in stepper.feet:
                foot.rest_z += sink

    def _has_room(self, sink: float) -> bool:
        margins = self._stepper.workspace.margins
        for foot in (foot for foot in self._stepper.walkers if foot.stands):
            now, then = (min(margins(foot.leg, foot.xy, foot.true_z + z)[:2]) for z in (0.0, sink))
            if then < min(now, 0.0):
                return False
        return True
