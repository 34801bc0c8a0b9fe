"""The simulator's truth, moved into `odom` so that it can be drawn beside the estimate."""

from collections.abc import Mapping
from dataclasses import replace
from math import cos, sin

import numpy as np

from hexapod_control.analysis.decoding.series import Series
from hexapod_control.analysis.recording.simulated_run import ground_heights
from hexapod_control.analysis.rosbag.simulation import Terrain
from hexapod_control.signals import Floats


def world_in_odom(found: Mapping[str, Series]) -> Floats:
    """The pose of the simulator's world that makes both accounts begin at one place and heading."""
    truth, estimate = found["true_pose"], found.get("pose")
    if estimate is None:
        return np.zeros(6)
    start = np.array([max(truth.time[0], estimate.time[0])])
    true, believed = (np.nan_to_num(series.at(start)[0]) for series in (truth, estimate))
    origin = np.array([0.0, 0.0, 0.0, 0.0, 0.0, believed[5] - true[5]])
    origin[:3] = believed[:3] - _moved(true[None], origin)[0, :3]
    return origin


def true_pose_in_odom(found: Mapping[str, Series]) -> Series | None:
    """None for a real robot."""
    if (truth := found.get("true_pose")) is None:
        return None
    return replace(truth, values=_moved(truth.values, world_in_odom(found)))


def true_ground(found: Mapping[str, Series], terrain: Terrain | None) -> Series | None:
    """The height in `odom` of the ground below the body. None if it is unknown, or a board."""
    if terrain is None or "true_pose" not in found or "board" in found:
        return None
    truth = found["true_pose"]
    height = ground_heights(terrain, truth["x"], truth["y"])
    return Series(truth.time, ("z",), height[:, None] + world_in_odom(found)[2], "m")


def _moved(poses: Floats, origin: Floats) -> Floats:
    """`origin` is level, so roll and pitch stay as they are."""
    moved, yaw = poses.copy(), origin[5]
    moved[:, :2] = poses[:, :2] @ np.array([[cos(yaw), sin(yaw)], [-sin(yaw), cos(yaw)]])
    shifted: Floats = moved + origin
    return shifted
