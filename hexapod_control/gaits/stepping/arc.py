"""A swing of set duration, for gaits that take the ground to be flat."""

from hexapod_control.gaits.stepping.foot import Foot, Swing
from hexapod_control.gaits.stepping.stepper import Stepper
from hexapod_control.gaits.stepping.twist import Twist
from hexapod_control.robot.model import TICK
from hexapod_control.signals import State
from hexapod_control.smoothing import approach, shorten, smoothstep

_CLEARING = 0.08  # of the swing at each end in which the foot only rises or falls
_RISING = 0.45  # of the swing spent going up, and again coming down
_DROPPING = 1.5  # of the lift speed: as fast as the arc itself comes down


class ArcSwing(Swing):
    """The foot leaves and meets the ground at the ground's own velocity, so nothing scuffs.

    The gait may change `foothold` (in `base_link` at touch-down) and `duration` (s) in any tick.
    """

    def __init__(self, stepper: Stepper, foot: Foot, foothold: complex, duration: float) -> None:
        super().__init__(foot)
        self.foothold, self.duration = foothold, duration
        self.progress = 0.0
        self._lift, self._workspace = stepper.stance.lift, stepper.workspace
        self._is_numb = stepper.is_numb  # such a robot takes every other foot to stand
        self._feet, self._choose, self._fenced = stepper.feet, stepper.foothold, stepper.fenced
        self._retarget_speed = 3 * stepper.tuning.max_speed
        self._drop, self._dropping = _DROPPING * stepper.tuning.lift_speed * TICK, False

    def put_down(self) -> None:
        self._dropping, self.airborne = True, False

    def step(self, velocity: Twist, state: State) -> bool:
        if self._dropping:
            self.foot.z = approach(self.foot.z, ground := self._landing_z(), self._drop)
            return self.foot.z == ground
        travelled = _travel(self.progress)
        self.progress += TICK / self.duration
        # Rounding to the nearest tick keeps the mean duration true.
        done = self.progress >= 1.0 - TICK / self.duration / 2
        progress = 1.0 if done else self.progress
        aim = velocity.carry(self.foothold, -(1.0 - progress) * self.duration)
        aim = self._fenced(self, self._choose(self.foot, aim))  # a sudden stop would overshoot
        if travelled == 0.0:
            self.goal = aim
        else:
            # A late change of mind would need a lunge, so it is followed less and less.
            self.goal += shorten(
                aim - self.goal, self._retarget_speed * TICK * (1 - travelled) ** 2
            )
        if travelled < 1.0:
            self.xy += (self.goal - self.xy) * (_travel(progress) - travelled) / (1.0 - travelled)
        raised = smoothstep(min(progress, 1.0 - progress) / _RISING)
        ground = self.origin_z + smoothstep(progress) * (self._landing_z() - self.origin_z)
        self.foot.z = ground + self._lift * raised
        # A raised foot cannot be as near the hip, so it eases outwards as it rises.
        top = self._workspace.clamp(self.foot.leg, self.xy, ground + self._lift)
        self.detour = raised * (top - self.xy)
        self.airborne = 0.3 < progress < 0.62 or self._is_numb
        self.bears_load = (1.0 - progress) * self.duration < 1.5 * TICK
        return done

    def _landing_z(self) -> float:
        """The stance's, unless a gait that feels has left the body at another height."""
        rises = [foot.z - foot.rest_z for foot in self._feet if foot.stands]
        return self.foot.rest_z + sum(rises) / max(len(rises), 1)


def _travel(progress: float) -> float:
    return smoothstep((progress - _CLEARING) / (1.0 - 2 * _CLEARING))
