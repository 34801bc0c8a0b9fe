"""Stepping the controller through a bag's ticks as the graph did, missed ticks included."""

import dataclasses
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from hexapod_control.analysis.decoding import standard_topics as standard
from hexapod_control.analysis.decoding.bag_contents import Contents
from hexapod_control.analysis.decoding.tick_signals import Signals, rows_by_stamp
from hexapod_control.analysis.decoding.topic_tables import Table, labels
from hexapod_control.analysis.replay.changed_controller import Variant
from hexapod_control.analysis.rosbag.provenance import (
    PARAMETERS_TOPIC,
    Parameters,
    parse_parameters,
)
from hexapod_control.control.controller import Controller
from hexapod_control.extend.names import gait_number, is_known
from hexapod_control.ground.sighting import Seen
from hexapod_control.robot.model import TICK
from hexapod_control.signals import (
    XYZ,
    Command,
    JointCommand,
    Mode,
    Reading,
    Sensors,
    State,
)

INPUT_TOPICS = ("tick/reading", "tick/sensors", "tick/command")
STAGE_TOPICS = (
    ("tick/sensors", "tick/state"),
    ("tick/command", "tick/plan"),
    ("tick/targets",),
    ("joint_commands",),
)
"""What each stage publishes, in order. Any of it shows that the stage and those before it ran."""

ODOMETRY = (*labels("odometry.pose", (*XYZ, "yaw")), "odometry.pose_variance.x")
"""Of `tick/state`. The variance only grows as the robot moves, so it tells if it ever has."""

_LONGEST_RISE = round(30 / TICK)
_ROUNDING = 1e-12


@dataclass(frozen=True)
class Step:
    """One replayed tick. `exact` says that the controller is in the state that it was in live."""

    row: int  # of the readings
    state: State
    joints: JointCommand | None
    exact: bool


class Rerun:
    """`rebuilt` names the inputs that the bag lacks, which were made from its standard topics.

    `lacking` names the fields of its other inputs that the release which recorded it did not have.
    """

    def __init__(self, contents: Contents, reading: Table, variant: Variant) -> None:
        robot, tables = variant.robot, contents.tables
        sensors = tables.get("tick/sensors") or standard.rebuild_sensors(contents, reading)
        command = tables.get("tick/command") or standard.rebuild_command(
            contents, reading, robot, variant.settings.gait
        )
        self.rebuilt = [topic for topic in INPUT_TOPICS if topic not in tables]
        self._variant, self._seen = variant, contents.seen if robot.sight else {}
        self._stamps: list[int] = reading.stamps.tolist()
        self._readings = Signals(Reading, reading, robot)
        self._sensors = Signals(Sensors, sensors, robot)
        self._commands = Signals(Command, command, robot)
        lacking = self._readings.lacking, self._sensors.lacking, self._commands.lacking
        self.lacking = [
            f"{topic}.{name}"
            for topic, names in zip(INPUT_TOPICS, lacking, strict=True)
            if topic in tables
            for name in names
        ]
        self._stages_run = self._count_stages(contents)
        self._after_loss = self._find_lost_readings(contents, reading)
        state = tables.get("tick/state")
        unknown = np.full((len(reading), len(ODOMETRY)), np.nan)
        self._odometry = state.on_ticks(reading, ODOMETRY) if state else unknown
        self._after_loss |= self._find_restarts()
        self._map_empty_at = contents.ground.empty_at if contents.ground else set()
        self._parameters = self._schedule(contents, reading)

    def steps(self) -> Iterator[Step]:
        """From the first tick of which the bag has every input to the last."""
        whole = [
            r for r, s in enumerate(self._stamps) if s in self._sensors and s in self._commands
        ]
        if not whole:
            return
        controller = Controller(self._variant.robot, self._variant.settings)
        ground = controller.gait.stepper.ground.map
        exact = False
        for row in range(whole[0], whole[-1] + 1):
            stamp, stages = self._stamps[row], self._stages_run[row]
            while self._parameters and self._parameters[-1][0] <= row:
                self._variant.retune(controller, self._parameters.pop()[1])
            reading = self._readings[stamp]
            # An input that the recorder lost is taken to be as it was the tick before.
            if stamp in self._sensors:
                sensors = self._sensors[stamp]
            if stamp in self._commands:
                command = self._command(stamp)
            if row == whole[0]:
                _face(controller, reading, sensors, float(self._odometry[row, 3]))
                if reading.mode not in (Mode.LIMP, Mode.RISING):
                    _stand_up(controller, reading, sensors, command)
            lost = stages > 0 and stamp not in self._sensors
            lost |= stages > 1 and stamp not in self._commands
            lost |= stages > 1 and bool(self._variant.robot.sight) and stamp not in self._seen
            exact &= not lost and row not in self._after_loss
            if not stages:
                continue
            seen = Seen(stamp, self._seen[stamp]) if stamp in self._seen else None
            state, joints = _step(controller, stages, reading, sensors, command, seen)
            # The odometry and the map outlive a limp tick, which restarts everything else.
            if reading.mode == Mode.LIMP and stages == len(STAGE_TOPICS) and not ground.places:
                exact = not self.rebuilt and (exact or self._is_as_recorded(state, row))
            exact &= not (ground.places and stamp in self._map_empty_at)  # a new gait node
            yield Step(row, state, joints, exact)

    def _is_as_recorded(self, state: State, row: int) -> bool:
        """If the odometry agrees, no step was missed that could have left a place on the map."""
        odometry = state.odometry
        ours = np.append(odometry.pose[[0, 1, 2, 5]], odometry.pose_variance[0])
        return bool((abs(ours - self._odometry[row]) < _ROUNDING).all())

    def _find_restarts(self) -> set[int]:
        """The rows at which a new estimator node began its odometry afresh."""
        rows = np.flatnonzero(np.isfinite(self._odometry[:, -1]))
        return set(rows[1:][np.diff(self._odometry[rows, -1]) < 0.0].tolist())

    def _command(self, stamp: int) -> Command:
        command = self._commands[stamp]
        if "gait" in self._variant.changes or not is_known(command.gait):
            command.gait = gait_number(self._variant.settings.gait)
        return command

    def _count_stages(self, contents: Contents) -> list[int]:
        """How far down the chain each tick got. A node that is late or restarting misses some."""
        stages = np.full(len(self._stamps), len(STAGE_TOPICS) if self.rebuilt else 0)
        if not self.rebuilt:
            for count, topics in enumerate(STAGE_TOPICS, 1):
                for table in filter(None, map(contents.tables.get, topics)):
                    stages[np.isin(self._stamps, table.stamps)] = count
        return [int(count) for count in stages]

    def _find_lost_readings(self, contents: Contents, reading: Table) -> set[int]:
        """The rows that follow a tick which the stages ran and the recorder missed."""
        sensors = contents.tables.get("tick/sensors", reading)
        lost = sensors.time[~np.isin(sensors.stamps, reading.stamps)]
        return set(np.searchsorted(reading.time, lost).tolist())

    def _schedule(self, contents: Contents, reading: Table) -> list[tuple[int, Parameters]]:
        """The live changes with the rows at which they apply, the last first."""
        rows, schedule = rows_by_stamp(reading), []
        for _, text in contents.texts[PARAMETERS_TOPIC]:
            if change := parse_parameters(text):
                later = (row for row, stamp in enumerate(self._stamps) if stamp > change.stamp)
                row = rows[change.stamp] if change.stamp in rows else next(later, len(reading))
                schedule.append((row, change))
        return sorted(schedule, key=lambda item: item[0])[::-1]


def _step(
    controller: Controller,
    stages: int,
    reading: Reading,
    sensors: Sensors,
    command: Command,
    seen: Seen | None,
) -> tuple[State, JointCommand | None]:
    if stages == len(STAGE_TOPICS):
        tick = controller.step(reading, sensors, command, seen)
        return tick.state, tick.joints
    state = controller.estimator.step(reading, sensors)
    if stages > 1:
        plan, _ = controller.plan(state, command, seen)
        if stages > 2:
            controller.posture.step(plan)
    return state, None


def _face(controller: Controller, reading: Reading, sensors: Sensors, yaw: float) -> None:
    """Count the heading from where the robot did, in ticks that the recorder missed."""
    if sensors.imu_ok and abs(yaw) > 0.0:
        earlier = dataclasses.replace(sensors, attitude=sensors.attitude - (0.0, 0.0, yaw))
        controller.estimator.step(dataclasses.replace(reading, mode=Mode.LIMP), earlier)


def _stand_up(controller: Controller, reading: Reading, sensors: Sensors, command: Command) -> None:
    """Bring the controller to its feet, for a bag that begins with the robot already up."""
    rising = dataclasses.replace(reading, mode=Mode.RISING)
    still = Command(gait=command.gait)
    for _ in range(_LONGEST_RISE):
        if controller.step(rising, sensors, still).progress.activity.is_up:
            return
