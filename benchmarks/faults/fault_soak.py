"""An hour of simulated walking under random faults: no fall, no joint past its limit, no leak."""

import argparse
import gc
import math
import random
import resource
import sys
from cmath import rect
from collections import Counter
from dataclasses import replace

import numpy as np

from benchmarks.helpers.fault_injection import SENSOR_FAULTS, SERVO_FAULTS, STRIPPED, recover
from hexapod_control.control.loading import load_robot
from hexapod_control.control.settings import Settings
from hexapod_control.robot.model import LEG_NAMES, TICK
from hexapod_control.signals import GAIT_NAMES, Mode
from hexapod_control.sim.rig import Rig
from hexapod_control.sim.world import World

FALLEN = math.radians(30)
CHANGE_OF_LEGS = 0.3  # of the episodes
FIELD_MIDDLE, FIELD_RADIUS = 0.85 + 0j, 0.2  # m
SLOWEST = 5.0  # simulated seconds for each second of walking
WARM_UP = 300.0  # s of walking before memory is first measured


class Soak:
    """Walks a PhantomX at random, and keeps the worst that the simulator's truth shows."""

    def __init__(self, seed: int, uneven: bool, limp_home: bool) -> None:
        robot = load_robot("phantomx")
        robot = replace(robot, safety=replace(robot.safety, limp_home=limp_home))
        self.uneven = uneven
        world = World(robot, f"blocks:{seed}" if uneven else "flat", seed)
        settings = Settings(stance="rough" if uneven else "normal")
        self.rig = Rig(world, settings, ("imu", "force"), seed)
        self.short_handed = 0.0
        self.draw = random.Random(seed)
        self.lower, self.upper = np.array([(j.lower, j.upper) for j in robot.joint_specs]).T
        self.velocity = (0.0, 0.0, 0.0)
        self.walked = self.tilt = self.goal_speed = 0.0
        self.joint_room = self.limp_room = self.goal_room = math.inf
        self.belly_ticks = self.helped = 0
        self.driven = np.zeros(len(self.lower), bool)
        self.faults: Counter[str] = Counter()
        self.surprises: list[str] = []

    def step(self) -> None:
        world, before = self.rig.world, self.rig.world.motors.goal.copy()
        reading = self.rig.step(self.velocity).reading
        mode = reading.mode
        truth, joints, goals = world.truth(), world.joint_positions, world.motors.goal
        self.tilt = max(self.tilt, math.acos(min(truth.rotation[2, 2], 1.0)))
        # No controller can hold a joint whose servo is dead, or help where it lay when it woke.
        rooms = self._rooms(joints)
        driven = self.driven = (world.motors.torque_limit > 0) & (self.driven | (rooms > 0))
        self.joint_room = rooms[driven].min(initial=self.joint_room)
        self.limp_room = rooms[~driven].min(initial=self.limp_room)
        if mode is Mode.WALKING:
            self.walked += TICK
            self.short_handed += TICK * reading.out.any()
            self.belly_ticks += "base_link" in truth.other_contacts
            self.goal_room = self._rooms(goals).min(initial=self.goal_room)
            if self.rig.servos.mode is Mode.WALKING:
                self.goal_speed = max(self.goal_speed, abs(goals - before).max() / TICK)

    def run(self, seconds: float) -> set[Mode]:
        modes = set()
        for _ in range(round(seconds / TICK)):
            self.step()
            modes.add(self.rig.servos.mode)
        return modes - {Mode.STANDING, Mode.WALKING}

    def episode(self) -> None:
        rig, draw = self.rig, self.draw
        self._recover()
        # A leg that is out mostly stays so, and now and then one is left out by choice.
        if draw.random() < CHANGE_OF_LEGS:
            rig.servos.do_without("" if rig.servos.without_leg else draw.choice(LEG_NAMES))
            self._recover()
        gait = "adaptive" if self.uneven else draw.choice(GAIT_NAMES)
        rig.commands.select_gait(gait)
        way = complex(draw.uniform(-0.15, 0.15), draw.uniform(-0.1, 0.1))
        if self.uneven:
            way = self._towards_the_field(way)
        self.velocity = way.real, way.imag, draw.uniform(-0.4, 0.4)
        if self.run(draw.uniform(4, 10)):
            self._surprise(f"{gait}, no fault")
            return
        fault = draw.choice((*SERVO_FAULTS, STRIPPED, *SENSOR_FAULTS))
        self.faults[fault.name] += 1
        cure = fault.inject(rig, draw)
        modes = self.run(fault.lasts)
        cure()
        went_on = fault.of_one_leg and rig.servos.without_leg and not modes
        if not went_on and fault.expected not in (modes or {None}):
            self._surprise(f"{gait}, {fault.name}")
        print(
            f"{self.walked / 60:.1f} min: {gait}, {fault.name}; so far"
            f" {math.degrees(self.tilt):.1f}° of tilt, {self.belly_ticks} ticks on the belly,"
            f" {math.degrees(self.joint_room):.1f}° to a limit",
            file=sys.stderr,
        )

    def _recover(self) -> None:
        """A robot that has been stopped ignores its command until that has been zero."""
        if not self.rig.servos.mode.is_up:
            self.velocity = (0.0, 0.0, 0.0)
        self.helped += recover(self.rig, self.step)

    def _towards_the_field(self, way: complex) -> complex:
        """Turn a velocity in `base_link` towards the middle of the blocks, if they are left."""
        truth = self.rig.world.truth()
        back = (FIELD_MIDDLE - complex(*truth.position[:2])) * rect(1.0, -truth.rpy[2])
        return abs(way) * back / abs(back) if abs(back) > FIELD_RADIUS else way

    def _surprise(self, circumstances: str) -> None:
        self.surprises.append(f"{circumstances}: {self.rig.servos.reason}")
        print(f"unexpected: {self.surprises[-1]}", file=sys.stderr)

    def _rooms(self, joints: np.ndarray) -> np.ndarray:
        return np.minimum(joints - self.lower, self.upper - joints)


def memory() -> tuple[float, int]:
    """Peak resident megabytes, and Python's live blocks."""
    gc.collect()
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024, sys.getallocatedblocks()


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--minutes", type=float, default=60.0, help="of walking")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--uneven", action="store_true", help="on a block field, with adaptive")
    parser.add_argument("--limp-home", action="store_true", help="with safety.limp_home")
    arguments = parser.parse_args()
    soak, marks = Soak(arguments.seed, arguments.uneven, arguments.limp_home), []
    for end in (min(WARM_UP, 30 * arguments.minutes), 60 * arguments.minutes):
        while soak.walked < end:
            soak.episode()
            if soak.rig.world.time > SLOWEST * (soak.walked + 60.0):
                raise SystemExit(f"the robot hardly walks: {soak.rig.servos.reason}")
        marks.append(memory())
    (first_size, first_blocks), (size, blocks) = marks
    rows = {
        "Minutes of walking": f"{soak.walked / 60:.1f}",
        "Of those, with legs out": f"{soak.short_handed / 60:.1f}",
        "Faults": soak.faults.total(),
        "Kinds of fault": len(soak.faults),
        "Unexpected responses": "; ".join(soak.surprises) or "none",
        "Worst tilt": f"{math.degrees(soak.tilt):.1f}°",
        "Ticks with the body on the ground while walking": soak.belly_ticks,
        "Least room between a driven joint and its limit": f"{math.degrees(soak.joint_room):.1f}°",
        "The same, of a goal": f"{math.degrees(soak.goal_room):.1f}°",
        "The same, of a servo without torque": f"{math.degrees(soak.limp_room):.1f}°",
        "Legs that a hand had to free": soak.helped,
        "Fastest goal": f"{soak.goal_speed:.2f} rad/s",
        "Growth of peak memory after the warm-up": f"{size / first_size - 1:.1%}",
        "Growth of Python's live blocks": f"{blocks / first_blocks - 1:.1%}",
    }
    print("| Measure | Result |\n|---|---|", *(f"| {k} | {v} |" for k, v in rows.items()), sep="\n")
    fell = soak.tilt > FALLEN or (soak.belly_ticks and not soak.uneven)  # blocks reach the belly
    return int(bool(fell or soak.joint_room < 0 or size > 1.02 * first_size or soak.surprises))


if __name__ == "__main__":
    sys.exit(main())
