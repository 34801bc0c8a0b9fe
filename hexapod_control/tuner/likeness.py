"""A real robot's servos, measured by making a simulated twin move as it did.

The twin is sent the recorded goals on a flat floor, and its servos are adjusted until its joints
follow the recorded ones. The estimator's own figures for the servos serve its sense of touch, but
are too biased to build a robot from.
"""

from collections.abc import Sequence
from dataclasses import astuple, replace
from itertools import groupby
from math import degrees, radians
from pathlib import Path

import numpy as np

from hexapod_control.analysis.decoding.bag_contents import (
    EVERYTHING,
    nothing_to_read,
    read_contents,
)
from hexapod_control.analysis.decoding.tick_signals import Signals
from hexapod_control.analysis.decoding.topic_tables import labels
from hexapod_control.analysis.rosbag.reader import BagReader
from hexapod_control.analysis.rosbag.storage import OnProgress
from hexapod_control.errors import BagError
from hexapod_control.kinematics.body import BodyKinematics
from hexapod_control.robot.model import TICK, Robot
from hexapod_control.signals import Floats, Mode, Reading
from hexapod_control.sim.physics.wear import Wear, draw_wear
from hexapod_control.sim.rig import Rig
from hexapod_control.sim.world import World
from hexapod_control.tuner.population import Likeness

_FEWEST_TICKS, _MOST_TICKS = round(3 / TICK), round(8 / TICK)
_SETTLING_TICKS = 15  # in which the twin, set down at rest, falls into step
_LOOK_BACK = 0.012  # s; about the age of the oldest reading
_STANDING_WEIGHT = 0.3  # a standing leg's joints also show horn errors and slip, which are unknown
_ROUNDS = 4
# The fit is of the logarithms of a `Likeness`. For each: the step that shows its effect above the
# chatter of the contacts, and how far from the average robot it may be expected to lie.
_STEPS, _DOUBTS = np.array((0.15, 0.35, 0.05)), np.array((1.0, 1.0, 0.15))
_LONGEST_MOVE = 0.55  # in one round; all rounds together stay within the simulator's ranges
_ALIKE = 20  # neighbouring errors that count as one
_WORST_MISS = radians(1.5)  # rms; on a floor a twin comes within half of this


def measure_likeness(
    bag: str | Path,
    robot: Robot,
    payload: float = 0.0,
    namespace: str | None = None,
    on_progress: OnProgress = lambda share: None,
) -> Likeness:
    """From a recorded walk on a flat floor. Raises `BagError` if the bag has no such walk."""
    readings = _longest_walk(bag, robot, namespace)
    twin, logs = _Twin(robot, payload, readings), np.zeros(len(_STEPS))
    for done in range(_ROUNDS):
        on_progress(done / _ROUNDS)
        # Gauss-Newton, with slopes from steps to both sides.
        pairs = np.array([[twin.errors(logs + s), twin.errors(logs - s)] for s in np.diag(_STEPS)])
        pairs = (pairs * twin.weights).reshape(len(_STEPS), 2, -1)
        slopes, errors = (
            (pairs[:, 0] - pairs[:, 1]) / (2 * _STEPS[:, None]),
            pairs.mean(axis=(0, 1)),
        )
        trust = _ALIKE * errors.var() / _DOUBTS**2
        move = np.linalg.solve(slopes @ slopes.T + np.diag(trust), -slopes @ errors - trust * logs)
        logs += move.clip(-_LONGEST_MOVE, _LONGEST_MOVE)
    if (miss := float(np.sqrt(np.mean(twin.errors(logs) ** 2)))) > _WORST_MISS:
        raise BagError(
            f"no simulated {robot.name} moves as in {bag}: its joints stay {degrees(miss):.1f}°"
            " off; record a walk on a flat floor, and check --robot and --payload"
        )
    return Likeness(*np.exp(logs).round(2).tolist())


def _longest_walk(path: str | Path, robot: Robot, namespace: str | None) -> list[Reading]:
    if not robot.servos.feels_load:
        raise BagError(f"the servos of {robot.name} report no positions; leave out --from-bag")
    with BagReader(path, namespace) as bag:
        contents = read_contents(bag, {"tick/reading": EVERYTHING})
    if not (table := contents.tables.get("tick/reading")):
        raise BagError(nothing_to_read(bag, contents, "tick/reading"))
    recorded = {name for name in table.names if name.startswith("positions.")}
    if recorded != set(labels("positions", robot.joint_names)):
        raise BagError(f"{path} has other joints than {robot.name}; give --robot the one recorded")
    signals, stamps = Signals(Reading, table, robot), table.stamps.tolist()
    mode, soft = table.pick(("mode", "soft")).T
    unbroken = np.diff(table.time, prepend=-np.inf) < 1.5 * TICK
    usable = ((mode == Mode.WALKING) & (soft != 1) & unbroken).tolist()
    runs = (list(rows) for good, rows in groupby(range(len(usable)), usable.__getitem__) if good)
    rows = max(runs, key=len, default=[])
    if len(rows) < _FEWEST_TICKS:
        raise BagError(
            f"{path} has only {len(rows) * TICK:.1f} s of unbroken walking with the usual"
            " compliance; record ten seconds of the tripod gait on a flat floor"
        )
    return [signals[stamps[row]] for row in rows[:_MOST_TICKS]]


class _Twin:
    """`errors` and `weights` have a row for each tick after settling, and a column a joint."""

    def __init__(self, robot: Robot, payload: float, readings: Sequence[Reading]) -> None:
        self._robot, self._payload, self._readings = robot, payload, readings
        self._wear = _average_wear(len(robot.joint_names))
        judged = readings[1 + _SETTLING_TICKS :]
        self._recorded = np.array([reading.positions for reading in judged])
        self._fresh = np.array([reading.fresh for reading in judged])
        airborne = np.array([r.airborne for r in judged]).repeat(len(robot.leg.joints), axis=1)
        self.weights: Floats = np.where(airborne, 1.0, _STANDING_WEIGHT)

    def errors(self, logs: Floats) -> Floats:
        """The twin's joints less the recorded ones, in radians."""
        world, rows = self._standing(Likeness(*np.exp(logs))), []
        now = world.time
        for reading in self._readings[1:]:
            now += reading.interval or TICK
            world.advance(now - (reading.goal_age or 0.75 * TICK))
            world.motors.goal[:] = reading.goals
            world.advance(now - _LOOK_BACK)
            earlier = world.joint_positions
            world.advance(now)
            rows.append((world.joint_positions, world.joint_positions - earlier))
        positions, moves = np.array(rows[_SETTLING_TICKS:]).transpose(1, 0, 2)
        errors, moves = (positions - self._recorded) * self._fresh, moves * self._fresh
        # Each servo's readings have an age of their own, which shows as an error along its motion.
        weighted = moves * self.weights**2
        ages = (errors * weighted).sum(axis=0) / ((moves * weighted).sum(axis=0) + 1e-12)
        unexplained: Floats = errors - ages * moves
        return unexplained

    def _standing(self, like: Likeness) -> World:
        robot, first = self._robot, self._readings[0]
        stiffness, friction, power = astuple(like)
        wear = replace(self._wear, supply=self._wear.supply * power)
        world = World(robot, "flat", 0, self._payload, friction, stiffness, wear=wear)
        Rig(world).step()  # the driver sets each servo's loop, as it did on the robot
        lowest = float(BodyKinematics(robot).forward(first.positions)[:, 2].min())
        world.hold_body((0.0, 0.0, robot.leg.foot_radius - lowest))
        world.place_joints(first.positions)
        world.release_body()
        world.motors.goal[:], world.motors.torque_limit[:] = first.goals, 1.0
        return world


def _average_wear(servos: int) -> Wear:
    """The middle of `typical`, with all servos alike."""
    draws = [draw_wear("typical", servos, seed) for seed in range(100)]

    def mean(name: str) -> float:
        return float(np.mean([getattr(draw, name) for draw in draws]))

    return replace(
        draw_wear("none", servos, 0),
        play=np.full(servos, mean("play")),
        load_friction=np.full(servos, mean("load_friction")),
        flex=np.full(6, mean("flex")),
        supply=mean("supply"),
        supply_sag=mean("supply_sag"),
        grip=mean("grip"),
    )
