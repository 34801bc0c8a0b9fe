"""Simulated seconds from each fault of a sensor or a command to the robot's response.

A PhantomX walks with the tripod at 0.08 m/s. Each fault is injected at several moments of the
stride, and the slowest response is printed.
"""

import math

from hexapod_control.control.loading import load_robot
from hexapod_control.signals import Mode, PostureMode
from hexapod_control.sim.rig import Rig
from hexapod_control.sim.world import World

FORWARD = (0.08, 0.0, 0.0)
MOMENTS = 6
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
    zero = seconds_until(rig, lambda tick: not tick.command.velocity.any(), None)
    return zero, zero + seconds_until(rig, lambda tick: tick.reading.mode == Mode.STANDING, None)


FAULTS = {
    "IMU silent": fault("imu", "silent"),
    "IMU stuck": fault("imu", "stuck"),
    "IMU unplugged": replugged("imu"),
    "DAQ silent": fault("force0", "silent"),
    "DAQ repeats a frame": fault("force0", "frozen"),
    "DAQ stuck, counter running": fault("force0", "stuck"),
    "DAQs unplugged and swapped": replugged("force0", "force1"),
    "Commands silent (zero; standing)": silent_commands,
}

if __name__ == "__main__":
    print("| Fault | Response (s) | Recovery (s) |\n|---|---|---|")
    for name, measure in FAULTS.items():
        responses, recoveries = zip(*(measure(walking(n)) for n in range(MOMENTS)), strict=True)
        print(f"| {name} | {max(responses):.2f} | {max(recoveries):.2f} |", flush=True)
