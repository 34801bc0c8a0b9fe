"""The robot file's sections on range sensors and on the frames of other sensors."""

from dataclasses import dataclass
from math import pi
from typing import Literal

from hexapod_control.robot.fields import quantity

OPTICAL_RPY = (-pi / 2, 0.0, -pi / 2)
"""A camera's optical frame, with z along the line of sight and y down, in its own frame."""


@dataclass(frozen=True, kw_only=True)
class FrameSpec:
    """Something fixed to the body. Its x is the line of sight, so a positive pitch looks down."""

    position: tuple[float, float, float] = quantity(-2.0, 2.0, "m", "Origin in `base_link`")
    rpy: tuple[float, float, float] = quantity(
        -2 * pi, 2 * pi, "rad", "Roll, pitch and yaw in `base_link`", (0.0, 0.0, 0.0)
    )


@dataclass(frozen=True, kw_only=True)
class SightSpec(FrameSpec):
    """A sensor that somebody else's driver publishes as an Image, a PointCloud2 or a Range."""

    kind: Literal["depth", "points", "range"]
    topic: str

    @property
    def info_topic(self) -> str:
        """Where a depth image's `CameraInfo` is: beside it, as image_transport has it."""
        folder, slash, _ = self.topic.rpartition("/")
        return f"{folder}{slash}camera_info"
