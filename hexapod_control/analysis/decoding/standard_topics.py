"""The standard topics as series, and the controller's inputs rebuilt from them.

This is for a bag without `tick/*`. Which sample each tick used was not recorded, so the newest one
stands in for it.
"""

from collections.abc import Sequence

import numpy as np

from hexapod_control.analysis.decoding.bag_contents import EVERYTHING, Contents
from hexapod_control.analysis.decoding.rotations import rpy_of_quaternions
from hexapod_control.analysis.decoding.series import Series
from hexapod_control.analysis.decoding.topic_tables import POSE, QUATERNION, Table, labels
from hexapod_control.extend.names import gait_number
from hexapod_control.robot.model import LEG_NAMES, TICK, Robot
from hexapod_control.signals import GAIT_NAMES, RPY, XYZ, Floats, Mode

SENSOR_TOPICS = dict.fromkeys(("imu/data", *(f"foot_forces/{n}" for n in LEG_NAMES)), EVERYTHING)
_VELOCITY_TOPICS = ("cmd_vel", "cmd_vel_stamped", "teleop/cmd_vel")
_POSE_TOPICS = ("body_pose", "teleop/body_pose")
COMMAND_TOPICS = dict.fromkeys((*_VELOCITY_TOPICS, *_POSE_TOPICS, "gait"), EVERYTHING)
VELOCITY = ("x", "y", "yaw")
PLANAR_TWIST = ("linear.x", "linear.y", "angular.z")
SENSOR_TIMEOUT = 0.25  # s


def attitudes(table: Table) -> Floats:
    """(n, 3) roll, pitch and yaw of Imu, Pose or Odometry messages."""
    rpy = rpy_of_quaternions(table.pick(QUATERNION))
    rpy[table.pick(["orientation_variance"])[:, 0] == -1] = np.nan  # REP 145: not measured
    return rpy


def poses(table: Table) -> Floats:
    """(n, 6) position and attitude of Pose or Odometry messages."""
    return np.hstack((table.pick(labels("position", XYZ)), attitudes(table)))


def velocity_commands(contents: Contents) -> Series:
    """The velocity commands of every source together."""
    table = _merged(contents, _VELOCITY_TOPICS, PLANAR_TWIST)
    return Series(table.received, VELOCITY, table.values, "m/s, rad/s")


def modes(contents: Contents) -> Series:
    """The `mode` topic as the numbers of `Mode`."""
    return _choices(contents, "mode", [mode.name.lower() for mode in Mode])


def rebuild_reading(contents: Contents, robot: Robot) -> Table | None:
    """`tick/reading` from `joint_states`. Without `mode`, the robot is taken to be standing."""
    if (states := contents.tables.get("joint_states")) is None:
        return None
    joints = robot.joint_names
    states = states.rows(np.isfinite(states.pick(joints)).all(axis=1))
    if not len(states):
        return None
    positions = goals = states.pick(joints)
    if commands := contents.tables.get("joint_commands"):
        written = _hold(commands.time, commands.pick(joints), states.time - TICK / 4)
        goals = np.where(np.isnan(written), positions, written)
    known = modes(contents)
    mode = known.at(states.received + TICK / 4)
    mode[np.isnan(mode)] = known.values[0, 0] if len(known.time) else Mode.STANDING
    names = ("mode", *labels("positions", joints), *labels("goals", joints))
    values = np.hstack((mode, positions, goals, np.ones_like(positions)))
    # Stamps name ticks, so they must differ even if the publisher left them empty.
    distinct = len(np.unique(states.stamps)) == len(states)
    stamps = states.stamps if distinct else np.round(states.received * 1e9).astype(np.int64)
    return Table((*names, *labels("fresh", joints)), values, stamps, states.time, states.received)


def rebuild_sensors(contents: Contents, reading: Table) -> Table:
    """`tick/sensors` from `imu/data` and `foot_forces/*`."""
    columns: dict[str, Floats] = {}

    def latch(table: Table, flag: str, names: list[str], values: Floats) -> None:
        held = _hold(table.received, values, reading.received, SENSOR_TIMEOUT)
        ok = np.isfinite(held).all(axis=1)
        held[~ok] = 0.0
        columns.update({flag: ok.astype(float), **dict(zip(names, held.T, strict=True))})

    if imu := contents.tables.get("imu/data"):
        vectors = labels("rate", XYZ) + labels("acceleration", XYZ)
        values = np.hstack((attitudes(imu), imu.pick(vectors)))
        latch(imu, "imu_ok", labels("attitude", RPY) + vectors, values)
    for leg in LEG_NAMES:
        if foot := contents.tables.get(f"foot_forces/{leg}"):
            values = foot.pick(labels("force", XYZ))
            latch(foot, f"forces_ok.{leg}", labels(f"forces.{leg}", XYZ), values)
    values = np.column_stack([np.zeros((len(reading), 0)), *columns.values()])
    return _on_ticks(reading, tuple(columns), values)


def rebuild_command(contents: Contents, reading: Table, robot: Robot, gait: str) -> Table:
    """`tick/command` from `cmd_vel`, `body_pose` and `gait`."""
    velocity = velocity_commands(contents).at(reading.received, robot.safety.command_timeout)
    pose = _merged(contents, _POSE_TOPICS, tuple(POSE))
    offset = _hold(pose.received, poses(pose), reading.received)
    names = (*labels("velocity", VELOCITY), *labels("body_pose", XYZ + RPY), "gait")
    gaits = _choices(contents, "gait", GAIT_NAMES).at(reading.received)
    gaits[np.isnan(gaits)] = gait_number(gait)
    return _on_ticks(reading, names, np.nan_to_num(np.hstack((velocity, offset, gaits))))


def _merged(contents: Contents, topics: Sequence[str], names: tuple[str, ...]) -> Table:
    """These numbers of several topics, in the order in which they arrived."""
    tables = [contents.tables[topic] for topic in topics if topic in contents.tables]
    time = np.concatenate([np.zeros(0), *(table.received for table in tables)])
    values = np.vstack([np.zeros((0, len(names))), *(table.pick(names) for table in tables)])
    order = np.argsort(time, kind="stable")
    return Table(names, values[order], np.zeros(len(time), np.int64), time[order], time[order])


def _choices(contents: Contents, topic: str, words: Sequence[str]) -> Series:
    """A topic of words as their places in `words`."""
    known = [(time, words.index(text)) for time, text in contents.texts[topic] if text in words]
    rows = np.array(known, dtype=float).reshape(-1, 2)
    return Series(rows[:, 0], (topic,), rows[:, 1:], "")


def _hold(time: Floats, values: Floats, at: Floats, max_age: float = np.inf) -> Floats:
    return Series(time, ("",) * values.shape[1], values, "").at(at, max_age)


def _on_ticks(reading: Table, names: tuple[str, ...], values: Floats) -> Table:
    return Table(names, values, reading.stamps, reading.time, reading.received)
