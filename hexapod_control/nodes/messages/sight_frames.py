"""The messages of the makers' drivers, as frames. Each raises `ValueError` with the cause."""

import numpy as np
from sensor_msgs.msg import CameraInfo, Image, PointCloud2, PointField, Range

from hexapod_control.nodes.messages.topics import Topic
from hexapod_control.robot.sight import SightSpec
from hexapod_control.sight.frames import Beam, Cloud, depth_cloud, point_cloud

_KINDS = {"depth": Image, "points": PointCloud2, "range": Range}
_ENCODINGS = {"16UC1": "u2", "mono16": "u2", "32FC1": "f4"}
_FLOATS = {PointField.FLOAT32: "f4", PointField.FLOAT64: "f8"}


def topic_of(spec: SightSpec) -> Topic:
    """Where a sensor's frames come."""
    return Topic(spec.topic, _KINDS[spec.kind], lossy=True)


def info_topic_of(spec: SightSpec) -> Topic:
    """Where a depth camera says how its pixels look out."""
    return Topic(spec.info_topic, CameraInfo, lossy=True)


def read_image(image: Image, info: CameraInfo) -> Cloud:
    """A driver that shrinks its images may leave the `CameraInfo` at the full size."""
    if image.encoding not in _ENCODINGS:
        raise ValueError(f"its encoding is {image.encoding!a}, and depth is 16UC1 or 32FC1")
    # P is of the rectified image and K of the lens. They differ on an OAK; some drivers lack P.
    fx, cx, fy, cy = (info.p[[0, 2, 5, 6]] if info.p[0] else info.k[[0, 2, 4, 5]]).tolist()
    if not (0.0 < fx < np.inf and 0.0 < fy < np.inf and np.isfinite(cx + cy)):
        raise ValueError("its camera_info has no calibration")
    pixel = np.dtype("<>"[bool(image.is_bigendian)] + _ENCODINGS[image.encoding])
    row = image.width * pixel.itemsize
    if not 0 < row <= image.step or not 0 < image.height * image.step <= len(image.data):
        raise ValueError("its data does not fit its size")
    shape, strides = (image.height, image.width), (image.step, pixel.itemsize)
    roi = info.roi
    across = image.width / (roi.width or info.width or image.width)
    down = image.height / (roi.height or info.height or image.height)
    centre = (cx - roi.x_offset + 0.5) * across - 0.5, (cy - roi.y_offset + 0.5) * down - 0.5
    depth = np.ndarray(shape, pixel, image.data, 0, strides)
    return depth_cloud(depth, fx * across, fy * down, *centre)


def read_points(cloud: PointCloud2) -> Cloud:
    """Any further fields are left out."""
    fields, order = {field.name: field for field in cloud.fields}, "<>"[cloud.is_bigendian]
    if not all(axis in fields and fields[axis].datatype in _FLOATS for axis in "xyz"):
        raise ValueError("it lacks the floating-point fields x, y and z")
    shape = cloud.height, cloud.width
    if not all(shape):
        return point_cloud(np.zeros((0, 3)))
    strides = max(cloud.row_step, cloud.width * cloud.point_step), cloud.point_step
    try:
        axes = [
            np.ndarray(shape, order + _FLOATS[field.datatype], cloud.data, field.offset, strides)
            for field in (fields[axis] for axis in "xyz")
        ]
    except (TypeError, ValueError):
        raise ValueError("its data does not fit its size") from None
    return point_cloud(np.stack(axes, axis=-1).reshape(-1, 3))


def read_range(message: Range) -> Beam:
    """A sensor that only says near or far has both its limits at the one distance."""
    return Beam(message.range, message.field_of_view, message.min_range, message.max_range)
