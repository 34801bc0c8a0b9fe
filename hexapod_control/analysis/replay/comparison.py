"""The controller again on a bag's inputs, compared with what it did then."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from hexapod_control import __version__
from hexapod_control.analysis.decoding import standard_topics as standard
from hexapod_control.analysis.decoding.bag_contents import (
    EVERYTHING,
    Contents,
    Wanted,
    nothing_to_read,
    read_contents,
    some_of,
)
from hexapod_control.analysis.decoding.recorded_robot import Origin, find_origin
from hexapod_control.analysis.decoding.topic_tables import Table, labels
from hexapod_control.analysis.replay.changed_controller import Variant
from hexapod_control.analysis.replay.recorded_gaits import with_gaits_loaded
from hexapod_control.analysis.replay.stepping import INPUT_TOPICS, ODOMETRY, Rerun
from hexapod_control.analysis.replay.unused_keys import Trace
from hexapod_control.analysis.rosbag.ground_cloud import GROUND_TOPIC
from hexapod_control.analysis.rosbag.provenance import PARAMETERS_TOPIC, SETUP_TOPIC
from hexapod_control.analysis.rosbag.reader import BagReader
from hexapod_control.analysis.rosbag.seen_cloud import SEEN_TOPIC
from hexapod_control.analysis.rosbag.storage import OnProgress
from hexapod_control.control.settings import Settings
from hexapod_control.errors import BagError
from hexapod_control.robot.model import LEG_NAMES
from hexapod_control.signals import Floats

TOLERANCE = 1e-9  # rad
_READING_SHARE = 0.2  # of the whole replay's time
_CONTACT = labels("body.contact", LEG_NAMES)


@dataclass(frozen=True)
class Difference:
    """A joint's command in radians, or a foot's contact as 0 or 1."""

    time_s: float
    name: str
    recorded: float
    replayed: float


@dataclass
class Replay:
    """The comparison. `approximate` says that the bag lacks the controller's exact inputs."""

    ticks: int = 0
    max_command_error_rad: float = 0.0
    approximate: bool = False
    differing_commands: int = 0  # ticks
    differing_contacts: int | None = None  # ticks; None if the bag has no contact decisions
    first_command_difference: Difference | None = None
    worst_command_difference: Difference | None = None
    first_contact_difference: Difference | None = None
    unused_keys: list[str] = field(default_factory=list)  # of the changes
    notes: list[str] = field(default_factory=list)


def replay_bag(
    path: str | Path,
    robot: str | Path | None = None,
    changes: Mapping[str, Any] | None = None,
    namespace: str | None = None,
    on_progress: OnProgress = lambda share: None,
    topics: Mapping[str, str] | None = None,
    gaits: Collection[str] = (),
) -> Replay:
    """Replay with the recorded robot or another, and with `changes` as for `--set`.

    `gaits` names the outside gaits of the run, without which none of them is imported.
    """
    changes = changes or {}
    with BagReader(path, namespace, lambda x: on_progress(x * _READING_SHARE), topics) as bag:
        contents = read_contents(bag, _wanted(bag))
    origin = find_origin(contents, robot)
    if origin.robot is None and origin.notes:
        raise BagError(f"{path}: {origin.notes[0]}")
    reading = contents.tables.get("tick/reading")
    if origin.robot is None or not (
        reading := reading or standard.rebuild_reading(contents, origin.robot)
    ):
        raise BagError(nothing_to_read(bag, contents, "tick/reading or joint_states"))
    if "joint_commands" not in contents.tables:
        raise BagError(nothing_to_read(bag, contents, "joint_commands, to compare with"))
    if "gait" not in changes:
        settings = with_gaits_loaded(contents, origin.settings or Settings(), gaits)
        origin.settings = origin.settings and settings
    variant, trace = Variant.of(origin, origin.robot, changes), Trace(origin.robot)
    result = _compare(contents, reading, variant, trace, on_progress)
    if not result.ticks:
        raise BagError(f"{path} has no tick with both its inputs and its joint_commands")
    result.approximate |= origin.guessed
    result.notes = contents.problems + origin.notes + result.notes + _caveats(origin, variant)
    result.unused_keys = trace.unused_keys(contents, reading, origin, changes)
    result.notes += [
        f"the run never used {key}, or not so that this value matters: with it and without it,"
        " every command and estimate is the same"
        for key in result.unused_keys
    ]
    return result


def _wanted(bag: BagReader) -> Wanted:
    whole = (*INPUT_TOPICS, SETUP_TOPIC, PARAMETERS_TOPIC, GROUND_TOPIC, "joint_commands", "gait")
    wanted = dict.fromkeys((*whole, SEEN_TOPIC), EVERYTHING)
    wanted.update({"tick/state": ("body.contact.", *ODOMETRY), "tick/plan": (), "tick/targets": ()})
    if not bag.topics.keys() >= set(INPUT_TOPICS):
        wanted.update(dict.fromkeys(("joint_states", "mode"), EVERYTHING))
        wanted.update(standard.SENSOR_TOPICS | standard.COMMAND_TOPICS)
    return wanted


def _compare(
    contents: Contents, reading: Table, variant: Variant, trace: Trace, on: OnProgress
) -> Replay:
    rerun, joints = Rerun(contents, reading, variant), variant.robot.joint_names
    commands = np.full((len(reading), len(joints)), np.nan)
    contacts = np.full((len(reading), len(LEG_NAMES)), np.nan)
    inexact = np.zeros(len(reading), bool)
    for step in rerun.steps():
        contacts[step.row], inexact[step.row] = step.state.body.contact, not step.exact
        if variant.changes:
            trace.add(step)
        if step.joints:
            commands[step.row] = step.joints.positions
        on(_READING_SHARE + (1 - _READING_SHARE) * step.row / len(reading))

    result = Replay()
    recorded = contents.tables["joint_commands"].on_ticks(reading, joints)
    compared = np.isfinite(commands - recorded).any(axis=1)
    result.ticks = int(compared.sum())
    result.max_command_error_rad = float(np.nan_to_num(np.abs(commands - recorded)).max())
    result.differing_commands, result.first_command_difference, result.worst_command_difference = (
        _differences(reading.time, joints, recorded, commands)
    )
    if (state := contents.tables.get("tick/state")) and set(_CONTACT) <= set(state.names):
        decided = state.on_ticks(reading, _CONTACT)
        result.differing_contacts, result.first_contact_difference, _ = _differences(
            reading.time, LEG_NAMES, decided, contacts
        )
    result.notes = list(_doubts(contents, rerun, reading.time[inexact & compared]))
    result.approximate = bool(result.notes)
    return result


def _doubts(contents: Contents, rerun: Rerun, doubtful: Floats) -> Iterator[str]:
    """Why the controller may not have had the inputs that it had live."""
    if rerun.lacking:
        yield (
            f"the bag's release did not record {some_of(rerun.lacking)}, so zero stands in and the"
            " replay is approximate"
        )
    if rerun.rebuilt:
        yield (
            f"the bag has no {', '.join(rerun.rebuilt)}, so the inputs were rebuilt from the"
            " standard topics and the replay is approximate"
        )
        if "tick/command" in rerun.rebuilt and not len(standard.velocity_commands(contents).time):
            yield "the bag has no cmd_vel or teleop/cmd_vel, so the replayed robot never walks"
    elif len(doubtful):
        yield (
            f"the replay is approximate from {doubtful[0]:.2f} to {doubtful[-1]:.2f} s: the"
            " recording began after the robot had moved, a message was lost or a node started"
            " again, so the controller's state and its map of the ground may differ"
        )


def _differences(
    time: Floats, names: tuple[str, ...], recorded: Floats, replayed: Floats
) -> tuple[int, Difference | None, Difference | None]:
    """How many ticks differ, and the first and the worst."""
    error = np.nan_to_num(np.abs(replayed - recorded))
    rows = np.flatnonzero(error.max(axis=1) > TOLERANCE)

    def at(row: int) -> Difference:
        column = int(error[row].argmax())
        values = float(recorded[row, column]), float(replayed[row, column])
        return Difference(float(time[row]), names[column], *values)

    if not len(rows):
        return 0, None, None
    return len(rows), at(int(rows[0])), at(int(error.max(axis=1).argmax()))


def _caveats(origin: Origin, variant: Variant) -> list[str]:
    notes = []
    if origin.settings is None:
        settings = variant.settings
        notes.append(
            f"the bag has no settings, so it ran with gait={settings.gait},"
            f" posture={settings.posture} and stance={settings.stance}; change them with --set"
        )
    if origin.version not in (None, __version__):
        notes.append(f"version {origin.version} recorded the bag, and this is {__version__}")
    recorded = origin.recorded_robot
    if variant.changes or (recorded and recorded != variant.robot):
        notes.append(
            "the recorded robot does not react to the new commands: every input is as it was"
            " recorded, so only the first difference is what the robot would have done."
            " `hexapod trial --commands` shows the rest"
        )
    return notes
