"""The adaptive gait on block fields with other robots and servos, beside the open-loop tripod."""

import argparse
from dataclasses import replace
from statistics import median

from benchmarks.helpers.batches import completed, in_parallel, table
from benchmarks.helpers.bus_robots import BUS_ROBOTS
from benchmarks.walking.worn import COURSE_PATIENCE, IMU, UNSEEN
from hexapod_control.control.loading import load_robot
from hexapod_control.control.settings import Settings
from hexapod_control.sim.trial import TrialSpec, run_trial

SWITCHES = ("touch", "raw_imu")
ROBOTS = {
    "widowx, XM430": TrialSpec(BUS_ROBOTS["widowx, XM430-W350"], sensors=IMU, speed=0.1),
    "phantomx, STS3215": TrialSpec(BUS_ROBOTS["phantomx, STS3215"], sensors=IMU, speed=0.1),
    "freenove": TrialSpec(load_robot("freenove"), sensors=SWITCHES, speed=0.06),
    "makeyourpet": TrialSpec(load_robot("makeyourpet"), sensors=SWITCHES, speed=0.06),
    "hantr": TrialSpec(load_robot("hantr"), sensors=IMU, speed=0.085),
}


def main() -> None:
    """Print the table, a row at a time. Each start has another field and another worn robot."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("robots", nargs="*", help="words that pick robots; all without any")
    parser.add_argument("--runs", type=int, default=100)
    parser.add_argument("--baseline-runs", type=int, default=20)
    parser.add_argument("--first-seed", type=int, default=UNSEEN)
    options = parser.parse_args()
    print(table(("Robot", "Gait", "Crossed", "Worst tilt, median", "Speed, median"), ()))
    for name, spec in ROBOTS.items():
        if options.robots and not any(words in name for words in options.robots):
            continue
        feeling = replace(spec, settings=Settings("adaptive", "auto", "rough"))
        plain = replace(spec, settings=Settings("tripod", "off", "rough"), sensors=())
        for walk, runs in ((feeling, options.runs), (plain, options.baseline_runs)):
            seeds = range(options.first_seed, options.first_seed + runs)
            starts = [
                replace(walk, seed=seed, terrain=f"blocks:{seed}", halt_time=COURSE_PATIENCE)
                for seed in seeds
            ]
            results = in_parallel(run_trial, starts, name)
            tilt = median(result.max_tilt_deg for result in results)
            speed = median(result.speed_mps for result in results)
            cells = completed(results), f"{tilt:.1f}°", f"{speed:.3f} m/s"
            print(f"| {' | '.join((name, walk.settings.gait, *cells))} |", flush=True)


if __name__ == "__main__":
    main()
