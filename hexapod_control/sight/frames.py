"""One reading of a range sensor, thinned, in the sensor's frame: x ahead, y left and z up."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hexapod_control.signals import Floats

_SAMPLES_A_RADIAN = 64
_MOST_POINTS = 12_000
_NEAREST, _FURTHEST = 0.01, 60.0  # m; drivers write 0 or 65.535 for a pixel without a depth
_TORN = 0.12  # of its depth, by which a pixel differs from the neighbours on both sides of it


@dataclass(frozen=True)
class Cloud:
    """A row for each ray. One without a return is NaN in `points`, and in `rays` if unknown."""

    points: Floats
    rays: Floats  # of any length

    def same_as(self, other: "Frame | None") -> bool:
        """Whether another frame has exactly these numbers, which noise would never allow."""
        return isinstance(other, Cloud) and np.array_equal(self.points, other.points, True)


@dataclass(frozen=True)
class Beam:
    """A `sensor_msgs/Range`, in metres and radians. REP 117 gives the meaning of ±inf and NaN."""

    range: float
    field_of_view: float
    min_range: float
    max_range: float

    def same_as(self, other: "Frame | None") -> bool:
        """Whether another frame has exactly this distance."""
        return isinstance(other, Beam) and self.range == other.range


Frame = Cloud | Beam


def depth_cloud(image: NDArray[Any], fx: float, fy: float, cx: float, cy: float) -> Cloud:
    """From a depth image as REP 118 has it: whole millimetres or metres, on the optical axis."""
    step = max(round(fx / _SAMPLES_A_RADIAN), 1)
    rows, columns = (np.arange(step // 2, size, step) for size in image.shape)
    depth = image[step // 2 :: step, step // 2 :: step].astype(float)
    depth *= 0.001 if image.dtype.kind == "u" else 1.0
    depth[~((depth > _NEAREST) & (depth < _FURTHEST))] = np.nan
    rays = np.ones((*depth.shape, 3))
    rays[..., 1], rays[..., 2] = (cx - columns) / fx, ((cy - rows) / fy)[:, None]
    depth[_torn(depth) | _torn(depth.T).T] = np.nan
    return Cloud((rays * depth[..., None]).reshape(-1, 3), rays.reshape(-1, 3))


def point_cloud(points: NDArray[Any]) -> Cloud:
    """From rows of x, y and z, whether their line of sight is x or, as in an optical frame, z."""
    step = len(points) // _MOST_POINTS + 1
    points = points[:: step + (step > 1 and step % 2 == 0)].astype(float)  # odd, to mix columns
    ranges = abs(points).max(axis=1, initial=0.0)
    returned = (ranges > _NEAREST) & (ranges < _FURTHEST)
    points[~returned] = np.nan
    x, _, z = (points[returned] / ranges[returned, None]).sum(axis=0)
    if z > x:
        points = points[:, [2, 0, 1]] * (1.0, -1.0, -1.0)
    return Cloud(points, points)


def _torn(depth: Floats) -> NDArray[np.bool_]:
    """Pixels on an outline, which cameras put in mid-air between the near and the far surface."""
    jumps = abs(np.diff(depth, axis=0)) > _TORN * np.fmin(depth[1:], depth[:-1])
    torn = np.zeros(depth.shape, bool)
    torn[1:-1] = jumps[1:] & jumps[:-1]
    return torn
