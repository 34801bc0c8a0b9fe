"""Getting up from any pose, and sitting down again."""

import numpy as np

from hexapod_control.gaits.stepping.stepper import Stepper
from hexapod_control.robot.model import TICK
from hexapod_control.signals import Activity, Floats, Mode, State
from hexapod_control.smoothing import smoothstep

_TUCK_SPEED = 0.19  # mean, of the servos' no-load speed
_FEET_CLEAR_TIME = 0.6  # s, for the force sensors to settle and be tared
_RAISE_SPEED = 0.33  # of the gait's lift speed
_SAG_ROOM = 0.12  # of the stroke; a gait may leave a loaded foot so near its hip that it folds shut
_FEET_IN = 0.4  # of the way up by which the feet are under the body, before they bear much
_FEET_FREE = 0.1  # of the way up from which the workspace binds; a seated foot may be outside it
_SAG_FADES = 0.25  # of the way, at the top
_SHORTEST_TUCK, _SHORTEST_RISE = 0.3, 1.0  # s


class Riser:
    """Ramps the joints to the sitting pose, waits there, then lifts the body; or the reverse."""

    def __init__(self, stepper: Stepper) -> None:
        self._stepper = stepper
        robot = stepper.robot
        sit = robot.stances["sit"]
        self._seated = stepper.body.stance_feet(sit)
        self._seated_joints = stepper.body.inverse(self._seated)[0]
        self._joint_speed = _TUCK_SPEED * robot.servos.no_load_speed
        rise_time = abs(stepper.stance.depth - sit.depth) / (_RAISE_SPEED * robot.gait.lift_speed)
        self._sag_room = 0.0
        self._rise_step = TICK / max(rise_time, _SHORTEST_RISE)
        self.blend = self._tucked = self._tuck_step = self._waited = 0.0
        self.height = 0.0
        """Of the body, from 0 on its belly to 1 when it stands."""

    def begin(self, state: State) -> Activity:
        """Start from the measured pose."""
        furthest = float(np.abs(state.body.joints - self._seated_joints).max())
        self._sag_room = 0.0
        self._tuck_step = TICK / max(furthest / self._joint_speed, _SHORTEST_TUCK)
        self.blend = self._tucked = self._waited = self.height = 0.0
        return Activity.TUCKING

    def step(self, activity: Activity, state: State) -> Activity:
        """Go on for a tick, upwards or down, and return the activity that follows."""
        if activity == Activity.TUCKING:
            self._tucked += self._tuck_step
            self.blend = smoothstep(self._tucked)
            return Activity.TUCKING if self._tucked < 1.0 else Activity.FEET_CLEAR
        if state.mode == Mode.SITTING:
            self._sag_room = _SAG_ROOM * self._stepper.tuning.stroke
            self.height = max(self.height - self._rise_step, 0.0)
            return Activity.LOWERING if self.height > 0.0 else Activity.SEATED
        self._waited += TICK
        if self._waited < _FEET_CLEAR_TIME:
            return Activity.FEET_CLEAR
        self.height = min(self.height + self._rise_step, 1.0)
        return Activity.RAISING if self.height < 1.0 else Activity.EASING

    def feet(self) -> Floats:
        """The feet, between the sitting pose and wherever the stepper has them."""
        if self.height == 0.0:
            return self._seated
        workspace, rows = self._stepper.workspace, []
        inwards, upwards = smoothstep(self.height / _FEET_IN), smoothstep(self.height)
        room = self._sag_room * smoothstep((1.0 - self.height) / _SAG_FADES)
        for foot, (x, y, z) in zip(self._stepper.feet, self._seated.tolist(), strict=True):
            z += upwards * (foot.z - z)
            xy = complex(x, y) + inwards * (foot.xy - complex(x, y))
            if not foot.out:
                bound = min(self.height / _FEET_FREE, 1.0)
                xy += bound * (workspace.clamp(foot.leg, xy, z, room) - xy)
            rows.append((xy.real, xy.imag, z))
        return np.array(rows)
