"""Every wrong mounting of the IMU, and rough ground under a right one, where all must be quiet."""

import argparse
import math
from dataclasses import replace
from itertools import cycle, product

import numpy as np
from tqdm import tqdm

from benchmarks.helpers.batches import table
from hexapod_control.control.loading import load_robot
from hexapod_control.control.settings import Settings
from hexapod_control.robot.model import TICK
from hexapod_control.signals import GAIT_NAMES, Mode
from hexapod_control.sim.rig import Rig
from hexapod_control.sim.world import World

ROBOT = load_robot("phantomx")
SENSORS = (("imu",), ("imu", "force"))
YAWS = (0, 90, 180, -90)
OTHER_FACES = ((0, 0), (90, 0), (-90, 0), (0, 90), (0, -90))
TERRAINS = ("slope:15", "slope:-15", "stairs:4", "blocks:SEED", "rocks", "board", "board:10")


def mounted(degrees: list[int], sensors: tuple, gait: str, seed: int) -> tuple[bool, bool, float]:
    """Whether it was noticed, whether the advice was right, and the worst tilt in degrees."""
    real = replace(ROBOT, imu=replace(ROBOT.imu, mounting=tuple(np.radians(degrees))))
    rig = Rig(World(real, seed=seed), Settings(gait=gait), sensors, seed, robot=ROBOT)
    if not rig.servos.request("stand")[0]:
        return True, str(degrees) in rig.sensors.statuses()[0].message, 0.0
    rig.stand()
    upright = 1.0
    for _ in range(round(10 / TICK)):
        tick = rig.step((0.1, 0, 0))
        upright = min(upright, rig.world.truth().rotation[2, 2])
    advised = str(degrees) in rig.sensors.statuses()[0].message
    dropped = not tick.sensors.imu_ok and rig.servos.mode.is_up
    return dropped, advised, math.degrees(math.acos(upright))


def honest(terrain: str, sensors: tuple, gait: str, seed: int) -> tuple[int, int, float]:
    """Ticks, those without the IMU, and the degrees of heading that were rejected."""
    world = World(ROBOT, terrain.replace("SEED", str(seed)), seed)
    rig = Rig(world, Settings(gait=gait, stance="rough"), sensors, seed)
    rig.stand()
    speed = 0.0 if terrain.startswith(("board", "rocks")) else 0.12
    believed = []
    while len(believed) * TICK < 20 and rig.servos.mode in (Mode.STANDING, Mode.WALKING):
        believed.append(rig.step((speed, 0, 0)).sensors.imu_ok)
    rejected = rig.sensors.statuses()[0].values["false turns rejected"]
    return len(believed), believed.count(False), abs(float(rejected.rstrip("°")))


def main() -> None:
    """Print both tables."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=0, help="of the first start")
    parser.add_argument("--gaits", nargs="+", choices=GAIT_NAMES, default=GAIT_NAMES)
    arguments = parser.parse_args()
    first, setups = arguments.seed, list(product(SENSORS, arguments.gaits))
    others = [[*face, yaw] for face in OTHER_FACES for yaw in YAWS]
    kinds = {
        "A quarter turn": [([180, 0, yaw], *setup) for yaw in (90, -90) for setup in setups],
        "Backwards": [([180, 0, 180], *setup) for setup in setups],
        "Upside down, or on its side": [(m, *setup) for m, setup in zip(others, cycle(setups))],
    }
    rows = []
    for kind, jobs in kinds.items():
        results = [mounted(*job, seed) for seed, job in enumerate(tqdm(jobs, disable=None), first)]
        dropped, advised, tilts = zip(*results, strict=True)
        rows.append(
            (kind, *map(str, (len(jobs), sum(dropped), sum(advised))), f"{max(tilts):.1f}°")
        )
    print(table(("Mounting", "Starts", "Noticed", "Right mounting named", "Worst tilt"), rows))
    rows = []
    for terrain in tqdm(TERRAINS, disable=None):
        results = [honest(terrain, *setup, seed) for seed, setup in enumerate(setups, first)]
        ticks, doubted, rejected = zip(*results, strict=True)
        rows.append((terrain, str(sum(ticks)), str(sum(doubted)), f"{max(rejected):.1f}°"))
    print("", table(("Ground", "Ticks", "IMU doubted", "Most heading rejected"), rows), sep="\n")


if __name__ == "__main__":
    main()
