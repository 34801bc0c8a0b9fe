"""How well the client's calls hit their marks on worn simulated robots, and what they cost."""

import argparse
import math
import runpy
import time
from pathlib import Path
from statistics import median

from hexapod_control import Hexapod

SQUARE = Path(__file__).parents[2] / "examples" / "square.py"
FOOT = 0.28, 0.12, 0.04


def run(sensors: str, seed: int) -> tuple[float, float, float]:
    """The square's gap and a foot's miss, both true and in mm; and the speed over real time."""
    with Hexapod.simulate(sensors=sensors, seed=seed) as robot:
        world, began = robot.simulation.world, time.process_time()
        robot.stand()
        robot.set_speed(robot.model.gait.max_speed / 2)
        start = world.truth().position
        runpy.run_path(str(SQUARE))["walk_a_square"](robot)
        gap = math.dist(world.truth().position[:2], start[:2])
        robot.move_foot("lf", FOOT)
        truth = world.truth()
        x, y, _ = (truth.feet[0] - truth.position) @ truth.rotation
        miss = math.dist((x, y, truth.feet[0, 2]), FOOT)
        return 1000 * gap, 1000 * miss, world.time / (time.process_time() - began)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=6, help="seeds for each set of sensors")
    runs = parser.parse_args().runs
    print("| Sensors | Square's gap, mm | Foot's miss, mm | Times real time |\n|---|---|---|---|")
    for sensors in ("all", "imu", "none"):
        gaps, misses, speeds = zip(*(run(sensors, seed) for seed in range(runs)), strict=True)
        spreads = (f"{median(values):.0f} (worst {max(values):.0f})" for values in (gaps, misses))
        print(f"| {sensors} | {' | '.join(spreads)} | {median(speeds):.0f} |", flush=True)


if __name__ == "__main__":
    main()
