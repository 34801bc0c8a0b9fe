"""What an episode asks for. It is judged by the simulator's truth, which no observation holds."""

from cmath import rect
from collections.abc import Sequence
from math import hypot, remainder, tau

import numpy as np

from hexapod_control.errors import OptionError
from hexapod_control.kinematics.body import BodyKinematics
from hexapod_control.robot.model import TICK, Robot
from hexapod_control.signals import Floats
from hexapod_control.smoothing import lag_gain

_USUAL_SPEED = 0.1  # m/s
_SLOWEST = 0.01  # of the gait's top speed
_SMOOTHING = lag_gain(0.5)  # a body's speed swings within each step
_TILT = 5.0  # for each rad²
_JERK = 0.1  # for an action whose every number has changed by 1
_ENDING = 100.0  # more than a robot that goes the wrong way can save by falling over


class Reward:
    """1 a tick for moving as commanded and 0 for standing still, less for tilt and for jerks."""

    def __init__(self, robot: Robot, velocity: Sequence[float] | None) -> None:
        """Raises `OptionError` unless the robot can walk at this forward, left and turn."""
        feet = BodyKinematics(robot).stance_feet(robot.stances["normal"])
        self._radius = float(np.hypot(feet[:, 0], feet[:, 1]).mean())
        usual = min(_USUAL_SPEED, robot.gait.max_speed / 2), 0.0, 0.0
        self.velocity = tuple(map(float, usual if velocity is None else velocity))
        forward, left, turn = self.velocity if len(self.velocity) == 3 else (0.0, 0.0, 0.0)
        self._wanted = complex(forward, left), turn * self._radius
        self._speed, top = hypot(forward, left, turn * self._radius), robot.gait.max_speed
        if not _SLOWEST * top <= self._speed <= top:
            raise OptionError(
                f"velocity {self.velocity} cannot be walked; give forward, left and turn that move"
                f" the feet at {_SLOWEST * top:.3g} to {top:g} m/s"
            )

    def start(self, pose: Sequence[float]) -> None:
        """Take the robot at rest."""
        self._place, self._yaw = complex(*pose[:2]), pose[5]
        self._linear, self._turning = 0j, 0.0
        self._action: Floats | float = 0.0

    def step(self, pose: Sequence[float], action: Floats, ended: bool) -> float:
        """For the tick that led to this x, y, z, roll, pitch and yaw."""
        x, y, _, roll, pitch, yaw = pose
        moved = (complex(x, y) - self._place) * rect(1.0, -yaw)
        turned, jerk = remainder(yaw - self._yaw, tau) * self._radius, action - self._action
        self._linear += _SMOOTHING * (moved / TICK - self._linear)
        self._turning += _SMOOTHING * (turned / TICK - self._turning)
        self._place, self._yaw, self._action = complex(x, y), yaw, action
        miss = hypot(abs(self._linear - self._wanted[0]), self._turning - self._wanted[1])
        costs = _TILT * (roll * roll + pitch * pitch) + _JERK * float(jerk.dot(jerk)) / len(jerk)
        return 1.0 - miss / self._speed - costs - _ENDING * ended
