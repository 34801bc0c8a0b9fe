"""A robot that pushed at something and got nowhere, as the estimator judges that."""

from collections.abc import Iterator, Mapping

import numpy as np

from hexapod_control.analysis.decoding.series import Series
from hexapod_control.analysis.decoding.spells import spells
from hexapod_control.analysis.recording.finding import Finding, first_times
from hexapod_control.analysis.recording.summary import while_up
from hexapod_control.estimation.by_height import lowest_feet
from hexapod_control.estimation.judge.blockage import Blockage
from hexapod_control.estimation.servo_sense import ServoSense
from hexapod_control.kinematics.body import BodyKinematics
from hexapod_control.robot.model import GRAVITY, TICK, Robot
from hexapod_control.signals import Flags, Floats, Reading
from hexapod_control.status import Level

WHY = "It pushed and got nowhere, as at a wall or a step higher than the gait lifts its feet."
CURE = "Drive round it. To climb a step, use the gait adaptive or the stance rough."
_NEEDED = {"joints", "joint_commands", "velocity"}
_SLOWED, _OVER_TICKS = 0.8, 90  # of the goals' speed
_SURE, _UNSURE = 3.0, 6.0  # s for which it must, and may, have pushed before the judge is sure


def judge_anew(found: Mapping[str, Series], robot: Robot) -> Series | None:
    """`blocked`, for a bag without the estimator's word on it.

    Feeling forces through the servos is slow, so it is done only where the robot was slowed.
    """
    if not (found.keys() >= _NEEDED and robot.servos.feels_load):
        return None
    joints, body = while_up(found["joints"], found), BodyKinematics(robot)
    time: Floats = np.arange(joints.time[0] + TICK / 2, joints.time[-1], TICK)
    read = Series(joints.time, ("time",), joints.time[:, None], "s").at(time)[:, 0]
    angles, goals = joints.at(time), found["joint_commands"].at(read - TICK / 4)
    velocity = found["velocity"].at(time)[:, :2] @ (1, 1j)
    soft = found["soft"].at(time)[:, 0] > 0 if "soft" in found else np.zeros(len(time), bool)
    known = np.isfinite(np.column_stack((angles, goals, velocity))).all(axis=1)
    if not known.any():
        return None
    feet = np.full((len(time), 6, 3), np.nan)
    feet[known] = [body.forward(row) for row in goals[known]]
    blocked, fresh = np.zeros((len(time), 1)), np.ones(angles.shape[1], bool)
    for spell in spells(time, (known & _slowed(feet, np.abs(velocity)))[:, None]):
        servos, judge = ServoSense(robot), Blockage()
        for row in range(spell.first, spell.last + 1):
            reading = Reading(positions=angles[row], fresh=fresh, goals=goals[row], soft=soft[row])
            felt = servos.feel(reading, angles[row], body.jacobians(angles[row]), (0.0, 0.0, 1.0))
            forces = felt.forces / (robot.mass * GRAVITY)
            judge.step(forces, feet[row], complex(velocity[row]))
            blocked[row] = judge.blocked
    return Series(time, ("blocked",), blocked, "")


def blocked_findings(blocked: Series | None) -> Iterator[Finding]:
    """One for all the times."""
    if blocked is None or not (pushes := spells(blocked.time, blocked.values > 0)):
        return
    times = first_times([max(push.start - _SURE, blocked.time[0]) for push in pushes])
    yield Finding(
        "blocked",
        Level.WARN,
        f"Blocked from {times[0]:.2f} s: the robot pushed for {pushes[0].end - times[0]:.0f} s and"
        " got nowhere. Its feet slid, which odometry may have taken for walking.",
        times,
        spans=tuple((push.start - _UNSURE, push.end) for push in pushes),
        brief="the robot was blocked",
        why=WHY,
        cure=CURE,
    )


def _slowed(goals: Floats, speed: Floats) -> Flags:
    """Where the body was slower than the goals of its lowest feet, for seconds on end."""
    standing = lowest_feet(np.nan_to_num(goals[..., 2]))
    moves = np.diff(goals[..., :2], axis=0, prepend=goals[:1, :, :2]) * standing[..., None]
    wanted = np.linalg.norm(moves.sum(axis=1), axis=1) / standing.sum(axis=1) / TICK
    lost = np.nan_to_num(_SLOWED * wanted - speed)
    slowed: Flags = np.convolve(lost, np.ones(_OVER_TICKS))[_OVER_TICKS // 2 :][: len(speed)] > 0
    return slowed
