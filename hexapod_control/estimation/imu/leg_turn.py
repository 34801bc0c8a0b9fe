"""How the legs turn the body about the vertical, by their joints alone."""

from cmath import phase

from hexapod_control.kinematics.body import BodyKinematics
from hexapod_control.robot.model import Robot
from hexapod_control.signals import Flags, Reading


class LegTurn:
    """Rough, since feet slip: enough to take sides between a gyro and a compass."""

    def __init__(self, robot: Robot) -> None:
        self._body = BodyKinematics(robot)
        self._places: list[complex] = []

    def step(self, reading: Reading, lifted: Flags) -> float:
        """The turn to the left since the last step, in radians; zero unless the robot is up."""
        if not reading.mode.is_up:
            self._places = []
            return 0.0
        feet = self._body.forward(reading.positions).tolist()
        places = [complex(x, y) for x, y, _ in feet]
        before, self._places = self._places or places, places
        lowest = sorted(range(len(feet)), key=lambda leg: (lifted[leg], feet[leg][2]))[:3]
        centre = sum(places[leg] for leg in lowest) / len(lowest)
        return phase(sum(before[leg] * (places[leg] - centre).conjugate() for leg in lowest))
