"""The standard message types, to and from their wire format, without ROS."""

from functools import cache
from typing import Any

from rosbags.typesys import Stores, get_typestore
from rosbags.typesys.store import Typestore

DIAGNOSTICS = "diagnostic_msgs/msg/DiagnosticArray"
IMU = "sensor_msgs/msg/Imu"
JOINT_STATE = "sensor_msgs/msg/JointState"
ODOMETRY = "nav_msgs/msg/Odometry"
POINT_CLOUD = "sensor_msgs/msg/PointCloud2"
POSE = "geometry_msgs/msg/Pose"
STRING = "std_msgs/msg/String"
TWIST = "geometry_msgs/msg/Twist"
TWIST_STAMPED = "geometry_msgs/msg/TwistStamped"
WRENCH_STAMPED = "geometry_msgs/msg/WrenchStamped"


@cache
def typestore() -> Typestore:
    """Jazzy's definitions. Those that we use are the same in every ROS 2 release."""
    return get_typestore(Stores.ROS2_JAZZY)


def make(type_name: str, *fields: Any, **named: Any) -> Any:
    """A message from its fields, in order or by name."""
    return typestore().types[type_name](*fields, **named)


def encode(message: Any) -> bytes:
    """A message as little-endian CDR."""
    return bytes(typestore().serialize_cdr(message, message.__msgtype__, little_endian=True))


def decode(data: bytes, type_name: str) -> Any:
    """A message from CDR, or None if the bytes are not one."""
    try:
        return typestore().deserialize_cdr(data, type_name)
    except Exception:  # rosbags' generated code fails in many ways, which differ between releases
        return None
