"""Worn robots on every kind of ground, beside the open-loop tripod. Each start has another."""

import argparse
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import count, islice
from pathlib import Path

import numpy as np

from benchmarks.helpers.batches import table
from benchmarks.walking.worn import BOTH, IMU, NONE, ROWS, UNSEEN, spec
from hexapod_control.control.loading import load_robot
from hexapod_control.errors import DeviceError
from hexapod_control.safety.commands import usable_gaits
from hexapod_control.signals import Mode
from hexapod_control.sim.physics.wear import WEAR_LEVELS
from hexapod_control.sim.rig import Rig
from hexapod_control.sim.trial import Trial, TrialResult, TrialSpec
from hexapod_control.sim.workers.local import open_workers
from hexapod_control.status import Level

BASELINE_STARTS = 10
EDGE_PATIENCE = 12.0  # s of each push at an edge
LOOK_EVERY = 15  # ticks between looks at the diagnostics
PARTS = "servo", "leg", "imu", "force", "foot"  # words in the names of their diagnostics
MEASURED = "voltage", "current", "temperature"  # a reading that is out of range blames nothing
SENSORS = {"all sensors": BOTH, "IMU only": IMU, "servos only": NONE}


@dataclass(frozen=True)
class Row:
    """Seeds in a row go through the `specs` by turns. `wear` overrides the option."""

    specs: Sequence[TrialSpec]
    starts: int = 50
    wear: str | None = None


def open_loop(like: TrialSpec, stance: str | None = None) -> Row:
    """The plain tripod on the same course, at the same command."""
    settings = replace(like.settings, gait="tripod", posture="off")
    settings = replace(settings, stance=stance or settings.stance)
    return Row([replace(like, settings=settings, sensors=NONE)], BASELINE_STARTS)


def make_rows() -> dict[str, Row]:
    """The whole table."""
    tours = {k: spec("adaptive", "auto", "normal", "table", s, None) for k, s in SENSORS.items()}
    ledges = [
        spec("adaptive", "auto", "normal", "ledge", sensors, 0.1, halt_time=EDGE_PATIENCE)
        for sensors in SENSORS.values()
    ]
    foam = spec("adaptive", "off", "normal", "foam", NONE, 0.07)
    rubble = spec("adaptive", "off", "rough", "rubble", NONE, 0.085)
    kerb = spec("adaptive", "vmc", "rough", "kerb:10", BOTH, 0.085)
    gap = spec("adaptive", "vmc", "normal", "gap:8", BOTH, 0.1, halt_time=EDGE_PATIENCE)
    stairs = spec("adaptive", "off", "normal", "stairs:5", NONE, 0.07)
    hantr = replace(ROWS["Blocks, adaptive, IMU only"], robot=load_robot("hantr"))
    walls = [
        spec(gait, "auto", "normal", "wall", sensors, 0.1)
        for sensors in SENSORS.values()
        for gait in usable_gaits(foam.robot)
    ]
    return {
        **{f"Table, adaptive, {name}": Row([tour], 67) for name, tour in tours.items()},
        "Table, open-loop tripod": open_loop(tours["servos only"]),
        "Ledge, adaptive and then any gait": Row(ledges),
        "Ledge, open-loop tripod": open_loop(ledges[0]),
        **{name: Row([crossing]) for name, crossing in ROWS.items()},
        "Foam, adaptive, servos only": Row([foam]),
        "Foam, open-loop tripod": open_loop(foam),
        "Rubble, adaptive, servos only": Row([rubble]),
        "Rubble, open-loop tripod": open_loop(rubble),
        "Kerb of 10 cm, adaptive with vmc": Row([kerb]),
        "Kerb of 10 cm, open-loop tripod": open_loop(kerb),
        "Gap of 8 cm, adaptive with vmc": Row([gap]),
        "Gap of 8 cm, open-loop tripod": open_loop(gap),
        "Stairs, adaptive, servos only": Row([stairs]),
        "Stairs, blind_tread": Row([spec("blind_tread", "off", "normal", "stairs:5", NONE, 0.04)]),
        "Stairs, open-loop tripod": open_loop(stairs, "rough"),
        "HAntR on blocks, adaptive, IMU only, typical wear": Row([hantr], wear="typical"),
        "HAntR on blocks, open-loop tripod, typical wear": replace(
            open_loop(hantr), wear="typical"
        ),
        "Wall, any gait": Row(walls),
    }


@dataclass(frozen=True)
class Start:
    """`result` is None for a robot that would not stand up. No part is broken in any start."""

    spec: TrialSpec
    result: TrialResult | None
    speed: float  # m/s; on a table, along its path
    blame: dict[str, str]  # the first complaint of each kind


def complaints(rig: Rig) -> Iterator[tuple[str, str]]:
    """Whatever says that a part is at fault, or that the robot is in somebody's hands."""
    if rig.servos.mode is Mode.FAULT or "picked up" in rig.servos.reason:
        yield rig.servos.mode.name.lower(), rig.servos.reason
    for status in rig.statuses():
        of_a_part = any(word in status.name for word in PARTS)
        if status.level > Level.OK and of_a_part and not status.name.endswith(MEASURED):
            yield status.name, status.message


def run_start(spec: TrialSpec) -> Start:
    """One trial, with its diagnostics watched."""
    trial, ticks, blame, path = Trial(spec), count(), {}, []

    def look() -> None:
        for kind, message in complaints(trial.rig):
            blame.setdefault(kind, message)
        path.append(complex(*trial.world.data.qpos[:2]))

    try:
        result = trial.run(lambda _: next(ticks) % LOOK_EVERY or look())
    except DeviceError as error:
        return Start(spec, None, 0.0, blame | {"refusal": str(error)})
    look()
    along_its_path = np.abs(np.diff(path)).sum() / result.duration_s
    touring = trial.world.terrain.touring_time
    return Start(spec, result, along_its_path if touring else result.speed_mps, blame)


HEADER = (
    *("Test", "Completed", "Fell", "Tilt, median", "Tilt, p95", "Tilt, worst", "Speed, m/s"),
    *("Blamed a sound part", "Also"),
)


def cells(starts: Sequence[Start]) -> list[str]:
    """Tilts and the median speed are over all starts, whether they ended well or not."""
    results = [start.result for start in starts if start.result]
    tilts = np.percentile([result.max_tilt_deg for result in results] or np.nan, (50, 95, 100))
    also = ""
    if starts[0].spec.terrain == "wall":
        errors = np.percentile([result.odometry_error_m for result in results] or np.nan, (50, 100))
        also = "odometry off by {:.2f} m, at worst {:.2f} m".format(*errors)
    elif starts[0].spec.terrain == "ledge":
        also = f"{sum(r.steps_over_known_edge > 0 for r in results)} stepped over a known edge"
    return [
        f"{sum(result.completed for result in results)} of {len(starts)}",
        str(sum(result.fell for result in results)),
        *(f"{tilt:.1f}°" for tilt in tilts),
        f"{np.median([start.speed for start in starts]):.3f}",
        str(sum(bool(start.blame) for start in starts)),
        also,
    ]


def mishaps(starts: Sequence[Start]) -> Iterator[str]:
    """What went wrong, each with the seeds that show it again."""
    seeds = defaultdict(list)
    for start in starts:
        said = [f"{kind}: {message}" for kind, message in start.blame.items()]
        if start.result and not start.result.completed:
            said.append(start.result.outcome)
        if start.result and start.result.steps_over_known_edge:
            said.append("stepped over a known edge")
        for text in said:
            seeds[text[:100]].append(str(start.spec.seed))
    return (f"{text} ({', '.join(found)})" for text, found in seeds.items())


def seeded(row: Row, options: argparse.Namespace) -> Iterator[TrialSpec]:
    """A row's starts. A row of the tripod's that has few keeps to them."""
    starts = options.runs or row.starts
    if row.starts == BASELINE_STARTS:
        starts = min(starts, BASELINE_STARTS)
    for seed in range(options.first_seed, options.first_seed + starts):
        start = row.specs[seed % len(row.specs)]
        terrain, wear = start.terrain.replace("SEED", str(seed)), row.wear or options.wear
        robot = options.robot if start.robot.name == "phantomx" else start.robot
        yield replace(start, robot=robot, terrain=terrain, seed=seed, wear=wear)


def main() -> None:
    """Print the table a row at a time, and keep it in a file with what went wrong."""
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("rows", nargs="*", help="words that pick rows; all rows without any")
    add("--runs", type=int, help="starts a row (default: 50; 67 on the table, 10 for a baseline)")
    add("--first-seed", type=int, default=UNSEEN)
    add("--workers", type=int, help="processes (default: one a core)")
    add("--wear", choices=WEAR_LEVELS, default="heavy")
    add("--robot", type=load_robot, default="phantomx", help="in place of the PhantomX")
    add("--output", type=Path, default="ground.md", help="rewritten after each row")
    options = parser.parse_args()
    rows = {
        name: list(seeded(row, options))
        for name, row in make_rows().items()
        if not options.rows or any(words.lower() in name.lower() for words in options.rows)
    }
    if not rows or not all(rows.values()):
        parser.error(f"no starts; give --runs from 1 up, and words of: {'; '.join(make_rows())}")
    lines, notes = [table(HEADER, ())], []
    print(lines[0], flush=True)
    with open_workers(options.workers) as workers:
        done = workers.in_order([partial(run_start, s) for specs in rows.values() for s in specs])
        for name, specs in rows.items():
            starts = list(islice(done, len(specs)))
            lines.append(f"| {' | '.join((name, *cells(starts)))} |")
            notes += [f"- {name}: {text}" for text in mishaps(starts)]
            print(lines[-1], flush=True)
            options.output.write_text("\n".join((*lines, "", *notes, "")))


if __name__ == "__main__":
    main()
