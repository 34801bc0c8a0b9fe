"""Our packing of messages, against rclpy's own."""

import struct

import pytest
from hypothesis import given
from hypothesis import strategies as st

pytest.importorskip("rclpy")

from geometry_msgs.msg import WrenchStamped
from nav_msgs.msg import Odometry
from rclpy.serialization import deserialize_message, serialize_message
from sensor_msgs.msg import Imu, JointState

from hexapod_control.nodes.core.cdr import (
    JointStateLayout,
    frame_of,
    framed_layout,
    numbers_after_header,
)

WORDS = st.text("abcé_./", max_size=12)
STAMPS = st.integers(0, 2**31 * 10**9 - 1)


@given(st.lists(WORDS, min_size=1, max_size=9), WORDS, STAMPS)
def test_joint_states_both_ways(names, frame, stamp):
    layout, values = JointStateLayout(names, frame), [index / 3 for index in range(len(names))]
    expected = JointState(name=names, position=values)
    expected.header.frame_id = frame
    expected.header.stamp.sec, expected.header.stamp.nanosec = divmod(stamp, 10**9)
    ours = layout.pack(stamp, values)
    assert deserialize_message(ours, JointState) == expected
    for reader in (layout, JointStateLayout(["other"])):
        for data in (ours, serialize_message(expected)):
            read_stamp, read_names, read_values = reader.unpack(data)
            assert (read_stamp, read_names, list(read_values)) == (stamp, names, values)


@given(WORDS, WORDS)
def test_sensor_messages_and_odometry(frame, child):
    values = [float(index) for index in range(85)]
    imu = deserialize_message(framed_layout(37, frame).pack(5, values[:37]), Imu)
    assert (imu.orientation.w, imu.angular_velocity.x, imu.linear_acceleration.z) == (3, 13, 27)
    assert list(numbers_after_header(serialize_message(imu), 37)) == values[:37]
    assert frame_of(serialize_message(imu)) == frame
    wrench = deserialize_message(framed_layout(6, frame).pack(5, values[:6]), WrenchStamped)
    assert (wrench.header.frame_id, wrench.wrench.force.z) == (frame, 2)
    odometry = deserialize_message(framed_layout(85, frame, child).pack(5, values), Odometry)
    assert (odometry.child_frame_id, odometry.twist.twist.linear.x) == (child, 43)
    assert (odometry.pose.covariance[0], odometry.twist.covariance[35]) == (7, 84)


def test_a_big_endian_sender():
    data = struct.pack(">4xiII2s2x6d", 1, 2, 2, b"f", 1.0, 2.0, 3.0, 0.0, 0.0, 0.0)
    assert deserialize_message(data, WrenchStamped).wrench.force.z == 3
    assert numbers_after_header(data, 3) == (1, 2, 3)


def test_a_message_that_was_sent_again_keeps_its_place_in_the_bag():
    pytest.importorskip("mcap")
    from hexapod_control.nodes.recorder import in_sending_order

    arrived = [(10, "a"), (90, "b"), (91, "c"), (40, "d"), (50, "e")]
    assert in_sending_order(arrived) == [(10, "a"), (40, "b"), (40, "c"), (40, "d"), (50, "e")]
