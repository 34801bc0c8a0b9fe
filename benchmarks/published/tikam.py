"""Tikam's (2018) experiments with his gains: walks, set-point steps, rocks and a board."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from benchmarks.helpers.batches import completed, in_parallel, mean, starts, table
from benchmarks.helpers.thesis_command import main
from hexapod_control.control.loading import load_robot
from hexapod_control.control.settings import Settings
from hexapod_control.robot.model import TICK
from hexapod_control.sim.rig import Rig
from hexapod_control.sim.trial import TrialSpec
from hexapod_control.sim.world import World

ROBOT = load_robot("phantomx")
# His Tables 7.1 to 7.3, without our integral term and our rest.
HIS_GAINS = replace(
    ROBOT.posture, height_damping=30.0, tilt_damping=1.5, tilt_integral=0.0, rest_tilt=0.0
)
ROBOT = replace(ROBOT, posture=HIS_GAINS, gait=replace(ROBOT.gait, heading_hold=0.0))


def walk(terrain: str, posture: str, stance: str, **more) -> TrialSpec:
    """His tripod at his speed."""
    sensors = ("imu", "force") if posture == "vmc" else ()
    return TrialSpec(ROBOT, Settings("tripod", posture, stance), terrain, sensors, 0.125, **more)


WALKS = {
    "Flat, open loop": (walk("flat", "off", "normal", duration=10.0), "1.8° / 1.4°"),
    "Flat, `vmc`": (walk("flat", "vmc", "normal", duration=10.0), "1.4° / 1.5°"),
    "Blocks, open loop": (walk("blocks", "off", "rough"), "8.4° / 8.9°"),
    "Blocks, `vmc`": (walk("blocks", "vmc", "rough"), "6.0° / 6.4°"),
}
STEPS = {"height": (2, 0.045), "roll": (3, 0.15), "pitch": (4, 0.15)}
HOLD = round(3.0 / TICK)


def walking(runs: int) -> str:
    """Each start's worst roll and worst pitch; the median, and in brackets the worst."""
    rows = []
    for name, (spec, published) in WALKS.items():
        results = starts(spec, runs)
        keys = "max_roll_deg", "max_pitch_deg"
        angles = (spread([getattr(result, key) for result in results], "°") for key in keys)
        rows.append((name, published, " / ".join(angles), completed(results)))
    return table(("Worst roll / pitch", "Published", "Simulated", "Completed"), rows)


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
    for posture in ("off", "vmc"):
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
    header = ("Standing", "Published, vmc", "Open loop", "`vmc`")
    return table(header, zip(tests, published, *columns, strict=True))


def spread(values, unit: str) -> str:
    """The median, and in brackets the worst."""
    return f"{np.median(values):.2f}{unit} ({max(values):.2f})"


def run(runs: int, plots: Path) -> str:
    """Markdown, published beside simulated."""
    return f"{walking(runs)}\n\n{standing(runs)}"


if __name__ == "__main__":
    main(run, __doc__, runs=20)
