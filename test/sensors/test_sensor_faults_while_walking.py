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


@pytest.fixture(scope="module")
def shared(phantomx):
    rig = Rig(World(phantomx), sensors={"imu", "force"})
    rig.stand()
    return rig


@pytest.fixture
def rig(shared):
    """One robot walks through all the tests, each of which must leave it sound."""
    assert walk(shared, 1.5)[-1].targets.posture == PostureMode.VMC
    return shared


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


def test_old_samples_do_not_rock_it_and_the_computer_is_named(rig):
    latch, queue = rig.sensors, []

    def queued(put):
        def put_later(*sample):
            *values, now = sample
            queue.append((now, lambda later: put(*values, later, stamp_s=now)))
            while queue and queue[0][0] <= now - delay:
                queue.pop(0)[1](now)

        return put_later

    latch.put_imu, latch.put_force, tilts = queued(latch.put_imu), queued(latch.put_force), []
    for delay in np.linspace(0.0, 1.5, 180).clip(max=0.4):  # noqa: B007
        rig.step(FORWARD)
        tilts.append(abs(rig.world.truth().rpy[:2]).max())
    assert np.degrees(max(tilts)) < 3
    assert all("computer" in status.message for status in latch.statuses())
    delay = 0.0
    assert walk(rig, 2.5)[-1].targets.posture == PostureMode.VMC and not warnings(rig)
