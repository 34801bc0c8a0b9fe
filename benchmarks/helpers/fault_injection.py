"""The servo-side faults that the fault benchmarks inject into a rig, each with its cure."""

import random
from collections.abc import Callable
from dataclasses import dataclass

from hexapod_control.kinematics.body import BodyKinematics
from hexapod_control.signals import Floats, Mode
from hexapod_control.sim.rig import Rig
from hexapod_control.sim.world import World

Cure = Callable[[], object]


@dataclass(frozen=True)
class Fault:
    """`inject` returns the cure. `expected` is None if the robot should walk on."""

    name: str
    inject: Callable[[Rig, random.Random], Cure]
    expected: Mode | None
    lasts: float  # s
    of_one_leg: bool = False  # so that with `safety.limp_home` the robot may walk on


def _set(target: object, **values: object) -> Cure:
    def give(new: dict[str, object]) -> None:
        for name, value in new.items():
            setattr(target, name, value)

    before = {name: getattr(target, name) for name in values}
    give(values)
    return lambda: give(before)


def _chain(rig: Rig):
    return rig.bench.lines["servos"].emulator.chain


def _line(name: str, **values: float):
    return lambda rig, draw: _set(rig.bench.lines[name], **values)


def _supply(volts: float):
    return lambda rig, draw: _set(_chain(rig), supply=volts)


def _unplug(name: str):
    def inject(rig: Rig, draw: random.Random) -> Cure:
        rig.bench.lines[name].unplug()
        return rig.bench.lines[name].plug

    return inject


def _servo(mishap: str):
    def inject(rig: Rig, draw: random.Random) -> Cure:
        getattr(draw.choice(list(_chain(rig).servos.values())), mishap)()
        return lambda: None

    return inject


def _cut_cable(rig: Rig, draw: random.Random) -> Cure:
    joint = draw.choice(list(_chain(rig).servos))
    _chain(rig).cut_off(joint)
    return lambda: _chain(rig).plug_in(joint)


def _strip(rig: Rig, draw: random.Random) -> Cure:
    joint = draw.choice([name for name in _chain(rig).servos if name.endswith("femur")])
    _chain(rig).strip(joint)
    return lambda: _chain(rig).mend(joint)


def _overheat(rig: Rig, draw: random.Random) -> Cure:
    temperatures = _chain(rig).temperatures
    joint = draw.randrange(len(temperatures))
    before, temperatures[joint] = temperatures[joint], 66.0
    return lambda: temperatures.put(joint, before)


def _jump(rig: Rig, draw: random.Random) -> Cure:
    rig.clock_offset += draw.choice((-1, 1)) * draw.uniform(1, 3600)
    return lambda: None


def _estop(rig: Rig, draw: random.Random) -> Cure:
    rig.servos.request("estop")
    return lambda: None


def _sensor(name: str, fault: str):
    return lambda rig, draw: _set(rig.bench.lines[name].emulator, fault=fault)


SERVO_FAULTS = (
    Fault("one reply in ten lost or corrupt", _line("servos", loss=0.05, corruption=0.05), None, 6),
    Fault("replies 5 ms late and split", _line("servos", delay=0.005, split=0.002), None, 4),
    Fault("replies late at random, 5 ms on average", _line("servos", jitter=0.005), None, 6),
    Fault("no reply for 0.2 s", _line("servos", loss=1.0), None, 0.2),
    Fault("no reply at all", _line("servos", loss=1.0), Mode.FAULT, 1.5),
    Fault("a servo's cable breaks", _cut_cable, Mode.FAULT, 1.5, of_one_leg=True),
    Fault("a servo reaches 66 °C", _overheat, Mode.SITTING, 3, of_one_leg=True),
    Fault("the battery dips to 9 V for 1.5 s", _supply(9.0), None, 1.5),
    Fault("the battery stays at 9.9 V", _supply(9.9), Mode.SITTING, 4),
    Fault("a servo shuts down on overload", _servo("raise_alarm"), Mode.FAULT, 1.5, True),
    Fault("a servo restarts", _servo("restart"), Mode.FAULT, 1.5, True),
    Fault("the servos' USB is unplugged", _unplug("servos"), Mode.FAULT, 1.5),
    Fault("commands stop", lambda rig, draw: _set(rig, controller_hangs=True), Mode.FAULT, 1.5),
    Fault("the clock jumps", _jump, None, 3),
    Fault("estop", _estop, Mode.STOPPED, 1),
)
STRIPPED = Fault("a femur's gears strip", _strip, Mode.FAULT, 8, of_one_leg=True)
SENSOR_FAULTS = (
    *(Fault(f"{name} is unplugged", _unplug(name), None, 3) for name in ("imu", "force0")),
    *(
        Fault(f"{name} is noisy", _line(name, corruption=0.2), None, 3)
        for name in ("imu", "force1")
    ),
    *(
        Fault(f"{name} is {fault}", _sensor(name, fault), None, 3)
        for name in ("imu", "force1")
        for fault in ("silent", "frozen", "stuck")
    ),
)


def free_the_legs(world: World, goals: Floats) -> None:
    """Lift the robot level, put each limp joint where it should be, and set the robot down."""
    truth, body = world.truth(), BodyKinematics(world.robot)
    height = -body.forward(goals)[:, 2].min()
    world.hold_body((*truth.position[:2], height), (0.0, 0.0, truth.rpy[2]))
    world.place_joints(goals)
    world.release_body()


def recover(rig: Rig, step: Callable[[], object]) -> bool:
    """Do as an operator would until the robot is up again. Returns whether that took a hand."""
    helped = False
    for tick in range(12_000):  # long enough for a hot servo to cool
        mode = rig.servos.mode
        if mode.is_up:
            return helped
        if tick % 15 == 14 and mode not in (Mode.RISING, Mode.SITTING):
            granted, reason = rig.servos.request("stand" if mode is Mode.LIMP else "reset")
            if not granted and "folded" in reason:
                free_the_legs(rig.world, rig.step().reading.goals)
                helped = True
        step()
    raise SystemExit(f"stuck in {rig.servos.mode.name}: {rig.servos.reason}")
