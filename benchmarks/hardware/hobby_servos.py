"""Robots on hobby servos, through their own drivers: speed on the flat."""

import argparse
from dataclasses import replace

from benchmarks.helpers.batches import in_parallel, seeded, table
from hexapod_control.control.loading import load_robot
from hexapod_control.sim.trial import TrialResult, TrialSpec, run_trial

ROBOTS = ("freenove", "makeyourpet")
SPEED = 0.1  # m/s


def results_of(spec: TrialSpec, first: int, runs: int) -> list[TrialResult]:
    """Each seed is another worn robot."""
    specs = seeded(spec, first + runs)[first:]
    return in_parallel(run_trial, specs, f"{spec.robot.name}, {spec.settings.gait}")


def speeds(robots: list[str], first: int, runs: int) -> str:
    """The least and the most of the command that any start reached."""
    rows = []
    for name in robots:
        spec = TrialSpec(load_robot(name), speed=SPEED, duration=10.0)
        cells = []
        for key, changes in (("vx_mps", {}), ("vy_mps", {"speed": 0.0, "sideways": SPEED})):
            results = results_of(replace(spec, **changes), first, runs)
            shares = [getattr(result, key) / SPEED * result.completed for result in results]
            cells += [f"{min(shares):.0%}", f"{max(shares):.0%}"]
        rows.append((f"`{name}`", *cells))
    header = ("Robot", "Least forward", "Most forward", "Least sideways", "Most sideways")
    return table(header, rows)


def main() -> None:
    """Print the table."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--robots", nargs="+", default=list(ROBOTS), help="names or robot files")
    parser.add_argument("--runs", type=int, default=10, help="worn robots of each kind")
    parser.add_argument("--seed", type=int, default=0, help="of the first start")
    arguments = parser.parse_args()
    print(speeds(arguments.robots, arguments.seed, arguments.runs))


if __name__ == "__main__":
    main()
