"""Our values in the fields of standard messages, whether rclpy or rosbags has made them."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from hexapod_control.kinematics.rotation import quaternion_of
from hexapod_control.signals import Floats, Odometry

_SECOND = 1_000_000_000


def stamp_of(message: Any) -> int:
    """A message's stamp in nanoseconds."""
    return int(message.header.stamp.sec * _SECOND + message.header.stamp.nanosec)


def set_stamp(message: Any, stamp: int) -> None:
    """Give a message a stamp in nanoseconds."""
    message.header.stamp.sec, message.header.stamp.nanosec = divmod(stamp, _SECOND)


def set_vector(vector: Any, xyz: Iterable[float]) -> None:
    """Of a `Vector3` or a `Point`."""
    vector.x, vector.y, vector.z = map(float, xyz)


def set_pose(shift: Any, turn: Any, pose: Floats) -> None:
    """The two parts of a `Pose` or a `Transform`, from x, y, z, roll, pitch and yaw."""
    values = pose.tolist()
    set_vector(shift, values[:3])
    turn.x, turn.y, turn.z, turn.w = quaternion_of(values[3:])


def set_odometry(message: Any, odometry: Odometry) -> None:
    """All of a `nav_msgs/Odometry` but its stamp and its frames."""
    set_pose(message.pose.pose.position, message.pose.pose.orientation, odometry.pose)
    twist, speeds = message.twist.twist, odometry.twist.tolist()
    set_vector(twist.linear, speeds[:3])
    set_vector(twist.angular, speeds[3:])
    message.pose.covariance = np.diag(odometry.pose_variance).ravel()
    message.twist.covariance = np.diag(odometry.twist_variance).ravel()


def set_imu(
    imu: Any, quaternion: Iterable[float] | None, rate: Iterable[float], push: Iterable[float]
) -> None:
    """By REP 145, whose covariances are zero where unknown, and -1 where there is no value."""
    if quaternion is None:
        imu.orientation_covariance[0] = -1.0
    else:
        turn = imu.orientation
        turn.x, turn.y, turn.z, turn.w = map(float, quaternion)
    set_vector(imu.angular_velocity, rate)
    set_vector(imu.linear_acceleration, push)
