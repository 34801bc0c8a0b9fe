"""Messages laid out as REP 117 and 118 and the makers' drivers have them."""

from array import array

import numpy as np
import pytest

pytest.importorskip("rclpy")

from sensor_msgs.msg import CameraInfo, Image, PointCloud2, PointField

from hexapod_control.nodes.messages.sight_frames import read_image, read_points

INFO = CameraInfo(width=40, height=30, k=[50.0, 0.0, 19.5, 0.0, 50.0, 14.5, 0.0, 0.0, 1.0])


def image(depth, encoding, padding=0):
    rows = [row.tobytes() + bytes(padding) for row in depth]
    return Image(
        height=len(rows),
        width=depth.shape[1],
        encoding=encoding,
        is_bigendian=int(depth.dtype.byteorder == ">"),
        step=len(rows[0]),
        data=array("B", b"".join(rows)),
    )


def returns(cloud):
    return cloud.points[np.isfinite(cloud.points[:, 0])]


@pytest.mark.parametrize(
    ("encoding", "kind", "two_metres", "invalid"),
    [
        ("16UC1", "<u2", 2000, (0, 65535)),
        ("mono16", ">u2", 2000, (0,)),
        ("32FC1", "<f4", 2.0, (np.nan, np.inf, -np.inf, 0.0)),
    ],
)
def test_the_top_left_pixel_looks_up_and_to_the_left(encoding, kind, two_metres, invalid):
    depth = np.resize(np.array(invalid, kind), (30, 40)).astype(kind)
    depth[0, 0] = two_metres
    cloud = read_image(image(depth, encoding, padding=6), INFO)
    assert returns(cloud) == pytest.approx(np.array([[2.0, 2 * 19.5 / 50, 2 * 14.5 / 50]]))


def test_a_shrunk_image_keeps_the_view_of_its_camera_info():
    points = returns(read_image(image(np.full((15, 20), 1000, "<u2"), "16UC1"), INFO))
    assert points[0] == pytest.approx((1.0, 19 / 50, 14 / 50))


def test_a_rectified_image_looks_out_by_its_projection_and_not_by_the_lens():
    info = CameraInfo(width=40, height=30, k=INFO.k)
    info.p = [40.0, 0.0, 18.0, -3.0, 0.0, 45.0, 15.0, 0.0, 0.0, 0.0, 1.0, 0.0]
    points = returns(read_image(image(np.full((30, 40), 1000, "<u2"), "16UC1"), info))
    assert points[0] == pytest.approx((1.0, 18 / 40, 15 / 45))


@pytest.mark.parametrize(
    ("change", "cause"), [({"encoding": "rgb8"}, "encoding is 'rgb8'"), ({"height": 31}, "size")]
)
def test_an_image_that_is_no_depth_is_refused_with_the_cause(change, cause):
    message = image(np.ones((30, 40), "<u2"), "16UC1")
    for name, value in change.items():
        setattr(message, name, value)
    with pytest.raises(ValueError, match=cause):
        read_image(message, INFO)


@pytest.mark.parametrize("point", [(0.5, 0.1, -0.2), (-0.1, 0.2, 0.5)], ids=["body", "optical"])
def test_a_cloud_may_look_along_x_or_z_and_a_zone_at_the_origin_is_no_return(point):
    rows = np.array([(7, *point), (7, 0, 0, 0), (7, np.inf, 0, 0), (7, *[np.nan] * 3)], "<f4")
    fields = [
        PointField(name=name, offset=4 * place, datatype=PointField.FLOAT32, count=1)
        for place, name in enumerate(("intensity", "x", "y", "z"))
    ]
    cloud = PointCloud2(height=2, width=2, fields=fields, point_step=16, row_step=32)
    cloud.data = array("B", rows.tobytes())
    assert returns(read_points(cloud)) == pytest.approx(np.array([[0.5, 0.1, -0.2]]))
    cloud.data = array("B")
    with pytest.raises(ValueError, match="size"):
        read_points(cloud)
