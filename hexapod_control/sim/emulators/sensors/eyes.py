"""Range sensors behind somebody else's drivers, made of rays cast in the world.

Their errors and delays are estimates.
"""

import zlib
from abc import ABC, abstractmethod
from collections import deque
from math import inf, radians, tan
from typing import Any, Literal

import mujoco
import numpy as np
from numpy.typing import NDArray

from hexapod_control.kinematics.rotation import rotation_matrix
from hexapod_control.sight.frames import Beam, Frame, depth_cloud, point_cloud
from hexapod_control.signals import Floats
from hexapod_control.sim.world import World

_ANGLE_ERROR, _PLACE_ERROR = radians(0.5), 0.002  # deviations of a mounting that was measured
_STAMP_ERROR = 0.005  # s


class EmulatedEye(ABC):
    """Faults are set on its attributes. `readings` are as a driver would have them."""

    period: float
    delay: float
    rays: Floats  # unit vectors in its own frame

    def __init__(self, world: World, name: str, seed: int) -> None:
        self._world, self.spec = world, world.robot.sight[name]
        self._random = random = np.random.default_rng((seed, zlib.crc32(name.encode())))
        worn = float(world.wear.play.any())
        self._position = self.spec.position + worn * random.normal(0.0, _PLACE_ERROR, 3)
        self.rpy = self.spec.rpy + worn * random.normal(0.0, _ANGLE_ERROR, 3)
        """How it is really mounted."""
        self.returns = 1.0
        """The share of its rays that the floor gives back."""
        self.frozen = self.silent = False
        """Whether its driver repeats the last reading under new stamps, or sends nothing."""
        self._due, self._last = 0.0, None
        self._on_the_way: deque[tuple[float, Any]] = deque(maxlen=32)
        self._now = 0.0

    def advance(self, now: float) -> None:
        """Take a reading if one is due."""
        self._now = now
        if now >= self._due and not self.silent:
            self._due = max(self._due + self.period, now)
            if self._last is None or not self.frozen:
                self._last = self._measure(self._cast())
            self._on_the_way.append((now + self._random.normal(0.0, _STAMP_ERROR), self._last))

    def readings(self) -> list[tuple[float, Any]]:
        """Those that have arrived since the last call, each with the time that it is stamped."""
        arrived = []
        while self._on_the_way and self._on_the_way[0][0] + self.delay <= self._now:
            arrived.append(self._on_the_way.popleft())
        return arrived

    def take(self) -> list[tuple[float, Frame]]:
        """`readings`, as the sight node would decode them."""
        return [(time, self._decode(reading)) for time, reading in self.readings()]

    def _cast(self) -> Floats:
        """Metres along each ray; infinite for one that meets nothing."""
        model, data = self._world.model, self._world.data
        body, count = data.body("base_link"), len(self.rays)
        turn = body.xmat.reshape(3, 3)
        rays = (self.rays @ (turn @ rotation_matrix(*self.rpy)).T).ravel()
        met, ranges = np.zeros(count, np.int32), np.zeros(count)
        eye = body.xpos + turn @ self._position
        mujoco.mj_multiRay(
            model, data, eye, rays, None, True, body.id, met, ranges, None, count, 99
        )
        return np.where(met < 0, inf, ranges)

    def _lost(self, shape: tuple[int, ...], usually: float) -> NDArray[np.bool_]:
        return self._random.random(shape) > self.returns * (1.0 - usually)

    @abstractmethod
    def _measure(self, ranges: Floats) -> Any: ...

    @abstractmethod
    def _decode(self, reading: Any) -> Frame: ...


def _grid(columns: int, rows: int, focal: float) -> Floats:
    """Unit vectors through the pixels of a pinhole camera, row by row from the top left."""
    left, up = ((np.arange(n)[::-1] - (n - 1) / 2) / focal for n in (columns, rows))
    rays = np.stack(np.broadcast_arrays(1.0, left, up[:, None]), axis=-1).reshape(-1, 3)
    unit: Floats = rays / np.linalg.norm(rays, axis=1)[:, None]
    return unit


class DepthCamera(EmulatedEye):
    """A RealSense D435 at 848 x 480, decimated by eight. A reading is an image of millimetres."""

    width, height = 106, 60
    focal = width / 2 / tan(radians(87 / 2))
    period, delay, rays = 1 / 5, 0.065, _grid(width, height, focal)
    _NEAREST, _FURTHEST = 0.195, 10.0
    _BASELINE = 0.05  # m; the second imager does not see the left margin of the first

    def _measure(self, ranges: Floats) -> NDArray[np.uint16]:
        random = self._random
        depth = (ranges * self.rays[:, 0]).reshape(self.height, self.width).clip(1e-3, 99.0)
        outline = np.zeros(depth.shape, bool)
        outline[1:] = abs(np.diff(depth, axis=0)) > 0.15 * depth[1:]
        flying = outline & (random.random(depth.shape) < 0.3)
        between = depth + random.random(depth.shape) * (np.roll(depth, 1, axis=0) - depth)
        lost = self._lost(depth.shape, 0.02) | (outline & ~flying & (between > depth))
        lost |= np.arange(self.width) < self.focal * self._BASELINE / depth
        depth = np.where(flying, between, depth)
        depth += random.normal(0.0, 0.001 + 0.004 * depth + 0.008 * depth**2)
        lost |= (depth < self._NEAREST) | (depth > self._FURTHEST)
        return np.where(lost, 0.0, np.rint(depth * 1000)).astype(np.uint16)

    def _decode(self, reading: NDArray[np.uint16]) -> Frame:
        centre = (self.width - 1) / 2, (self.height - 1) / 2
        return depth_cloud(reading, self.focal, self.focal, *centre)


class ZoneSensor(EmulatedEye):
    """A VL53L5CX. A reading is 64 points in the optical frame, and a bad zone is the origin."""

    side = 8
    period, delay, rays = 1 / 15, 0.07, _grid(side, side, side / 2 / tan(radians(45 / 2)))
    _NEAREST, _FURTHEST = 0.02, 2.0

    def __init__(self, world: World, name: str, seed: int) -> None:
        super().__init__(world, name, seed)
        self._bias = self._random.uniform(0.018, 0.032)

    def _measure(self, ranges: Floats) -> NDArray[np.float32]:
        ranges = ranges + self._random.normal(self._bias, 0.006, len(ranges))
        lost = self._lost(ranges.shape, 0.02) | (ranges < self._NEAREST) | (ranges > self._FURTHEST)
        points = self.rays * np.where(lost, 0.0, ranges)[:, None]
        return (points[:, [1, 2, 0]] * (-1, -1, 1)).astype(np.float32)

    def _decode(self, reading: NDArray[np.float32]) -> Frame:
        return point_cloud(reading)


def _cone(angle: float) -> Floats:
    """Unit vectors: the axis, and two rings, of which the outer is this wide in all."""
    rings = (np.exp(2j * np.pi * np.arange(8 * n) / (8 * n)) * n / 2 for n in (1, 2))
    aside = np.concatenate(([0j], *rings)) * tan(angle / 2)
    rays = np.column_stack((np.ones(len(aside)), aside.real, aside.imag))
    unit: Floats = rays / np.linalg.norm(rays, axis=1)[:, None]
    return unit


class BeamSensor(EmulatedEye):
    """A VL53L1X. It reads the mean over its cone, weighted by the light that comes back."""

    _CONE, _NEAREST, _FURTHEST = radians(27), 0.04, 1.3  # in its short mode
    period, delay, rays = 1 / 30, 0.035, _cone(_CONE)
    reports: Literal["mean", "nearest", "axis"] = "mean"
    """Other sensors give the nearest return, as a sonar does, or have a single ray."""

    def _measure(self, ranges: Floats) -> Beam:
        ranges = {"mean": ranges, "nearest": ranges.min(keepdims=True), "axis": ranges[:1]}[
            self.reports
        ]
        near = ranges[ranges < self._FURTHEST].clip(1e-3)
        distance = inf
        if len(near) and not self._lost((), 0.01):
            distance = round(self._random.normal(np.average(near, weights=near**-2), 0.025), 3)
        distance = -inf if distance < self._NEAREST else distance
        return Beam(distance, self._CONE, self._NEAREST, self._FURTHEST)

    def _decode(self, reading: Beam) -> Frame:
        return reading


_KINDS: dict[str, type[EmulatedEye]] = {
    "depth": DepthCamera,
    "points": ZoneSensor,
    "range": BeamSensor,
}


def emulate_eye(world: World, name: str, seed: int) -> EmulatedEye:
    """The sensor that the robot file's `sight` has under this name."""
    return _KINDS[world.robot.sight[name].kind](world, name, seed)
