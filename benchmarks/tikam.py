"""Tikam's (2018) experiments: the block field, set-point steps, rocks and a tilting board."""

from dataclasses import replace
from pathlib import Path

import numpy as np
from batches import completed, in_parallel, mean, starts, table
from matplotlib.figure import Figure
from thesis_command import main

from hexapod_control.control.loading import load_robot
from hexapod_control.control.settings import Settings
from hexapod_control.robot.model import TICK
from hexapod_control.sim.rig import Rig
from hexapod_control.sim.trial import TrialResult, TrialSpec
from hexapod_control.sim.world import World

ROBOT = load_robot("phantomx")


def crossing(gait: str, posture: str, sensors: tuple[str, ...], speed: float) -> TrialSpec:
    """His block field, in his rough stance."""
    return TrialSpec(ROBOT, Settings(gait, posture, "rough"), "blocks", sensors, speed)


CROSSINGS = {
    "Open-loop tripod": crossing("tripod", "off", (), 0.125),
    "Tripod, vmc": crossing("tripod", "vmc", ("imu", "force"), 0.125),
    "Adaptive, vmc": crossing("adaptive", "vmc", ("imu", "force"), 0.115),
    "Adaptive, IMU only": crossing("adaptive", "level", ("imu",), 0.07),
}
PUBLISHED = {"Open-loop tripod": "8.4° / 8.9°", "Tripod, vmc": "6.0° / 6.4°"}
STEPS = {"height": (2, 0.045), "roll": (3, 0.15), "pitch": (4, 0.15)}
HOLD = round(3.0 / TICK)


def tilt_cells(results: list[TrialResult]) -> tuple[str, ...]:
    """Crossings; the median and the worst of each start's worst tilt; RMS tilt; speed."""
    worst = [result.max_tilt_deg for result in results]
    return (
        completed(results),
        f"{np.median(worst):.1f}°",
        f"{max(worst):.1f}°",
        f"{mean(results, 'rms_tilt_deg'):.2f}°",
        f"{mean(results, 'speed_mps'):.3f} m/s",
    )


def block_field(runs: int, plot: Path) -> str:
    """Each controller across the field."""
    found = {name: starts(spec, runs) for name, spec in CROSSINGS.items()}
    figure = Figure(figsize=(7, 3.2), layout="tight")
    axes = figure.subplots()
    for place, results in enumerate(found.values()):
        across = place + np.linspace(-0.2, 0.2, runs)
        axes.plot(across, [result.max_tilt_deg for result in results], "o", markersize=4)
    axes.hlines((8.9, 6.4), (-0.35, 0.65), (0.35, 1.35), "black", label="Tikam's real robot")
    axes.set_xticks(range(len(found)), list(found))
    axes.set(ylabel="worst tilt of a crossing (°)", ylim=0, title="Block field, simulated")
    axes.legend()
    figure.savefig(plot)
    header = ("Block field", "Published worst roll / pitch", "Crossed", "Median worst", "Worst")
    rows = [(name, PUBLISHED.get(name, "none"), *tilt_cells(found[name])) for name in found]
    return table((*header, "RMS tilt", "Speed"), rows)


def step_responses(job: tuple[str, int]) -> dict[str, list[tuple[float, float]]]:
    """Rise time from 10% to 90% in s, and the true error in the third second, of each step."""
    posture, seed = job
    rig = Rig(World(ROBOT, seed=seed), Settings("tripod", posture), ("imu", "force"), seed)
    rig.stand()

    def hold(pose: np.ndarray) -> np.ndarray:
        truths = [rig.step(body_pose=pose) and rig.world.truth() for _ in range(HOLD)]
        return np.array([(*truth.position, *truth.rpy) for truth in truths])

    level = np.array((0, 0, ROBOT.stances["normal"].depth, 0, 0, 0))
    found = {name: [] for name in STEPS}
    for name, (axis, size) in STEPS.items():
        for step in (size, -size):
            before = hold(np.zeros(6))[-1, axis]
            path = hold(np.eye(6)[axis] * step)[:, axis]
            settled = path[-HOLD // 3 :].mean()
            part = (path - before) / (settled - before)
            rise = ((part > 0.9).argmax() - (part > 0.1).argmax()) * TICK
            found[name].append((rise, abs(settled - level[axis] - step)))
    return found


def standing(runs: int) -> str:
    """Steps, rocks and the board, with the controller off and on. Each cell is median (worst)."""
    columns = []
    for posture in ("off", "level", "vmc"):
        steps = in_parallel(step_responses, [(posture, seed) for seed in range(runs)], "steps")
        cells = []
        for names, scale, unit in ((["height"], 1000, " mm"), (["roll", "pitch"], 57.3, "°")):
            rises, errors = np.array([s for run in steps for n in names for s in run[n]]).T
            cells.append(f"{rises.max():.2f} s, {spread(errors * scale, unit)}")
        spec = TrialSpec(ROBOT, Settings("tripod", posture, "rough"), "rocks")
        rocks, board = starts(spec, runs), starts(replace(spec, terrain="board"), runs)
        tilts = spread([result.final_tilt_deg for result in rocks], "°")
        cells.append(f"{tilts}, {mean(rocks, 'mean_feet_loaded'):.1f} feet")
        cells.append(spread([result.max_tilt_deg for result in board], "°"))
        columns.append(cells)
    tests = ("Height step of ±45 mm", "Roll and pitch steps of ±0.15 rad", "Rocks", "Board, ±11°")
    published = ("0.9 s, 2 mm", "0.5 s, 0.3°", "0.3°, six feet", "under 4°")
    header = ("Standing", "Published, vmc", "Open loop", "`level`", "`vmc`")
    return table(header, zip(tests, published, *columns, strict=True))


def spread(values, unit: str) -> str:
    """The median, and in brackets the worst."""
    return f"{np.median(values):.2f}{unit} ({max(values):.2f})"


def run(runs: int, plots: Path) -> str:
    """Markdown, published beside simulated."""
    return f"{block_field(runs, plots / 'tikam.png')}\n\n{standing(runs)}"


if __name__ == "__main__":
    main(run, __doc__, runs=20)
