"""How straight worn robots walk, and how well they know where they are. Each start has another."""

import argparse
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from math import degrees, remainder, tau

import numpy as np

from benchmarks.helpers.batches import completed, in_parallel, table
from hexapod_control.control.loading import load_robot
from hexapod_control.control.settings import Settings
from hexapod_control.signals import Mode
from hexapod_control.sim.physics.wear import WEAR_LEVELS
from hexapod_control.sim.trial import Trial, TrialResult, TrialSpec

UNSEEN = 20_000
"""The first seed that is reported. Tune on those below it."""
BOTH, IMU, NONE = ("imu", "force"), ("imu",), ()
COURSE_PATIENCE = 3.0  # s; on a course any halt is a failure, so there is no need to watch it long


def spec(gait, posture, stance, terrain, sensors, speed, **more) -> TrialSpec:
    """A PhantomX's trial. `SEED` in its terrain changes from start to start."""
    more.setdefault("halt_time", COURSE_PATIENCE)
    settings = Settings(gait, posture, stance)
    return TrialSpec(load_robot("phantomx"), settings, terrain, sensors, speed, **more)


BLOCKS = "rough", "blocks:SEED"
ROWS = {
    "Blocks, open-loop tripod": spec("tripod", "off", *BLOCKS, NONE, 0.125),
    "Blocks, tripod with vmc": spec("tripod", "vmc", *BLOCKS, BOTH, 0.125),
    "Blocks, adaptive with vmc": spec("adaptive", "vmc", *BLOCKS, BOTH, 0.125),
    "Blocks, adaptive, IMU only": spec("adaptive", "level", *BLOCKS, IMU, 0.1),
}
"""The crossings that other benchmarks start from."""
WALKS = {
    "5 m, tripod, servos only": spec("tripod", "off", "normal", "flat", NONE, 0.2, duration=26),
    "5 m, tripod with an IMU": spec("tripod", "level", "normal", "flat", IMU, 0.2, duration=26),
    "Floor, adaptive with vmc": spec("adaptive", "vmc", "normal", "flat", BOTH, 0.26, duration=15),
    "20° slope, adaptive with vmc": spec("adaptive", "vmc", "normal", "slope:20", BOTH, 0.08),
}


@dataclass(frozen=True)
class Start:
    """A trial's own figures, and three that need the whole of its path."""

    result: TrialResult
    veer_deg: float
    odometry_error: float  # the largest on the way, height included, as a share of the distance
    covered: float  # the share of ticks in which each axis was within two stated deviations


def run_start(spec: TrialSpec) -> Start:
    """One trial, with its odometry watched."""
    trial, rows = Trial(spec), []

    def watch(tick) -> None:
        if tick.reading.mode == Mode.WALKING:
            truth, odometry = trial.world.truth(), tick.state.odometry
            rows.append((*truth.position, truth.rpy[2], *odometry.pose, odometry.pose_variance[0]))

    result, data = trial.run(watch), np.array(rows)

    def from_the_start(positions: np.ndarray, yaw: float) -> np.ndarray:
        turn = np.array(((np.cos(yaw), -np.sin(yaw), 0), (np.sin(yaw), np.cos(yaw), 0), (0, 0, 1)))
        return (positions - positions[0]) @ turn

    miss = from_the_start(data[:, :3], data[0, 3]) - from_the_start(data[:, 4:7], data[0, 9])
    return Start(
        result,
        abs(degrees(remainder(data[-1, 3] - data[0, 3], tau))),
        np.linalg.norm(miss, axis=1).max() / result.distance_m,
        (np.abs(miss).max(axis=1) < 2 * np.sqrt(data[:, 10])).mean(),
    )


COLUMNS: dict[str, tuple[Callable[[Start], float], float, str]] = {
    "Worst tilt, median": (lambda start: start.result.max_tilt_deg, 50, "{:.1f}°"),
    "Worst tilt, p95": (lambda start: start.result.max_tilt_deg, 95, "{:.1f}°"),
    "Worst tilt of all": (lambda start: start.result.max_tilt_deg, 100, "{:.1f}°"),
    "Speed, median": (lambda start: start.result.speed_mps, 50, "{:.3f} m/s"),
    "Under three feet, median": (lambda start: start.result.under_three_feet, 50, "{:.1%}"),
    "Veer, median": (lambda start: start.veer_deg, 50, "{:.1f}°"),
    "Veer, p95": (lambda start: start.veer_deg, 95, "{:.1f}°"),
    "Odometry error, median": (lambda start: start.odometry_error, 50, "{:.1%}"),
    "Odometry error, p95": (lambda start: start.odometry_error, 95, "{:.1%}"),
    "Within 2σ, p5": (lambda start: start.covered, 5, "{:.0%}"),
}


def cells(starts: Sequence[Start]) -> list[str]:
    """The starts that were completed, and then `COLUMNS` over all of them."""
    figures = (
        form.format(np.percentile([figure(start) for start in starts], percentile))
        for figure, percentile, form in COLUMNS.values()
    )
    return [completed([start.result for start in starts]), *figures]


def main() -> None:
    """Print the table, a row at a time."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("rows", nargs="*", help="words that pick rows; all rows without any")
    parser.add_argument("--runs", type=int, default=100, help="starts for each row")
    parser.add_argument("--first-seed", type=int, default=UNSEEN)
    parser.add_argument("--wear", choices=WEAR_LEVELS, default="heavy")
    parser.add_argument("--robot", default="phantomx", metavar="NAME_OR_FILE")
    options = parser.parse_args()
    seeds = range(options.first_seed, options.first_seed + options.runs)
    print(table(("Test", "Completed", *COLUMNS), ()))
    for name, row in WALKS.items():
        if not options.rows or any(words in name for words in options.rows):
            chosen = replace(row, robot=load_robot(options.robot), wear=options.wear)
            starts = in_parallel(run_start, [replace(chosen, seed=seed) for seed in seeds], name)
            print(f"| {' | '.join((name, *cells(starts)))} |", flush=True)


if __name__ == "__main__":
    main()
