"""The series of a recording. Each comes from `tick/*` if it can, or else from a standard topic."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from hexapod_control.analysis.decoding import standard_topics as standard
from hexapod_control.analysis.decoding.bag_contents import EVERYTHING, Contents, Wanted
from hexapod_control.analysis.decoding.series import Series
from hexapod_control.analysis.decoding.standard_topics import SENSOR_TIMEOUT, VELOCITY
from hexapod_control.analysis.decoding.topic_tables import Table, labels
from hexapod_control.analysis.recording.footholds import ground_series
from hexapod_control.analysis.recording.legs_out import legs_out_series
from hexapod_control.analysis.recording.simulated_run import true_series
from hexapod_control.analysis.rosbag.ground_cloud import GROUND_TOPIC
from hexapod_control.kinematics.legs import make_leg
from hexapod_control.robot.model import LEG_NAMES, TICK, Robot
from hexapod_control.signals import RPY, XYZ

_FEET = [name for leg in LEG_NAMES for name in labels(leg, XYZ)]
# Series that are simply some numbers of a topic: its name, their prefix, their labels and unit.
_COPIED: dict[str, tuple[str, str, Sequence[str], str]] = {
    "setpoint": ("tick/targets", "setpoint.", ("height", "roll", "pitch"), "m, rad"),
    "height": ("tick/state", "body.", ("height",), "m"),
    "margin": ("tick/state", "", ("margin",), "m"),
    "blocked": ("tick/state", "", ("blocked",), ""),
    "feet": ("tick/state", "body.feet.", _FEET, "m"),
    "loads": ("tick/state", "body.loads.", LEG_NAMES, "N"),
    "support": ("tick/state", "support.", LEG_NAMES, "share of the weight"),
    "contact": ("tick/state", "body.contact.", LEG_NAMES, ""),
    "slipping": ("tick/state", "slipping.", LEG_NAMES, ""),
    "stance": ("tick/plan", "stance.", LEG_NAMES, ""),
    "velocity_command": ("tick/command", "velocity.", VELOCITY, "m/s, rad/s"),
    "pose": ("tick/state", "odometry.pose.", XYZ + RPY, "m, rad"),
    "velocity": ("tick/state", "odometry.twist.", VELOCITY, "m/s, rad/s"),
    "mode": ("tick/reading", "", ("mode",), ""),
    "soft": ("tick/reading", "", ("soft",), ""),
}
_TIMING = ("period", "read", "chain")
_LOADED = 0.5  # N on a force sensor that counts as contact when no estimate was recorded


def _copied_from(topic: str) -> tuple[str, ...]:
    """The names of the numbers that are wanted of a `tick/*` topic."""
    sources = [source for source in _COPIED.values() if source[0] == topic]
    return tuple(prefix + label for _, prefix, columns, _ in sources for label in columns)


WANTED: Wanted = {
    **{topic: _copied_from(topic) for topic, *_ in _COPIED.values()},
    "tick/reading": ("mode", "soft", "positions."),
    "tick/command": (*_copied_from("tick/command"), "aim.task"),
    "tick/plan": (*_copied_from("tick/plan"), "velocity."),
    "tick/sensors": ("imu_ok", "attitude.", "forces_ok.", *labels("forces", LEG_NAMES, "z")),
    "tick/timing": EVERYTHING,
    "joint_commands": EVERYTHING,
    GROUND_TOPIC: EVERYTHING,
}


def measure(contents: Contents, robot: Robot | None) -> dict[str, Series]:
    """Every series that the bag allows."""
    found = contents.diagnostics.series()
    for name, (topic, prefix, columns, unit) in _COPIED.items():
        if table := contents.tables.get(topic):
            values = table.pick([prefix + column for column in columns])
            found.update(_known([(name, Series(table.time, tuple(columns), values, unit))]))
    found.update(_steered(contents, found.get("velocity_command")))
    # `odom` is read only when `tick/state` is absent, so a pose here was worked out from the legs.
    found.update(_known(_odometry(contents, found.get("pose"))))
    found = _known([*_sensors(contents), *_joints(contents, robot), *_rest(contents)]) | found
    if "contact" not in found and (forces := found.get("foot_forces")):
        loaded = (forces.values > _LOADED).astype(float)
        found["contact"] = Series(forces.time, LEG_NAMES, loaded, "")
    if out := legs_out_series(contents, found.get("joints")):
        found["legs_out"] = out
    found.update(_known(list(ground_series(found, contents.ground, robot))))
    found.update(_known(true_series(contents, robot, _joint_unit(robot))))
    return found


def sliding_joints(robot: Robot | None) -> set[str]:
    """The joints that are measured in metres."""
    links = make_leg(robot.leg).linkage().links if robot else ()
    return {f"{leg}_{link.name}" for leg in LEG_NAMES for link in links if link.sliding}


def _joint_unit(robot: Robot | None) -> str:
    return "rad, m" if sliding_joints(robot) else "rad"


def _known(named: Iterable[tuple[str, Series]]) -> dict[str, Series]:
    return {name: series for name, series in named if not np.isnan(series.values).all()}


def _steered(contents: Contents, command: Series | None) -> Iterator[tuple[str, Series]]:
    """On a task, such as `walk_to`, the gait stage gives itself the command."""
    asked, plan = contents.tables.get("tick/command"), contents.tables.get("tick/plan")
    if command and asked and plan:
        own = plan.on_ticks(asked, labels("velocity", VELOCITY))
        values = np.where(asked.pick(["aim.task"]) > 0, own, command.values)
        yield "velocity_command", replace(command, values=values)


def _sensors(contents: Contents) -> Iterator[tuple[str, Series]]:
    tables = contents.tables
    feet = [tables.get(f"foot_forces/{leg}") for leg in LEG_NAMES]
    sensors = tables.get("tick/sensors")
    if imu := tables.get("imu/data"):
        yield "attitude", Series(imu.time, RPY, standard.attitudes(imu), "rad")
    elif sensors:
        attitude = sensors.pick(labels("attitude", RPY))
        attitude[sensors.pick(["imu_ok"])[:, 0] != 1] = np.nan
        yield "attitude", Series(sensors.time, RPY, attitude, "rad")
    if any(feet):
        time = max(filter(None, feet), key=len).time
        forces = np.full((len(time), len(LEG_NAMES)), np.nan)
        for leg, foot in enumerate(feet):
            if foot:
                own = Series(foot.time, ("z",), foot.pick(["force.z"]), "N")
                forces[:, leg] = own.at(time + 1e-3, SENSOR_TIMEOUT)[:, 0]
        yield "foot_forces", Series(time, LEG_NAMES, forces, "N")
    elif sensors:
        forces = sensors.pick(labels("forces", LEG_NAMES, "z"))
        forces[sensors.pick(labels("forces_ok", LEG_NAMES)) != 1] = np.nan
        yield "foot_forces", Series(sensors.time, LEG_NAMES, forces, "N")


def _joints(contents: Contents, robot: Robot | None) -> Iterator[tuple[str, Series]]:
    commands = contents.tables.get("joint_commands")
    states, prefix = contents.tables.get("tick/reading"), "positions."
    if states is None:
        states, prefix = contents.tables.get("joint_states"), ""
    joints: tuple[str, ...] = robot.joint_names if robot else commands.names if commands else ()
    sliding, unit = sliding_joints(robot), _joint_unit(robot)
    if commands:
        goals = Series(commands.time, joints, commands.pick(joints), unit)
        yield "joint_commands", goals
    if states:
        joints = joints or tuple(n[len(prefix) :] for n in states.names if n.startswith(prefix))
        names = [prefix + joint for joint in joints]
        states = states.rows(np.isfinite(states.pick(names)).any(axis=1))  # not another publisher's
        measured = states.pick(names)
        yield "joints", Series(states.time, joints, measured, unit)
        yield "timing", _timing(states, commands, contents.tables.get("tick/timing"))
    if states and commands:  # a reading answers the command of the tick before
        error = measured - goals.at(states.time - TICK / 4, max_age=3 * TICK)
        for name, slides, unit in (("joint_error", False, "rad"), ("slide_error", True, "m")):
            kept = [i for i, joint in enumerate(joints) if (joint in sliding) == slides]
            yield name, Series(states.time, tuple(joints[i] for i in kept), error[:, kept], unit)


def _timing(states: Table, commands: Table | None, timed: Table | None) -> Series:
    """What the servo node timed, or else what the stamps and the times of arrival show."""
    values = np.full((len(states), len(_TIMING)), np.nan)
    values[:, 0] = np.diff(states.time, prepend=np.nan)
    if timed:
        exact = timed.on_ticks(states, _TIMING)
        values = np.where(np.isnan(exact), values, exact)
    elif commands and (commands.received != commands.time).any():
        delays = replace(
            commands, names=("chain",), values=(commands.received - commands.time)[:, None]
        )
        values[:, 2] = delays.on_ticks(states, ["chain"])[:, 0]
    return Series(states.time, _TIMING, values, "s")


def _odometry(contents: Contents, by_legs: Series | None) -> Iterator[tuple[str, Series]]:
    if odom := contents.tables.get("odom"):
        pose = standard.poses(odom)
        if by_legs and not np.nan_to_num(pose[:, 3:5]).any():
            # Odometry on a plane says nothing of height and tilt, though it fills them in.
            pose[:, 2:5] = by_legs.at(np.maximum(odom.time + TICK / 4, by_legs.time[0]))[:, 2:5]
        yield "pose", Series(odom.time, XYZ + RPY, pose, "m, rad")
        twist = odom.pick(standard.PLANAR_TWIST)
        yield "velocity", Series(odom.time, VELOCITY, twist, "m/s, rad/s")


def _rest(contents: Contents) -> Iterator[tuple[str, Series]]:
    yield "mode", standard.modes(contents)
    yield "velocity_command", standard.velocity_commands(contents)
