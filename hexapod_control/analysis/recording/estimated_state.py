"""A stand-in for `tick/state`, worked out from the joints and whatever else a bag has.

It leaves out the estimator's model of the servos, which would take minutes for an hour's bag.
"""

import numpy as np

from hexapod_control.analysis.decoding import standard_topics as standard
from hexapod_control.analysis.decoding.bag_contents import Contents
from hexapod_control.analysis.decoding.rotations import to_world
from hexapod_control.analysis.decoding.standard_topics import VELOCITY
from hexapod_control.analysis.decoding.tick_signals import Signals
from hexapod_control.analysis.decoding.topic_tables import Table, labels
from hexapod_control.analysis.rosbag.storage import OnProgress
from hexapod_control.estimation.by_height import lowest_feet
from hexapod_control.estimation.odometry import LegOdometry
from hexapod_control.kinematics.body import BodyKinematics
from hexapod_control.kinematics.support import stability_margin
from hexapod_control.robot.model import GRAVITY, LEG_NAMES, TICK, Robot
from hexapod_control.signals import RPY, XYZ, Flags, Floats, Sensors

_CONTACT = 0.06  # of the weight
_NAMES = (
    *labels("body.feet", LEG_NAMES, XYZ),
    *labels("support", LEG_NAMES),
    *labels("body.contact", LEG_NAMES),
    "body.height",
    "margin",
    *labels("slipping", LEG_NAMES),
    *labels("odometry.pose", XYZ + RPY),
    *labels("odometry.twist", VELOCITY),
)


def reconstruct_state(contents: Contents, robot: Robot, on_progress: OnProgress) -> Table | None:
    """None if the bag lacks the robot's joints."""
    reading = contents.tables.get("tick/reading") or standard.rebuild_reading(contents, robot)
    if reading is None:
        return None
    reading = _at_most_once_a_tick(reading)
    latched = contents.tables.get("tick/sensors") or standard.rebuild_sensors(contents, reading)
    names = labels("positions", robot.joint_names)
    plausible = (np.abs(reading.pick(names)) < 1e3).all(axis=1)
    if not len(reading := reading.rows(plausible & np.isin(reading.stamps, latched.stamps))):
        return None
    body, feet = BodyKinematics(robot), np.empty((len(reading), 6, 3))
    for row, joints in enumerate(reading.pick(names)):
        feet[row] = body.forward(joints)
    tilts = np.zeros((len(reading), 6))
    tilts[:, 3:5] = np.nan_to_num(latched.on_ticks(reading, ("attitude.roll", "attitude.pitch")))
    level = to_world(tilts, feet)
    support = _support(contents, reading, latched, robot)
    contact = np.where(np.isnan(support), _lowest(feet, level), support > _CONTACT)
    height = -(level[..., 2] * contact).sum(axis=1) / np.maximum(contact.sum(axis=1), 1)
    weights = np.nan_to_num(support, nan=1 / 6) * contact

    sensors, odometry = Signals(Sensors, latched, robot), LegOdometry()
    # Guessed contact would tip the body further at every step, so gravity is taken to be steady.
    lean = 0j if np.isnan(support).all() else None
    stepped = np.empty((len(reading), len(_NAMES) - _NAMES.index("margin")))
    for row, stamp in enumerate(reading.stamps.tolist()):
        placed = feet[row].tolist(), weights[row].tolist()
        moved, slipping = odometry.step(*placed, sensors[stamp], lean)
        margin = stability_margin(level[row, contact[row], :2], (0.0, 0.0))
        stepped[row] = np.concatenate(([margin], slipping, moved.pose, moved.twist[[0, 1, 5]]))
        on_progress(row / len(reading))
    by_legs = latched.on_ticks(reading, ["imu_ok"])[:, 0] != 1
    if lean is not None and by_legs.all():  # nothing measured a roll or a pitch
        stepped[:, -6:-4] = 0.0
    if len(reading) > 1:  # the odometry took every step for one tick
        pace = TICK / max(float(np.median(np.diff(reading.time))), TICK / 2)
        stepped[:, -3:-1] *= pace
        stepped[by_legs, -1] *= pace
    values = np.column_stack((feet.reshape(len(feet), -1), support, contact, height, stepped))
    return Table(_NAMES, values, reading.stamps, reading.time, reading.received)


def _at_most_once_a_tick(reading: Table) -> Table:
    """Another stack may publish many times faster, which would hide slips and cost minutes."""
    period = float(np.median(np.diff(reading.time))) if len(reading) > 1 else TICK
    every = max(round(TICK / period), 1) if period > 0 else 1
    return reading.rows(np.arange(len(reading)) % every == 0)


def _lowest(feet: Floats, level: Floats) -> Flags:
    """The feet nearest the ground, which may lie level or, as on a slope, along the body."""
    heights = np.stack((feet[..., 2], level[..., 2]))
    flatter = np.ptp(np.sort(heights)[..., :3], axis=2).argmin(axis=0)
    return lowest_feet(heights[flatter, np.arange(len(feet))])


def _support(contents: Contents, reading: Table, latched: Table, robot: Robot) -> Floats:
    """Each foot's share of the weight; NaN where nothing measured it."""
    if levels := contents.tables.get("support_levels"):
        return levels.on_ticks(reading, LEG_NAMES)
    forces = latched.on_ticks(reading, labels("forces", LEG_NAMES, "z"))
    measured = latched.on_ticks(reading, labels("forces_ok", LEG_NAMES)) == 1
    return np.where(measured, forces / (robot.mass * GRAVITY), np.nan)
