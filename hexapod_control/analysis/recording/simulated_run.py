"""The simulator's own account of a run, from the `sim/*` topics."""

from collections.abc import Iterator

import numpy as np

from hexapod_control.analysis.decoding import standard_topics as standard
from hexapod_control.analysis.decoding.bag_contents import EVERYTHING, Contents
from hexapod_control.analysis.decoding.series import Series
from hexapod_control.analysis.decoding.topic_tables import POSE, labels
from hexapod_control.analysis.rosbag import simulation
from hexapod_control.analysis.rosbag.simulation import Outcome, Terrain
from hexapod_control.robot.model import LEG_NAMES, Robot
from hexapod_control.signals import RPY, XYZ, Floats

WANTED = {
    simulation.TRUTH_TOPIC: tuple(POSE),
    simulation.STATE_TOPIC: EVERYTHING,
    simulation.TERRAIN_TOPIC: EVERYTHING,
    simulation.OUTCOME_TOPIC: EVERYTHING,
}


def true_series(
    contents: Contents, robot: Robot | None, joint_unit: str
) -> Iterator[tuple[str, Series]]:
    """What was really so. A series may be all NaN, if the bag lacks it."""
    if truth := contents.tables.get(simulation.TRUTH_TOPIC):
        yield "true_pose", Series(truth.time, XYZ + RPY, standard.poses(truth), "m, rad")
    if state := contents.tables.get(simulation.STATE_TOPIC):
        for name, prefix, columns, unit in (
            ("true_joints", "joints", robot.joint_names if robot else (), joint_unit),
            ("true_contact", "contact", LEG_NAMES, ""),
            ("board", "board", RPY[:2], "rad"),
        ):
            yield name, Series(state.time, columns, state.pick(labels(prefix, columns)), unit)
        yield "true_margin", Series(state.time, ("margin",), state.pick(["margin"]), "m")


def outcome_of(contents: Contents) -> Outcome | None:
    """The last verdict."""
    messages = reversed(contents.texts[simulation.OUTCOME_TOPIC])
    return next(filter(None, (simulation.parse_outcome(*message) for message in messages)), None)


def terrain_of(contents: Contents) -> Terrain | None:
    """The ground that the run was on."""
    texts = (text for _, text in contents.texts[simulation.TERRAIN_TOPIC])
    return next(filter(None, map(simulation.parse_terrain, texts)), None)


def ground_heights(terrain: Terrain, x: Floats, y: Floats) -> Floats:
    """Of the terrain at some places, all in metres in the simulator's world."""
    height = np.full(x.shape, terrain.floor)
    for slab in terrain.slabs:
        height = np.where(slab.covers(x, y), np.maximum(height, slab.height(x)), height)
    if relief := terrain.relief:
        over = (relief.x[0] <= x) & (x <= relief.x[1]) & (relief.y[0] <= y) & (y <= relief.y[1])
        grid = np.array(relief.heights)
        i, j = (
            np.interp(along[over], ends, (0, lines - 1)).round().astype(int)
            for along, ends, lines in zip((x, y), (relief.x, relief.y), grid.shape, strict=True)
        )
        height[over] = grid[i, j]
    return height
