"""Where a trial sends the robot. The seed decides it all, and nothing that happens changes it."""

from cmath import rect
from collections.abc import Iterator
from itertools import count, repeat
from math import pi, radians, sqrt

import numpy as np

from hexapod_control.kinematics.body import BodyKinematics
from hexapod_control.robot.links import Vector
from hexapod_control.robot.model import TICK, Robot
from hexapod_control.safety.commands import usable_gaits

_STREAM = 0x7AB1  # keeps these draws apart from the others of the same seed
_MOST_OBLIQUE = radians(45)
_STRETCH = 4.0, 9.0  # s of one command; most are long enough to reach a table's edge
_GOLDEN_ANGLE = pi * (3 - sqrt(5))  # however few the stretches, they point all round


def towards_the_edge(velocity: Vector, heading: float, seed: int) -> Vector:
    """`velocity`, turned so that a robot with this heading goes within 45° of +x."""
    course = np.random.default_rng((seed, _STREAM)).uniform(-_MOST_OBLIQUE, _MOST_OBLIQUE)
    turned = complex(*velocity[:2]) * rect(1.0, course - heading)
    return turned.real, turned.imag, velocity[2]


def tour(robot: Robot, speed: float, seed: int) -> Iterator[Vector]:
    """A velocity for each tick: straight stretches and curves by turns, in all directions."""
    random = np.random.default_rng((seed, _STREAM))
    feet = BodyKinematics(robot).stance_feet(robot.stances["normal"])
    spin = speed / float(np.hypot(feet[:, 0], feet[:, 1]).max())  # moves the feet at `speed`
    first = random.uniform(-pi, pi)
    for stretch in count():
        way = rect(speed, first + stretch * _GOLDEN_ANGLE)
        turn = stretch % 2 * random.uniform(-spin, spin)
        yield from repeat((way.real, way.imag, turn), round(random.uniform(*_STRETCH) / TICK))


def another_gait(robot: Robot, gait: str, seed: int) -> str:
    """One of the robot's other gaits; seeds in a row go through them all."""
    others = [name for name in usable_gaits(robot) if name != gait]
    return others[seed % len(others)]
