"""The demo's walk and its report, which the graph and the lockstep run share."""

import cmath
import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from hexapod_control.robot.model import Robot

Velocity = tuple[float, float, float]

_AS_ASKED = 0.85  # of a command; any slower needs a word of explanation
_SETTLING, _MEASURING = 4.0, 8.0  # of each part of the walk, in times for a stroke at top speed
# Velocities for each m/s of `gait.max_speed`; a PhantomX gets 0.12 m/s and 0.4 rad/s.
_WALK = (
    ("forward", (0.375, 0.0, 0.0), "m/s"),
    ("sideways", (0.0, 0.375, 0.0), "m/s"),
    ("round", (0.0, 0.0, 1.25), "rad/s"),
)


class _Place(NamedTuple):
    time: float
    xy: complex
    yaw: float  # not wrapped


class DemoWalk:
    """Forward, sideways and round. Only its timing and its report use the simulator's truth."""

    def __init__(self, robot: Robot) -> None:
        self._robot = robot
        self._place = _Place(0.0, 0j, 0.0)
        self._worst_tilt, self._slowest = 0.0, 1.0
        self._rows: list[str] = []

    @property
    def has_seen(self) -> bool:
        """Whether any truth has come."""
        return self._place.time != 0.0

    def see(self, time: float, xy: complex, rpy: Sequence[float]) -> None:
        """Take the body's true pose, in seconds, metres and radians."""
        roll, pitch, yaw = rpy
        self._worst_tilt = max(self._worst_tilt, abs(roll), abs(pitch))
        turned = math.remainder(yaw - self._place.yaw, math.tau)
        self._place = _Place(time, xy, self._place.yaw + turned)

    def commands(self) -> Iterator[tuple[str, Velocity]]:
        """The part of the walk, and its velocity. Call `see` between them, or time stands still."""
        for name, shares, unit in _WALK:
            vx, vy, wz = (share * self._robot.gait.max_speed for share in shares)
            yield from self._hold(name, (vx, vy, wz), _SETTLING)
            start = self._place
            yield from self._hold(name, (vx, vy, wz), _MEASURING)
            shift = (self._place.xy - start.xy) * cmath.exp(-1j * start.yaw)
            moved = self._place.yaw - start.yaw if wz else shift.real if vx else shift.imag
            speed, asked = moved / (self._place.time - start.time), vx + vy + wz
            self._slowest = min(self._slowest, speed / asked)
            self._rows.append(
                f"  {name:9}{speed:6.3f} {unit:6}of {asked:.3f} asked ({speed / asked:.0%})"
            )

    def report(self, gait: str) -> str:
        """For when the robot has sat down again."""
        rows = [*self._rows, f"  worst tilt {math.degrees(self._worst_tilt):.1f}°"]
        if self._slowest < _AS_ASKED:
            rows.append("Each gait scales a command down to its own top speed; see docs/gaits.md.")
        return (
            f"The simulated {self._robot.name} stood, walked ({gait}) and sat down."
            " By the simulator's truth:\n" + "\n".join(rows)
        )

    def _hold(self, name: str, velocity: Velocity, span: float) -> Iterator[tuple[str, Velocity]]:
        end = self._place.time + span * self._robot.gait.stroke / self._robot.gait.max_speed
        while self._place.time < end:
            yield name, velocity
