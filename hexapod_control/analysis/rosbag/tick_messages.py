"""One tick as the messages that the graph publishes for it."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import compress
from typing import Any

import numpy as np

from hexapod_control.analysis.rosbag import cdr, seen_cloud
from hexapod_control.analysis.rosbag.blanks import blank
from hexapod_control.analysis.rosbag.cdr import make
from hexapod_control.analysis.rosbag.filling import set_imu, set_odometry, set_stamp, set_vector
from hexapod_control.analysis.rosbag.ground_cloud import FIELDS, pack
from hexapod_control.analysis.rosbag.provenance import PARAMETERS_TOPIC, parameters_text
from hexapod_control.analysis.rosbag.simulation import STATE_TOPIC, TRUTH_TOPIC
from hexapod_control.control.channels import TICK_TOPICS, Channels
from hexapod_control.control.controller import Tick
from hexapod_control.control.settings import Settings
from hexapod_control.extend.names import gait_name
from hexapod_control.kinematics.rotation import quaternion_of
from hexapod_control.robot.model import LEG_NAMES, Robot
from hexapod_control.signals import Floats, Mode, Odometry, Progress, Sensors
from hexapod_control.status import Status


class TickMessages:
    """Remembers what is sent only when it changes."""

    def __init__(self, robot: Robot, settings: Settings) -> None:
        self._robot, self._settings = robot, settings
        self._channels: dict[type, Channels[Any]] = {
            kind: Channels(kind, robot.joint_names) for kind in TICK_TOPICS
        }
        self._mode: Mode | None = None
        self._gait: int | None = None
        self._out: str | None = None
        self._progress: list[float] = []

    def of(self, tick: Tick, statuses: Sequence[Status]) -> Iterator[tuple[str, Any, bool]]:
        """Each message as its topic, itself, and whether the topic is latched."""
        stamp, joints = tick.reading.stamp, self._robot.joint_names
        if self._mode is None:
            text = parameters_text(stamp, self._settings.posture, self._robot.posture)
            yield PARAMETERS_TOPIC, make(cdr.STRING, text), True
        if tick.reading.mode != self._mode:
            self._mode = tick.reading.mode
            yield "mode", make(cdr.STRING, self._mode.name.lower()), True
        if (out := ",".join(compress(LEG_NAMES, tick.reading.out))) != self._out:
            self._out = out
            yield "legs_out", make(cdr.STRING, out), True
        if tick.plan.gait != self._gait:
            self._gait = tick.plan.gait
            yield "gait", make(cdr.STRING, gait_name(self._gait)), True
        yield from _sensor_messages(stamp, tick.sensors)
        twist = blank(cdr.TWIST)
        twist.linear.x, twist.linear.y, twist.angular.z = tick.command.velocity
        yield "cmd_vel", twist, False
        yield "joint_states", _joint_state(stamp, joints, tick.reading.positions), False
        for signal in vars(tick).values():
            if (kind := type(signal)) not in TICK_TOPICS:
                continue
            values = self._channels[kind].pack(signal)
            if kind is Progress:
                if values == self._progress:
                    continue
                self._progress = values
            message = _joint_state(stamp, self._channels[kind].names, values)
            yield TICK_TOPICS[kind], message, kind is Progress
        if tick.seen is not None:
            seen = _cloud(stamp, seen_cloud.FIELDS, *seen_cloud.pack(tick.seen.records))
            yield seen_cloud.SEEN_TOPIC, seen, False
        yield "joint_commands", _joint_state(stamp, joints, tick.joints.positions), False
        yield "support_levels", _joint_state(stamp, LEG_NAMES, tick.state.support), False
        yield "odom", _odometry(stamp, tick.state.odometry), False
        if statuses:
            report = _stamped(cdr.DIAGNOSTICS, stamp)
            report.status = [_status(status, self._robot.name) for status in statuses]
            yield "diagnostics", report, False


def truth_messages(stamp: int, motion: Odometry, state: Mapping[str, float]) -> dict[str, Any]:
    """One instant of the simulator, by topic."""
    return {
        TRUTH_TOPIC: _odometry(stamp, motion, "world"),
        STATE_TOPIC: _joint_state(stamp, list(state), list(state.values())),
    }


def ground_message(stamp: int, points: Floats) -> Any:
    """The map of the ground."""
    return _cloud(stamp, FIELDS, *pack(points))


def _cloud(stamp: int, columns: list[dict[str, Any]], layout: dict[str, Any], data: bytes) -> Any:
    fields = [make("sensor_msgs/msg/PointField", **field) for field in columns]
    header, values = _stamped(cdr.POINT_CLOUD, stamp, "odom").header, np.frombuffer(data, np.uint8)
    return make(cdr.POINT_CLOUD, header=header, fields=fields, data=values, **layout)


def _sensor_messages(stamp: int, sensors: Sensors) -> Iterator[tuple[str, Any, bool]]:
    if sensors.imu_ok:
        imu = _stamped(cdr.IMU, stamp, "base_link")
        set_imu(imu, quaternion_of(sensors.attitude), sensors.rate, sensors.acceleration)
        yield "imu/data", imu, False
    for leg, force, ok in zip(LEG_NAMES, sensors.forces.tolist(), sensors.forces_ok, strict=True):
        if ok:
            message = _stamped(cdr.WRENCH_STAMPED, stamp, f"{leg}_foot")
            set_vector(message.wrench.force, force)
            yield f"foot_forces/{leg}", message, False


def _odometry(stamp: int, odometry: Odometry, frame: str = "odom") -> Any:
    message = _stamped(cdr.ODOMETRY, stamp, frame)
    message.child_frame_id = "base_link"
    set_odometry(message, odometry)
    return message


def _status(status: Status, hardware: str) -> Any:
    values = [make("diagnostic_msgs/msg/KeyValue", *item) for item in status.pairs.items()]
    fields = int(status.level), status.name, status.message, hardware, values
    return make("diagnostic_msgs/msg/DiagnosticStatus", *fields)


def _joint_state(stamp: int, names: Sequence[str], values: Sequence[float] | Floats) -> Any:
    message = _stamped(cdr.JOINT_STATE, stamp)
    message.name, message.position = names, np.array(values, dtype=float)
    return message


def _stamped(type_name: str, stamp: int, frame: str = "") -> Any:
    message = blank(type_name)
    message.header.frame_id = frame
    set_stamp(message, stamp)
    return message
