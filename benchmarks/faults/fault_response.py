"""How soon a simulated PhantomX, walking at 0.1 m/s, responds to each servo-side fault."""

import argparse
import math
import random

from benchmarks.helpers.fault_injection import SERVO_FAULTS, STRIPPED, Cure, Fault, recover
from hexapod_control.control.loading import load_robot
from hexapod_control.robot.model import TICK
from hexapod_control.signals import Mode
from hexapod_control.sim.rig import Rig
from hexapod_control.sim.world import World

FORWARD = (0.1, 0.0, 0.0)


def hold(roll: float):
    def inject(rig: Rig, draw: random.Random) -> Cure:
        x, y, z = rig.world.truth().position
        rig.world.hold_body((x, y, z + 0.3), (roll, 0, 0))
        return lambda: None

    return inject


HANDLING = (
    Fault("picked up", hold(0.0), Mode.STOPPED, 2),
    Fault("tipped to 70°", hold(math.radians(70)), Mode.STOPPED, 2),
)


def respond(rig: Rig, fault: Fault, draw: random.Random) -> tuple[Mode, float, float, float]:
    """The mode that it ended up in, the seconds to it, the longest tick, and the worst tilt."""
    recover(rig, rig.step)
    for _ in range(draw.randrange(75, 105)):
        rig.step(FORWARD)
    began, cure = rig.bench.time, fault.inject(rig, draw)
    mode, delay, longest, tilt = rig.servos.mode, 0.0, 0.0, 0.0
    while (start := rig.bench.time) - began < fault.lasts:
        rig.step(FORWARD)
        if mode.is_up:  # a robot that catches itself stands for a moment before its fault
            mode, delay = rig.servos.mode, start - began
            longest = max(longest, rig.bench.time - start)
        tilt = max(tilt, math.acos(min(rig.world.truth().rotation[2, 2], 1.0)))
    cure()
    return mode, delay, longest, math.degrees(tilt)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=10, help="worn robots for each fault")
    arguments = parser.parse_args()
    robot, draw = load_robot("phantomx"), random.Random(0)
    print("| Fault | Mode afterwards | Time to that mode | Longest tick | Worst tilt |")
    print("|---" * 5 + "|")
    for fault in (*SERVO_FAULTS, STRIPPED, *HANDLING):
        runs = []
        for seed in range(arguments.runs):
            rig = Rig(World(robot, seed=seed), sensors=("imu", "force"), seed=seed)
            runs.append(respond(rig, fault, draw))
        modes, delays, longest, tilts = zip(*runs, strict=True)
        after = "" if fault.expected is None else f"{max(delays):.2f} s"
        print(
            f"| {fault.name} | {', '.join(sorted({mode.name.lower() for mode in modes}))} |"
            f" {after} | {max(*longest, TICK) * 1000:.0f} ms | {max(tilts):.1f}° |",
            flush=True,
        )


if __name__ == "__main__":
    main()
