"""Ground made of boxes, rubble and a relief, with a start and a finish."""

from collections.abc import Callable
from dataclasses import dataclass
from math import inf, isfinite, radians

import numpy as np

from hexapod_control.errors import OptionError
from hexapod_control.robot.links import Vector
from hexapod_control.scene.slab import Slab
from hexapod_control.sim.terrain.relief import Relief
from hexapod_control.sim.terrain.rubble import Piece

__all__ = ["Relief", "Slab", "Terrain"]


@dataclass(frozen=True)
class Terrain:
    """Slabs, rubble and a relief on an endless floor.

    `finish` is the x that the body must pass, where there is a course to cross. `tilt` gives the
    roll and pitch of all the slabs about the start, from the seconds since they began to move.
    """

    slabs: tuple[Slab, ...] = ()
    floor: float = 0.0
    finish: float | None = None
    scatter: float = 0.04  # m that a start may lie from the origin, along each axis
    heading: float = 0.0  # rad from +x that a start faces
    tilt: Callable[[float], tuple[float, float]] | None = None
    standing_time: float | None = None  # s that a trial lasts, on ground made for standing on
    drop: float | None = None  # x of an edge that the robot must stop before
    fallen_below: float = -inf  # height of a body that has gone over an edge
    rubble: tuple[Piece, ...] = ()
    sink: float = 0.0  # m that a foot sinks into the floor, under a third of the robot's weight
    wall: float | None = None  # x of a face that the robot is pushed at
    touring_time: float | None = None  # s that a trial lasts, on ground made for driving about
    any_heading: bool = False  # whether a start faces anywhere, and not within 3° of `heading`
    relief: Relief | None = None

    def __post_init__(self) -> None:
        if not (
            isinstance(self.slabs, tuple | list) and all(isinstance(s, Slab) for s in self.slabs)
        ):
            raise OptionError("a terrain's slabs are several; write slabs=(Slab(...),)")
        if not isinstance(self.relief, Relief | None):
            raise OptionError("a relief needs a place; write relief=Relief(x, y, heights)")
        if not isfinite(self.floor):
            raise OptionError(f"a floor at {self.floor} is nowhere; give its height in metres")
        if self.finish is not None and not 0 < self.finish < inf:
            raise OptionError(f"a finish at {self.finish} is not ahead; give an x above 0")

    def height(self, x: float, y: float) -> float:
        """Of the ground at rest, in metres."""
        slabs = (slab.height(x) for slab in self.slabs if slab.covers(x, y))
        relief = self.relief.height(x, y) if self.relief else -inf
        return max([self.floor, relief, *slabs, *(piece.height(x, y) for piece in self.rubble)])

    def start(self, seed: int) -> Vector:
        """The x, y and heading of one start."""
        x, y, heading = np.random.default_rng(seed).uniform(-1.0, 1.0, 3).tolist()
        heading *= radians(180 if self.any_heading else 3)
        return x * self.scatter, y * self.scatter, self.heading + heading
