"""Zoula's (2019) experiments on HAntR: its top speed, and balancing on a tilting board."""

from dataclasses import replace
from math import degrees
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from benchmarks.helpers.batches import table
from benchmarks.helpers.thesis_command import main
from hexapod_control.control.loading import load_robot
from hexapod_control.control.settings import Settings
from hexapod_control.robot.model import Robot, Stance
from hexapod_control.robot.servo_models import AX
from hexapod_control.sim.trial import Trial, TrialSpec, run_trial

# His hexagon of feet: 150 mm out from the body's centre and 150 mm below it.
HIS_STANCE = Stance(reach=0.150 - 0.102, depth=0.150 + 0.0385, lift=0.02)
TIPPING = 5.0  # degrees between the body and the board
SLIDING = 0.1  # m/s, several times the creep of MuJoCo's contacts
HASTES = (1.0, 1.25, 1.5, 2.0)
HIS_BOARDS = {4: (43.5, 3.5), 3: (37.2, 8.4)}  # by joints a leg: degrees held, and counts of error


def top_speed(robot: Robot, haste: float, runs: int) -> float:
    """Flat out with the tripod, with the robot file's speed limits multiplied by `haste`."""
    limits = {name: haste * getattr(robot.gait, name) for name in ("max_speed", "lift_speed")}
    robot = replace(robot, gait=replace(robot.gait, **limits))
    spec = TrialSpec(robot, Settings("tripod", "off"), speed=2.0, duration=6.0)
    results = [run_trial(replace(spec, seed=seed)) for seed in range(runs)]
    return float(np.mean([result.vx_mps * result.completed for result in results]))


def as_he_balanced(robot: Robot, joints: int) -> Robot:
    """The body stays parallel to the board, and moves uphill along it.

    With three joints the first is locked, and the body stops before a foot passes under its hip.
    A standing body moves by at most one `gait.stroke`.
    """
    robot = replace(
        robot,
        stances=robot.stances | {"his": HIS_STANCE},
        posture=replace(robot.posture, max_level=0.0, level_gain=0.0),
        gait=replace(robot.gait, stroke=0.2 if joints == 4 else 0.9 * HIS_STANCE.reach),
    )
    if joints == 4:
        return robot
    name, roll = next(iter(robot.leg.joints.items()))
    locked = robot.leg.joints | {name: replace(roll, lower=-1e-3, upper=1e-3)}
    return replace(robot, leg=replace(robot.leg, joints=locked))


def tilt_board(robot: Robot, stance: str, seed: int) -> tuple[np.ndarray, np.ndarray, str]:
    """Until it gives way: the board's degrees, each leg's femur and tibia error, and the cause."""
    trial = Trial(TrialSpec(robot, Settings("tripod", "level", stance), "board:2", seed=seed))
    rows, errors = [], []

    def watch(tick) -> None:
        truth, angle = trial.world.truth(), -trial.world.data.joint("board_pitch").qpos[0]
        if angle > 0:
            rows.append((degrees(angle), truth.rotation[:, 2], truth.foot_slip.min()))
            error = np.abs(tick.reading.goals - tick.reading.positions) / AX.count
            errors.append(error.reshape(6, -1)[:, -2:].mean(axis=1))

    outcome = trial.run(watch).outcome
    angles, ups, slips = map(np.array, zip(*rows, strict=True))
    apart = np.abs(np.degrees(np.arctan2(-ups[:, 0], ups[:, 2])) - angles)
    for index in range(len(angles)):
        if slips[index] > SLIDING or apart[index] > TIPPING:
            outcome = "slid" if slips[index] > SLIDING else "tipped"
            break
    return angles[:index], np.array(errors[:index]), outcome


def board_table(robot: Robot, runs: int, plot: Path) -> str:
    """The steepest board held, and the servos' errors on the way there."""
    figure = Figure(figsize=(5, 3.5), layout="tight")
    axes = figure.subplots()
    rows = []
    for joints, (his_angle, his_error) in HIS_BOARDS.items():
        found = [tilt_board(as_he_balanced(robot, joints), "his", seed) for seed in range(runs)]
        held = np.mean([angles[-1] for angles, _, _ in found])
        mean = np.mean([errors.mean() for _, errors, _ in found])
        ends = ", ".join(sorted({end for *_, end in found}))
        rows.append((str(joints), "Published", f"{his_angle}°", str(his_error), "slid"))
        rows.append((str(joints), "Simulated", f"{held:.1f}°", f"{mean:.1f}", ends))
        angles, errors, _ = found[0]
        axes.plot(angles, errors.max(axis=1), label=f"{joints} joints")
    axes.set(xlabel="board (°)", ylabel="worst leg's error (counts)", title="HAntR, simulated")
    axes.legend()
    figure.savefig(plot)
    return table(("Joints", "Source", "Steepest board", "Servo error, counts", "Then it"), rows)


def run(runs: int, plots: Path) -> str:
    """Markdown, published beside simulated. He made five runs of each, so no more are made."""
    hantr, runs = load_robot("hantr"), min(runs, 5)
    rows = []
    for robot, published in ((hantr, 0.424), (load_robot("phantomx"), 0.29)):
        speeds = (f"{top_speed(robot, haste, runs):.3f}" for haste in HASTES)
        rows.append((f"`{robot.name}`", str(published), *speeds))
    header = ("Top speed, m/s", "Published", *(f"Limits × {haste:g}" for haste in HASTES))
    return f"{table(header, rows)}\n\n{board_table(hantr, runs, plots / 'zoula_board.png')}"


if __name__ == "__main__":
    main(run, __doc__, runs=2)
