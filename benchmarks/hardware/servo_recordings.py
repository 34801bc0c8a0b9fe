"""The simulated servo on the test stands on which others recorded real ones."""

from collections.abc import Callable
from dataclasses import replace
from math import degrees, pi, radians, sin

import mujoco
import numpy as np

from hexapod_control.control.loading import load_robot
from hexapod_control.robot.loading import with_overrides
from hexapod_control.robot.model import GRAVITY
from hexapod_control.robot.servo_models import AX, find_model
from hexapod_control.sim.emulators.devices import servo_emulator
from hexapod_control.sim.physics.mjcf import STEP
from hexapod_control.sim.physics.wear import Wear, draw_wear
from hexapod_control.sim.world import World

NEW = draw_wear("none", 18, 0)
WORN = replace(NEW, play=np.full(18, radians(0.8)), load_friction=np.full(18, 0.165))
"""The middle of `--wear typical` in the gears, on the recording's own supply."""
JOINT = "lf_coxa"
HORN = 1e-5  # kg m²
AX_STEP, AX_BAR = 497 * AX.count, 0.0046  # rad; kg m²
GOAL_STEPS = 7  # between goals; the recordings have one every 5 to 21 ms


class Stand:
    """One emulated servo as it leaves the factory, with a bar or a pendulum in place of its leg."""

    def __init__(self, model: str, wear: Wear, volts, bar=0.0, mass=0.0, length=0.0) -> None:
        servos = {"driver": find_model(model).family.driver, "model": model}
        robot = with_overrides(load_robot("phantomx"), {"servos": servos})
        self._world = world = World(robot, wear=wear)
        self._moment = mass * GRAVITY * length
        world.model.opt.gravity[:], world.model.jnt_limited[:] = 0.0, False
        for link in ("coxa", "femur", "tibia"):
            body = world.model.body(f"lf_{link}")
            body.mass[:], body.inertia[:] = body.mass * 1e-3, body.inertia * 1e-3
        world.model.joint(JOINT).armature[0] += HORN + bar + mass * length**2
        mujoco.mj_setConst(world.model, world.data)
        world.hold_body((0, 0, 1))
        self._chain = servo_emulator(world, 0).chain
        self._chain.supply = volts
        self._servo, self._sign = self._chain.servos[JOINT], robot.servo_specs[0].sign
        if "acceleration_limit" in self._servo.registers:  # our driver switches it off too
            self._servo["acceleration_limit"] = 0

    def follow(self, goal: Callable[[float], float | None], start: float, seconds: float):
        """The times and angles, from hanging straight down. A goal of None is torque off."""
        world, servo, joint = self._world, self._servo, self._world.data.joint(JOINT)
        world.place_joints(np.append(start, np.zeros(17)))
        times, angles = np.arange(0.0, seconds, STEP), []
        for step, time in enumerate(times):
            if step % GOAL_STEPS == 0:
                self._chain.sense()
                if (angle := goal(time)) is not None:
                    servo["goal"] = servo.centre + round(self._sign * angle / servo.count)
                servo["torque_enable"] = int(angle is not None)
                self._chain.drive()
            angles.append(joint.qpos[0])
            joint.qfrc_applied[0] = -self._moment * sin(angles[-1])
            world.advance(time + STEP)
        return times, np.array(angles)


def step_response(stand: Stand) -> tuple[float, float, float]:
    """Overshoot in counts, milliseconds from 10% to 90%, and top speed in rad/s."""
    times, angles = stand.follow(lambda _: AX_STEP / 2, -AX_STEP / 2, 1.5)
    share, peak = angles / AX_STEP + 0.5, angles.argmax()
    early, middle, late = np.interp((0.1, 0.4, 0.9), share[:peak], times[:peak])
    overshoot = (angles[peak] - angles[-1]) / AX.count
    return overshoot, 1000 * (late - early), 0.5 * AX_STEP / (late - middle)


def drop(stand: Stand, start_deg: float) -> tuple[float, float]:
    """With the torque off: seconds to fall by 60°, and degrees of swing past the bottom."""
    times, angles = stand.follow(lambda _: None, -radians(start_deg), 1.0)
    return times[np.argmax(angles > radians(60 - start_deg))] or np.inf, degrees(angles.max())


def sag(stand: Stand) -> float:
    """The most degrees behind the goal, while lifting to the horizontal in 3 s."""

    def lift(time):
        return pi / 2 * (3 - 2 * time / 3) * (time / 3) ** 2

    times, angles = stand.follow(lift, 0.0, 3.0)
    return degrees((lift(times) - angles).max())


def lag(stand: Stand) -> float:
    """The milliseconds of delay that best explain a sweep of sin(t²) for 6 s."""
    times, angles = stand.follow(lambda time: sin(time**2), 0.0, 6.0)
    misses = [np.mean((np.sin((times - late / 1000) ** 2) - angles) ** 2) for late in range(200)]
    return float(np.argmin(misses))


def ax_12a(wear: Wear) -> dict[str, float]:
    """The recordings do not state their supply, which is taken to be 12 V."""
    overshoot, rise, speed = step_response(Stand("AX-12A", wear, 12.0))
    laden = step_response(Stand("AX-12A", wear, 12.0, bar=AX_BAR))[0]
    return {
        "Overshoot without a load, counts": overshoot,
        "Overshoot with a bar of 0.0046 kg m², counts": laden,
        "From 10% to 90%, ms": rise,
        "Top speed, rad/s": speed,
    }


def pendulum(model: str, wear: Wear, start_deg: float, **rig) -> dict[str, float]:
    """`start_deg` is as far as the real one had lifted its load when it let go."""
    fall, swing = drop(Stand(model, wear, **rig), start_deg)
    return {
        "Torque off: time to fall 60°, s": fall,
        "Torque off: swing past the bottom, °": swing,
        "Sag while lifting, °": sag(Stand(model, wear, **rig)),
        "Lag in a fast sweep, ms": lag(Stand(model, wear, **rig)),
    }


EXPERIMENTS = {
    "AX-12A": ax_12a,
    "STS3250": lambda wear: pendulum("STS3250", wear, 88.0, volts=12.0, mass=1.13, length=0.12),
    "XL330": lambda wear: pendulum("XL330", wear, 37.6, volts=7.2, mass=0.49, length=0.1),
}


def main() -> None:
    """Print the model's columns of the table in docs/benchmarks.md."""
    print("| Servo | Measure | Model, new | Model, worn |\n|---|---|---|---|")
    for servo, experiment in EXPERIMENTS.items():
        new, worn = experiment(NEW), experiment(WORN)
        for measure in new:
            print(f"| {servo} | {measure} | {new[measure]:.3g} | {worn[measure]:.3g} |", flush=True)


if __name__ == "__main__":
    main()
