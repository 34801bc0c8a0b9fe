"""Walking to a pose of `odom`, in a straight line and turning on the way."""

from cmath import rect
from math import inf, remainder, tau

from hexapod_control.gaits.stepping.gait import Gait
from hexapod_control.gaits.stepping.stepper import Stepper
from hexapod_control.gaits.stepping.twist import STILL, Twist
from hexapod_control.robot.model import TICK
from hexapod_control.signals import Activity, Aim, Frame, Notice, Outcome, State
from hexapod_control.smoothing import clip, shorten
from hexapod_control.tasks.desk import SLOWEST_SPEED
from hexapod_control.tasks.notices import NoticeWatch

# Shares of the stroke, by which any foot's home is off its place at the goal.
_THERE, _NEAR_ENOUGH, _HEADWAY = 0.025, 0.07, 0.2
_LAST_RESORT = 0.25  # after `_TRIES`, on ground where each stop shifts the body
_TRIES = 3
_GAIN = 0.75  # of the top speed, for each stroke to go
_SLOW_GAIT = 2.5
_PATIENCE = 80  # times the quickest swing, without headway


class Approach:
    """One goal. The last steps move the body a little, so it is judged once the robot stands."""

    def __init__(self, stepper: Stepper, aim: Aim, state: State) -> None:
        self._stepper = stepper
        x, y, yaw = aim.goal.tolist()
        place, heading = _pose(state)
        self._place, self._heading = complex(x, y), yaw if aim.turns else heading
        if aim.frame is not Frame.ODOM:
            self._place = place + self._place * rect(1.0, heading)
            self._heading = heading + yaw
        self.outcome = self._ending = Outcome.PENDING
        self._notices, self._tries = NoticeWatch(), 0
        self._nearest, self._waited = inf, 0.0

    def step(
        self, gait: Gait, speed: float, state: State, activity: Activity, notice: Notice
    ) -> Twist:
        """The velocity, up to `speed` m/s. `activity` and `notice` are the last tick's."""
        tuning, homes = self._stepper.tuning, self._stepper.homes
        place, heading = _pose(state)
        way = (self._place - place) * rect(1.0, -heading)
        left = Twist(way, remainder(self._heading - heading, tau))
        miss = left.fastest(homes) / tuning.stroke
        if self._ending is Outcome.PENDING:
            self._ending = self._judge(miss, notice)
        elif activity is Activity.STANDING and self.outcome is Outcome.PENDING:
            self._conclude(miss)
        if self._ending is not Outcome.PENDING:
            return STILL
        pace = min(tuning.max_speed, _SLOW_GAIT * gait.top_speed)  # a slow gait also answers late
        gain = max(_GAIN, SLOWEST_SPEED / miss) * pace / tuning.stroke
        turning = speed / max(map(abs, homes))
        wanted = Twist(shorten(gain * way, speed), clip(gain * left.angular, -turning, turning))
        return self._stepper.limit(wanted, speed)

    def _judge(self, miss: float, notice: Notice) -> Outcome:
        if miss < _THERE:
            return Outcome.DONE
        stepper = self._stepper
        self._waited += TICK
        if miss < self._nearest - _HEADWAY:
            self._nearest, self._waited = miss, 0.0
        if self._waited > _PATIENCE * stepper.quickest_swing:
            return Outcome.DONE if miss < _LAST_RESORT else Outcome.STALLED
        return self._notices.step(notice)

    def _conclude(self, miss: float) -> None:
        self._tries += 1
        if self._ending is not Outcome.DONE or miss < _NEAR_ENOUGH:
            self.outcome = self._ending
        elif self._tries >= _TRIES:
            self.outcome = Outcome.DONE if miss < _LAST_RESORT else Outcome.STALLED
        else:
            self._ending, self._nearest, self._waited = Outcome.PENDING, inf, 0.0


def _pose(state: State) -> tuple[complex, float]:
    x, y, *_, yaw = state.odometry.pose.tolist()
    return complex(x, y), yaw
