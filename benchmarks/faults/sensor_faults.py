"""Simulated seconds from each fault of a sensor or a command to the robot's response.

A PhantomX walks with the tripod at 0.08 m/s. Each fault is injected at several moments of the
stride, and the slowest response is printed.
"""

import argparse
import math
from itertools import accumulate

from hexapod_control.control.loading import load_robot
from hexapod_control.signals import Mode, PostureMode
from hexapod_control.sim.rig import Rig
from hexapod_control.sim.world import World

FORWARD = (0.08, 0.0, 0.0)
PATIENCE = 10.0


def walking(seed):
    rig = Rig(World(load_robot("phantomx"), seed=seed), sensors={"imu", "force"}, seed=seed)
    rig.stand()
    for _ in range(60 + 5 * seed):
        rig.step(FORWARD)
    return rig


def seconds_until(rig, happened, velocity=FORWARD):
    began = rig.bench.time
    while rig.bench.time - began < PATIENCE:
        if happened(rig.step(velocity)):
            return rig.bench.time - began
    return math.inf


def fallen_back(tick):
    return tick.targets.posture != PostureMode.VMC


def recovered(tick):
    return not fallen_back(tick)


def fault(line, kind):
    def measure(rig):
        emulator = rig.bench.lines[line].emulator
        emulator.fault = kind
        response = seconds_until(rig, fallen_back)
        for _ in range(60):
            rig.step(FORWARD)
        emulator.fault = None
        return response, seconds_until(rig, recovered)

    return measure


def replugged(*names):
    def measure(rig):
        lines = [rig.bench.lines[name] for name in names]
        for line in lines:
            line.unplug()
        response = seconds_until(rig, fallen_back)
        for name, line in zip(names, reversed(lines), strict=True):
            rig.bench.lines[name] = line
            line.emulator.power_cycle()
            line.plug()
        return response, seconds_until(rig, recovered)

    return measure


def silent_commands(rig):
    """Seconds until the command is zero, the body has all but stopped, and every foot is down."""
    signs = (
        lambda tick: not tick.command.velocity.any(),
        lambda _: abs(rig.world.truth().velocity[0]) < 0.1 * FORWARD[0],
        lambda tick: tick.reading.mode == Mode.STANDING,
    )
    return list(accumulate(seconds_until(rig, sign, None) for sign in signs))


FAULTS = {
    "IMU silent": fault("imu", "silent"),
    "IMU stuck": fault("imu", "stuck"),
    "IMU unplugged": replugged("imu"),
    "DAQ silent": fault("force0", "silent"),
    "DAQ repeats a frame": fault("force0", "frozen"),
    "DAQ stuck, counter running": fault("force0", "stuck"),
    "DAQs unplugged and swapped": replugged("force0", "force1"),
}


def slowest(measure, runs):
    found = [measure(walking(seed)) for seed in range(runs)]
    return " | ".join(f"{max(column):.2f} s" for column in zip(*found, strict=True))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=6, help="worn robots for each fault")
    runs = parser.parse_args().runs
    print("| Fault | Falls back after | Returns after the cure |\n|---|---|---|")
    for name, measure in FAULTS.items():
        print(f"| {name} | {slowest(measure, runs)} |", flush=True)
    print("\n| Fault | Command is zero | Body has stopped | Standing |\n|---|---|---|---|")
    print(f"| Commands go silent | {slowest(silent_commands, runs)} |")


if __name__ == "__main__":
    main()
