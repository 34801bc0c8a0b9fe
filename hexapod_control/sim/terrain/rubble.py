"""Stones, logs and tilted bricks, strewn over a floor and fixed to it."""

from dataclasses import dataclass
from math import hypot, pi, radians

import mujoco
import numpy as np
from transforms3d.euler import euler2mat

from hexapod_control.robot.links import Vector

RUBBLE_HEIGHTS = 0.02, 0.055  # m, of a piece's highest point
_SPACING = 0.11  # m between pieces, before each is moved by up to half of it
_BRICK = 0.05, 0.03, 0.02  # m, half of each edge
_BRICK_TILT = radians(25)
_LOG_LENGTHS = 0.10, 0.24
_ABOVE = 1.0  # m from which a piece is looked down on


@dataclass(frozen=True)
class Piece:
    """A MuJoCo `sphere`, `capsule` or `box`, with `size` as MuJoCo takes it."""

    shape: str
    size: Vector
    centre: Vector
    rpy: Vector

    def height(self, x: float, y: float) -> float:
        """Of its upper side, in metres; minus infinity beside it."""
        if hypot(x - self.centre[0], y - self.centre[1]) > sum(self.size):
            return -np.inf
        kind = getattr(mujoco.mjtGeom, f"mjGEOM_{self.shape.upper()}")
        pose = np.array(self.centre), euler2mat(*self.rpy).ravel()
        ray = np.array((x, y, _ABOVE)), np.array((0.0, 0.0, -1.0))
        depth: float = mujoco.mju_rayGeom(*pose, np.array(self.size), *ray, kind)
        return _ABOVE - depth if depth >= 0 else -np.inf


def strew(x: tuple[float, float], y: tuple[float, float], seed: int) -> tuple[Piece, ...]:
    """Pieces whose centres lie within these ranges. They overlap, and leave some floor bare."""
    random, pieces = np.random.default_rng(seed), []
    rows, columns = (np.arange(low, high - _SPACING / 2, _SPACING) for low, high in (x, y))
    for corner in ((row, column) for row in rows for column in columns):
        place = (corner + random.uniform(0.0, _SPACING, 2)).tolist()
        top, yaw = random.uniform(*RUBBLE_HEIGHTS), random.uniform(-pi, pi)
        shape = str(random.choice(("sphere", "capsule", "box")))
        if shape == "box":
            roll, pitch = random.uniform(-_BRICK_TILT, _BRICK_TILT, 2).tolist()
            size, rpy = _BRICK, (roll, pitch, yaw)
            half_height = float(np.abs(euler2mat(*rpy)[2]) @ size)
        elif shape == "capsule":
            half_height = top / 2
            size, rpy = (half_height, random.uniform(*_LOG_LENGTHS) / 2, 0.0), (0.0, pi / 2, yaw)
        else:  # from a whole ball to a dome
            half_height = top * random.uniform(0.5, 1.0)
            size, rpy = (half_height, 0.0, 0.0), (0.0, 0.0, 0.0)
        pieces.append(Piece(shape, size, (place[0], place[1], top - half_height), rpy))
    return tuple(pieces)
