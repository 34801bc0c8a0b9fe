"""What a robot is about when it walks and does not get on, so that its driver can be told."""

from cmath import rect

from hexapod_control.gaits.stepping.gait import Gait
from hexapod_control.gaits.stepping.stepper import Stepper
from hexapod_control.gaits.stepping.twist import STILL, Twist
from hexapod_control.robot.model import TICK
from hexapod_control.signals import Errand, Notice, State

_PATIENCE = 6.0  # s
_HEADWAY, _DUE = 0.4, 2.0  # of the stroke: what counts as getting on, and what it was told to go


class Errands:
    """It only tells, and changes no step."""

    def __init__(self, stepper: Stepper) -> None:
        self._stepper = stepper
        self.errand = Errand.NONE
        self._mark = 0j, 1 + 0j
        self._waited = self._due = 0.0

    def step(self, gait: Gait, allowed: Twist, notice: Notice, state: State) -> None:
        """Take what the guard has made of a tick's command, and the guard's notice."""
        is_stuck = self._is_stuck(gait, allowed, state)
        if allowed == STILL:
            self.errand = Errand.NONE
        elif notice is Notice.NO_GROUND:
            self.errand = Errand.BACKING
        elif self._stepper.ground.is_unsure_of_a_drop:
            self.errand = Errand.DOUBTING
        else:
            self.errand = Errand.STUCK if is_stuck else Errand.NONE

    def _is_stuck(self, gait: Gait, allowed: Twist, state: State) -> bool:
        homes, stroke = self._stepper.homes, self._stepper.tuning.stroke
        x, y, *_, yaw = state.odometry.pose.tolist()
        at, facing = complex(x, y), rect(1.0, yaw)
        gone = abs(at - self._mark[0]) + abs((facing - self._mark[1]) * homes[0])
        if allowed == STILL or gone > _HEADWAY * stroke:
            self._mark, self._waited, self._due = (at, facing), 0.0, 0.0
        self._waited += TICK
        self._due += min(allowed.fastest(homes), gait.top_speed) * TICK
        return self._waited > _PATIENCE and self._due > _DUE * stroke
