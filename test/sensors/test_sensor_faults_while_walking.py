import numpy as np
import pytest

pytest.importorskip("mujoco")

from hexapod_control.devices.operator.gamepad import Gamepad
from hexapod_control.robot.model import TICK
from hexapod_control.signals import Mode, PostureMode
from hexapod_control.sim.rig import Rig
from hexapod_control.sim.world import World
from hexapod_control.status import Level

FORWARD = (0.08, 0.0, 0.0)


def walk(rig, seconds, velocity=FORWARD):
    return [rig.step(velocity) for _ in range(round(seconds / TICK))]


def warnings(rig):
    return {status.name for status in rig.statuses() if status.level != Level.OK}


@pytest.fixture
def rig(phantomx):
    rig = Rig(World(phantomx), sensors={"imu", "force"})
    rig.stand()
    assert walk(rig, 1.5)[-1].targets.posture == PostureMode.VMC
    return rig


def test_the_tared_feet_carry_the_robots_weight_and_nothing_seems_stuck(rig, phantomx):
    ticks = walk(rig, 3.0) + walk(rig, 4.0, (0, 0, 0))
    assert all(tick.sensors.imu_ok and tick.sensors.forces_ok.all() for tick in ticks)
    assert ticks[-1].sensors.forces == pytest.approx(rig.world.foot_forces(), abs=0.2)
    assert not warnings(rig)


@pytest.mark.parametrize(
    ("line", "fault", "within", "left", "row"),
    [
        ("imu", "silent", 0.35, PostureMode.OFF, "imu"),
        ("imu", "stuck", 0.6, PostureMode.OFF, "imu"),
        ("force0", "frozen", 0.35, PostureMode.LEVEL, "foot forces"),
        ("force1", "stuck", 0.7, PostureMode.LEVEL, "foot forces"),
    ],
)
def test_a_failed_sensor_falls_back_smoothly_and_recovers(rig, line, fault, within, left, row):
    usual = walk(rig, 1.5)
    emulator = rig.bench.lines[line].emulator
    emulator.fault = fault
    ticks = walk(rig, within)
    assert row in warnings(rig)
    ticks += walk(rig, 1.5)
    assert ticks[-1].targets.posture == left
    emulator.fault = None
    ticks += walk(rig, 3.0)
    assert (ticks[-1].targets.posture, warnings(rig)) == (PostureMode.VMC, set())
    assert all(tick.reading.mode == Mode.WALKING for tick in ticks)
    assert largest_stride(ticks) < 1.3 * largest_stride(usual)


def largest_stride(ticks):
    return np.abs(np.diff([tick.targets.feet for tick in ticks], axis=0)).max()


def test_the_robot_stops_when_the_pad_drops_out(rig, phantomx):
    pad = Gamepad(phantomx)
    pad.update([0] * 6, [0] * 15, "tripod")
    for _ in range(30):
        intent = pad.update([0, -1, 0, 0, 0, 0], [int(i == 9) for i in range(15)], "tripod")
        rig.commands.put_velocity(*intent.velocity, rig.bench.time, pad=True)
        tick = rig.step(FORWARD)
    assert tick.plan.velocity[0] < 0
    assert not walk(rig, 0.4, None)[-1].command.velocity.any()
    assert walk(rig, 1.5, None)[-1].reading.mode == Mode.STANDING
