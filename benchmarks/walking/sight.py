"""Heavily worn robots that see, each beside the same robot blind."""

import argparse
import json
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, replace
from math import radians
from pathlib import Path

import numpy as np

from benchmarks.helpers.batches import table
from hexapod_control.control.controller import Tick
from hexapod_control.control.loading import load_robot
from hexapod_control.control.settings import Settings
from hexapod_control.robot.loading import with_overrides
from hexapod_control.signals import GAIT_NAMES
from hexapod_control.sim.courses.named import make_terrain
from hexapod_control.sim.trial import Trial, TrialSpec

RUN_UP = 0.4  # m more than `ledge` has, to reach top speed in
FREEZES_AFTER = 2.0  # s of walking
REPORTS = "nearest", "mean", "axis"  # of a beam's cone; every gait meets each in turn
WARNINGS = {"dark": "floor is dark", "pitched": "further down", "frozen": "is frozen"}


@dataclass(frozen=True)
class Row:
    title: str
    terrain: str
    robot: str = "phantomx_camera"
    beam_pitch: float | None = None  # degrees, of one range sensor in place of the camera
    fault: str = ""
    blind_as: str = ""  # the row whose blind starts are this one's too


ROWS = {
    "ledge": Row("Ledge, each gait at its top speed, camera", "ledge"),
    "beam": Row("The same, one beam pitched 24°", "ledge", "phantomx", 24, blind_as="ledge"),
    "blocks": Row("Blocks, `adaptive` with `vmc`", "blocks"),
    "dark": Row("The same, a third of the points", "blocks", fault="dark", blind_as="blocks"),
    "pitched": Row("The same, pitched 3° wrong", "blocks", fault="pitched", blind_as="blocks"),
    "frozen": Row("The same, the driver freezes", "blocks", fault="frozen", blind_as="blocks"),
    "freenove": Row("Blocks, Freenove, raw IMU; blind is open-loop", "blocks", "freenove_camera"),
    "stairs": Row("Stairs of 5 cm, up and down", "stairs:5"),
    "gap": Row("Gap of 8 cm", "gap:8"),
}


def spec_of(row: Row, sees: bool, seed: int) -> TrialSpec:
    robot = load_robot(row.robot)
    if row.beam_pitch is not None:
        beam = {"kind": "range", "topic": "cliff", "position": [0.13, 0, 0.03]}
        robot = with_overrides(robot, {"sight.nose": beam | {"rpy_deg": [0, row.beam_pitch, 0]}})
    robot = robot if sees else replace(robot, sight={})
    spec = TrialSpec(robot, Settings("adaptive", "vmc", "rough"), row.terrain, speed=0.15)
    spec = replace(spec, seed=seed, wear="heavy", halt_time=4.0)
    if row.terrain == "ledge":
        ledge = make_terrain(f"ledge:{(0, 20, -20, 10, -10)[seed % 5]}", robot)
        top = replace(ledge.slabs[0], x=(ledge.slabs[0].x[0], ledge.drop + RUN_UP))
        terrain = replace(ledge, slabs=(top,), drop=top.x[1])
        settings = Settings(GAIT_NAMES[seed % len(GAIT_NAMES)])
        return replace(spec, settings=settings, terrain=terrain, speed=robot.gait.max_speed)
    if row.terrain == "blocks":
        spec = replace(spec, terrain=f"blocks:{seed}")
    if not robot.servos.feels_load:
        settings = (
            Settings("adaptive", "auto", "rough") if sees else Settings("tripod", "off", "rough")
        )
        spec = replace(spec, settings=settings, sensors=("raw_imu",))
    return spec


def start(job: tuple[str, bool, int]) -> dict:
    name, sees, seed = job
    row = ROWS[name]
    trial = Trial(spec_of(row, sees, seed))
    world, rig, warnings, furthest, walked = trial.world, trial.rig, set(), -np.inf, 0.0
    for eye in rig.bench.eyes.values():
        eye.returns = 1 / 3 if row.fault == "dark" else 1.0
        if row.beam_pitch is not None:
            eye.reports = REPORTS[seed // len(GAIT_NAMES) % len(REPORTS)]
        eye.rpy[1] += radians(3) * (row.fault == "pitched")

    def watch(tick: Tick) -> None:
        nonlocal furthest, walked
        furthest = max(furthest, world.truth().feet[:, 0].max())
        walked += tick.reading.interval * any(tick.command.velocity)
        warnings.update(s.message for s in rig.eyes.statuses(rig.bench.time) if s.level)
        for eye in rig.bench.eyes.values():
            eye.frozen = row.fault == "frozen" and walked > FREEZES_AFTER

    result, expected = trial.run(watch), WARNINGS.get(row.fault)
    crosses = row.terrain != "ledge"
    return {
        "job": job,
        "outcome": result.outcome,
        "done": result.completed and (not crosses or result.outcome.startswith("crossed")),
        "fell": result.fell,
        "over": not crosses and bool(furthest > world.terrain.drop),
        "speed": result.speed_mps,
        "tilt": max(result.max_roll_deg, result.max_pitch_deg),
        "warned_rightly": {bool(expected) and expected in text for text in warnings}
        == ({True} if expected else set()),
    }


def cells(starts: list[dict], is_watched: bool) -> list[str]:
    def column(key: str) -> list:
        return [each[key] for each in starts]

    tilts = (f"{tilt:.1f}°" for tilt in np.percentile(column("tilt"), (50, 95)))
    counts = (str(sum(column(key))) for key in ("fell", "over"))
    done, speed = f"{sum(column('done'))} of {len(starts)}", f"{np.median(column('speed')):.3f}"
    return [done, *counts, speed, *tilts, str(sum(column("warned_rightly"))) * is_watched]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("rows", nargs="*", default=list(ROWS), help=", ".join(ROWS))
    parser.add_argument("--runs", type=int, default=50)
    parser.add_argument("--first-seed", type=int, default=50000)
    parser.add_argument("--workers", type=int)
    parser.add_argument("--log", type=Path, default=Path("sight.jsonl"), help="is carried on from")
    arguments = parser.parse_args()
    seeds = range(arguments.first_seed, arguments.first_seed + arguments.runs)
    lines = [
        (n, s)
        for name in arguments.rows
        for n, s in ((name, True), (ROWS[name].blind_as or name, False))
    ]
    lines = sorted(set(lines), key=lambda line: (list(ROWS).index(line[0]), not line[1]))
    with arguments.log.open("a+") as log, ProcessPoolExecutor(arguments.workers) as pool:
        log.seek(0)
        known = {tuple(each["job"]): each for each in map(json.loads, log)}
        jobs = [(*line, seed) for seed in seeds for line in lines if (*line, seed) not in known]
        for each in pool.map(start, jobs):
            known[each["job"]] = each
            print(json.dumps(each), file=log, flush=True)
    header = "Done", "Fell", "Foot over", "Speed, m/s", "Tilt, median", "p95", "Warnings right"
    rows = []
    for name, sees in lines:
        # Over a ledge a sensor may rightly say that little comes back, or may not.
        figures = cells(
            [known[name, sees, s] for s in seeds], sees and ROWS[name].terrain != "ledge"
        )
        rows.append([ROWS[name].title if sees else "Blind", *figures])
    print(table(("Test", *header), rows))


if __name__ == "__main__":
    main()
