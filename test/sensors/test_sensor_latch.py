import math

import numpy as np
import pytest
from transforms3d.euler import euler2quat

from hexapod_control.control.loading import load_robot
from hexapod_control.estimation.sensors.latch import SensorLatch
from hexapod_control.robot.model import LEG_NAMES, TICK
from hexapod_control.signals import Mode, Reading
from hexapod_control.status import Level

ROBOT = load_robot("phantomx")
UPRIGHT, NO_RATE, GRAVITY = (0, 0, 0, 1), (0, 0, 0), (0, 0, 9.81)
TRIPOD = np.array([True, False] * 3)


def steps(time):
    return TRIPOD if time % 1.0 < 0.5 else ~TRIPOD


def run(seconds, mode, moving, force, roll=lambda time: 0.0):
    """Feeds sensors that have no noise, and returns every tick's `Sensors`."""
    latch, ticks = SensorLatch(ROBOT, True, True), []
    for time in np.arange(0.0, seconds, TICK):
        airborne = steps(time) & (mode == Mode.WALKING)
        latch.put_imu((roll(time), 0, 0, 1), NO_RATE, GRAVITY, time)
        for i, leg in enumerate(LEG_NAMES):
            latch.put_force(leg, (0, 0, force(i, airborne[i])), time)
        joints = np.full(18, 0.3 * math.sin(math.tau * time) if moving else 0.005 * (time % 1))
        ticks.append(latch.latch(0, time, Reading(mode=mode, positions=joints, airborne=airborne)))
    return ticks, latch


def stepping(leg, airborne):
    return 0.0 if airborne else 7.0


def test_the_newest_samples_are_latched():
    latch = SensorLatch(ROBOT, True, True)
    w, x, y, z = euler2quat(0.1, -0.2, 2.0)
    latch.put_imu(UPRIGHT, NO_RATE, GRAVITY, 0.0)
    latch.put_imu((x, y, z, w), (1, 2, 3), (4, 5, 6), 0.0)
    latch.put_force("lr", (1, 2, 3), 0.0)
    sensors = latch.latch(7, 0.1, Reading(positions=np.zeros(18)))
    assert (sensors.stamp, sensors.imu_ok) == (7, True)
    assert sensors.attitude == pytest.approx((0.1, -0.2, 2.0))
    assert [*sensors.rate, *sensors.acceleration, *sensors.forces[2]] == [1, 2, 3, 4, 5, 6, 1, 2, 3]
    assert sensors.forces_ok.tolist() == [False, False, True, False, False, False]


def test_absent_sensors_are_never_ok_and_have_no_status():
    latch = SensorLatch(ROBOT, False, False)
    latch.put_imu(UPRIGHT, NO_RATE, GRAVITY, 0.0)
    sensors = latch.latch(0, 0.0, Reading())
    assert (sensors.imu_ok, sensors.forces_ok.any(), latch.statuses()) == (False, False, [])


@pytest.mark.parametrize("bad", [math.nan, math.inf, 1e300])
def test_impossible_samples_count_as_silence(bad):
    _, latch = run(0.1, Mode.LIMP, False, stepping)
    latch.put_imu((bad, 0, 0, 1), NO_RATE, GRAVITY, 0.4)
    latch.put_imu(UPRIGHT, (0, bad, 0), GRAVITY, 0.4)
    for leg in LEG_NAMES:
        latch.put_force(leg, (0, 0, bad if leg in ("lf", "rr") else 1.0), 0.4)
    sensors = latch.latch(0, 0.4, Reading(positions=np.zeros(18)))
    assert not sensors.imu_ok
    assert sensors.forces[:, 2].tolist() == [0, 1, 1, 1, 1, 0]
    assert [s.message.partition(";")[0] for s in latch.statuses()] == [
        "imu silent",
        "lf, rr silent",
    ]
    assert "NaN or an impossible number" in latch.statuses()[0].message


def test_a_sensor_that_never_speaks_warns_after_its_time_to_start():
    latch = SensorLatch(ROBOT, True, False)
    for now, level in ((100.0, Level.OK), (102.0, Level.OK), (104.0, Level.WARN)):
        latch.latch(0, now, Reading())
        assert latch.statuses()[0].level == level


@pytest.mark.parametrize(
    ("mode", "moving"), [(Mode.STANDING, False), (Mode.LIMP, True), (Mode.RISING, True)]
)
def test_constant_readings_of_a_robot_at_rest_are_not_stuck(mode, moving):
    ticks, _ = run(10.0, mode, moving, stepping)
    assert all(tick.imu_ok and tick.forces_ok.all() for tick in ticks)


@pytest.mark.parametrize("force", [stepping, lambda leg, airborne: 0.0], ids=["ground", "stand"])
def test_feet_without_noise_are_not_stuck_while_walking(force):
    ticks, _ = run(10.0, Mode.WALKING, True, force, roll=lambda time: 0.01 * math.sin(time))
    assert all(tick.imu_ok and tick.forces_ok.all() for tick in ticks)


def test_an_unloaded_foot_of_a_swaying_robot_is_not_stuck():
    loads = iter(np.linspace(3, 4, 2000))
    ticks, _ = run(5.0, Mode.STANDING, True, lambda leg, _: next(loads) if leg else 0.0)
    assert all(tick.forces_ok.all() for tick in ticks)


@pytest.mark.parametrize("mode", [Mode.STANDING, Mode.WALKING])
def test_an_imu_that_misses_movement_is_stuck_until_it_changes(mode):
    ticks, _ = run(2.1, mode, True, stepping, roll=lambda time: 0.01 * (time > 2.0))
    assert [ticks[round(time / TICK)].imu_ok for time in (0.2, 0.5, 1.9, 2.05)] == [1, 0, 0, 1]


@pytest.mark.parametrize(
    ("mode", "value", "within"),
    [(Mode.WALKING, 7.0, 0.8), (Mode.WALKING, 0.0, 2.7), (Mode.STANDING, 7.0, 0.5)],
)
def test_a_foot_that_misses_its_legs_movement_is_stuck(mode, value, within):
    noise = iter(np.linspace(0, 0.1, 2000))
    ticks, latch = run(
        within, mode, True, lambda leg, up: value if leg == 1 else stepping(leg, up) + next(noise)
    )
    assert ticks[-1].forces_ok.tolist() == [True, False, True, True, True, True]
    assert latch.statuses()[1].message.startswith("lm stuck")


def test_a_noisy_foot_that_loses_its_noise_is_soon_stuck_even_without_load():
    noise = iter(np.linspace(0, 0.1, 60))
    ticks, _ = run(2.5, Mode.WALKING, True, lambda leg, _: 0.0 if leg else next(noise, 0.0))
    assert [tick.forces_ok[0] for tick in (ticks[62], ticks[-1])] == [True, False]
