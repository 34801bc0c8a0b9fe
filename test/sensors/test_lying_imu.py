"""An IMU that speaks, and says what is not so."""

import math
import re
from dataclasses import replace

import numpy as np
import pytest
from transforms3d.euler import euler2mat, euler2quat

from hexapod_control.control.loading import load_robot
from hexapod_control.control.settings import Settings
from hexapod_control.estimation.sensors.latch import SensorLatch
from hexapod_control.kinematics.rotation import roll_pitch_yaw
from hexapod_control.robot.model import GRAVITY, TICK
from hexapod_control.signals import Mode, PostureMode, Reading
from hexapod_control.status import Level

BOTH = ("imu", "force")


def make_rig(robot, mounting_deg=None, sensors=("imu",), gait="tripod", terrain="flat"):
    pytest.importorskip("mujoco")
    from hexapod_control.sim.rig import Rig
    from hexapod_control.sim.world import World

    real = robot
    if mounting_deg:
        real = replace(robot, imu=replace(robot.imu, mounting=tuple(np.radians(mounting_deg))))
    return Rig(World(real, terrain), Settings(gait=gait), sensors, robot=robot)


def walk(rig, seconds, speed=0.1):
    """The ticks, and the worst true tilt in degrees."""
    ticks, upright = [], 1.0
    for _ in range(round(seconds / TICK)):
        ticks.append(rig.step((speed, 0, 0)))
        upright = min(upright, rig.world.truth().rotation[2, 2])
    return ticks, math.degrees(math.acos(upright))


def advised(latch):
    row = latch.statuses()[0]
    assert row.level == Level.WARN
    return [
        int(x) for x in re.search(r"mounting_deg is probably \[(.*)]", row.message)[1].split(",")
    ]


@pytest.mark.parametrize(
    ("yaw", "sensors", "gait"),
    [
        (180, BOTH, "tripod"),
        (180, ("imu",), "adaptive"),
        (90, ("imu",), "wave"),
        (-90, BOTH, "free"),
    ],
)
def test_levelling_that_runs_away_is_ended_and_the_mounting_named(phantomx, yaw, sensors, gait):
    rig = make_rig(phantomx, [180, 0, yaw], sensors, gait)
    rig.stand()
    ticks, worst = walk(rig, 5)
    assert worst < 8
    assert (ticks[-1].targets.posture, rig.servos.mode) == (PostureMode.OFF, Mode.WALKING)
    assert advised(rig.sensors) == [180, 0, yaw]


@pytest.mark.parametrize("mounting", [[0, 0, 0], [90, 0, 0], [0, -90, 0]])
def test_an_imu_with_another_face_up_refuses_stand_and_names_the_mounting(phantomx, mounting):
    rig = make_rig(phantomx, mounting)
    assert not rig.servos.request("stand")[0]
    said = euler2mat(*np.radians(advised(rig.sensors)))
    assert said[2] == pytest.approx(euler2mat(*np.radians(mounting))[2])


@pytest.mark.parametrize(("sensor", "roll"), [("imu", math.pi), ("raw_imu", math.pi), ("imu", 1.6)])
def test_it_does_not_rise_on_its_back_and_has_its_stop_once_righted(phantomx, sensor, roll):
    rig = make_rig(phantomx, sensors=())
    rig.world.hold_body((0, 0, 0.3), (roll, 0, 0))
    rig = type(rig)(rig.world, sensors=(sensor,))
    assert "tipped over" in rig.servos.request("stand")[1]
    assert "put the robot on its belly" in rig.sensors.statuses()[0].message
    walk(rig, 0.5, 0)
    rig.world.hold_body((0, 0, 0.3), (0, 0, 0))
    walk(rig, 4, 0)
    rig.stand()
    assert (rig.step().sensors.imu_ok, rig.sensors.statuses()[0].level) == (True, Level.OK)
    rig.world.hold_body((0, 0, 0.3), (1.3, 0, 0))
    walk(rig, 0.5, 0)
    assert (rig.servos.mode, rig.servos.reason.cause) == (Mode.STOPPED, "the robot has tipped over")


@pytest.mark.parametrize(
    ("sensor", "mistake", "words", "within"),
    [
        ("imu", lambda q, rate: roll_pitch_yaw(q), "holds angles", 6),
        ("raw_imu", lambda q, rate: -np.array(rate), "wrong sign", 30),
    ],
)
def test_a_false_gyro_is_named_and_not_the_mounting(phantomx, sensor, mistake, words, within):
    rig, said = make_rig(phantomx, sensors=(sensor,)), set()
    rig.sensors = SensorLatch(phantomx, True, False)
    put = rig.sensors.put_imu
    rig.sensors.put_imu = lambda q, rate, *rest, **more: put(q, mistake(q, rate), *rest, **more)
    rig.stand()
    for count in range(120):
        tick = rig.step((0, 0, 0.3) if count < 60 else (0.08, 0, 0))
        said.add(rig.sensors.statuses()[0].message)
    assert words in rig.sensors.statuses()[0].message
    assert "mounting" not in str(said)
    assert math.degrees(abs(tick.state.odometry.pose[5] - rig.world.truth().rpy[2])) < within


@pytest.mark.parametrize(
    ("terrain", "gait", "speed"), [("board", "tripod", 0), ("blocks", "tripod", 0.12)]
)
def test_ground_that_tilts_the_body_raises_no_alarm(phantomx, terrain, gait, speed):
    rig = make_rig(phantomx, gait=gait, terrain=terrain)
    rig.stand()
    assert all(tick.sensors.imu_ok for tick in walk(rig, 9, speed)[0])
    assert rig.sensors.statuses()[0].values["false turns rejected"] == "0.0°"


def test_a_backwards_imu_is_noticed_on_servos_that_report_nothing():
    robot = replace(load_robot("makeyourpet"), imu=load_robot("phantomx").imu)
    rig = make_rig(robot, [180, 0, 180], ("imu", "touch"), "adaptive")
    rig.stand()
    assert walk(rig, 3, 0.05)[1] < 8
    assert advised(rig.sensors) == [180, 0, 180]


@pytest.mark.parametrize("really", [False, True])
def test_an_imu_that_has_served_for_a_while_gets_a_second_trial(phantomx, really):
    """Levelling begins late. The IMU faces backwards, or only seems to until it is dropped."""
    rig, put = make_rig(phantomx), SensorLatch.put_imu

    def backwards(quaternion, rate, acceleration, now):
        x, y, z, w = quaternion
        flip = np.array((-1, -1, 1))
        put(rig.sensors, (-x, -y, z, w), flip * rate, flip * acceleration, now)

    rig.controller.posture.select("off")
    rig.stand()
    walk(rig, 3.2, 0)
    rig.sensors.put_imu = backwards
    rig.controller.posture.select("level")
    assert not all(rig.step().sensors.imu_ok for _ in range(90))
    assert "tried again" in rig.sensors.statuses()[0].message
    if not really:
        del rig.sensors.put_imu
    ticks, worst = walk(rig, 4, 0)
    assert (ticks[-1].sensors.imu_ok, worst < 8) == (not really, True)
    assert ("mounting_deg" in rig.sensors.statuses()[0].message) == really


def feed(latch, seconds, said, true=lambda t: (0, 0, 0), gyro=1.0, mode=Mode.LIMP, **options):
    """An IMU that claims the angles `said` on a body at the angles `true`. Returns each tick."""
    ticks = []
    for time in np.arange(0, seconds, TICK):
        rotation = euler2mat(*true(time))
        turn = rotation.T @ euler2mat(*true(time + 1e-4)) / 1e-4
        rate = gyro * (np.array((turn[2, 1], turn[0, 2], turn[1, 0])) + 1e-3 * math.sin(50 * time))
        w, x, y, z = euler2quat(*said(time))
        latch.put_imu((x, y, z, w), rate, GRAVITY * rotation[2], time, **options)
        joints = np.full(18, 0.3 * math.sin(math.tau * time))
        ticks.append(latch.latch(0, time, Reading(mode=mode, positions=joints)))
    return ticks


@pytest.fixture
def latch(phantomx):
    return SensorLatch(phantomx, True, False)


def level(time):
    return 0, 0, 0


def rocking(time):
    return 0.1 * math.sin(3 * time), 0, 0


def lying_still(latch, quaternion, gravity, rate_unit=1.0):
    """A still robot with a cheap gyro. Returns the last tick."""
    noise = np.random.default_rng(0)
    for time in np.arange(0, 2, 0.01):
        wobble = None if quaternion is None else np.array(quaternion) * noise.normal(1, 1e-4, 4)
        rate = rate_unit * noise.normal(0, 0.001, 3)
        latch.put_imu(None if wobble is None else wobble.tolist(), rate, gravity, time)
        sensors = latch.latch(0, time, Reading())
    return sensors


@pytest.mark.parametrize("oriented", [True, False])
@pytest.mark.parametrize("unit", [1, 1000, 16384])
def test_a_quaternion_and_an_acceleration_of_any_usual_size_are_used(latch, unit, oriented):
    quaternion = (unit * math.sin(0.1), 0, 0, unit * math.cos(0.1)) if oriented else None
    sensors = lying_still(latch, quaternion, unit * euler2mat(0.2, 0, 0)[2])
    assert (sensors.imu_ok, latch.statuses()[0].level) == (True, Level.OK)
    assert sensors.attitude[0] == pytest.approx(0.2, abs=0.01)
    assert np.linalg.norm(sensors.acceleration) == pytest.approx(GRAVITY)


@pytest.mark.parametrize(
    ("quaternion", "gravity", "rate_unit", "words"),
    [
        (None, GRAVITY, 180 / math.pi, "not degrees a second"),
        (None, GRAVITY, 0, "gyro gives only zeros"),
        (None, 0.05, 1, "feels no gravity"),
        ((1, 0.01, 0, 0), GRAVITY, 1, "180° off the gravity"),
    ],
)
@pytest.mark.parametrize("upright", [True, False])
def test_a_useless_imu_is_named_and_still_tells_its_back_from_its_belly(
    latch, quaternion, gravity, rate_unit, words, upright
):
    sensors = lying_still(latch, quaternion, (0, 0, gravity if upright else -gravity), rate_unit)
    if upright:
        assert words in latch.statuses()[0].message
    assert sensors.imu_ok == (not upright and gravity > 1)
    assert abs(sensors.attitude[0]) == pytest.approx(math.pi * sensors.imu_ok)


def test_a_robot_that_falls_on_its_back_is_believed(latch):
    def fallen(time):
        return math.pi * (time > 1), 0, 0

    assert all(tick.imu_ok for tick in feed(latch, 4, fallen, fallen))


def test_advice_allows_for_a_frame_that_skipped_the_mounting(latch):
    feed(latch, 0.2, lambda t: (math.pi, 0, 0), lambda t: (math.pi, 0, 0), turned=False)
    assert advised(latch) == [180, 0, 0]
    assert "must not be base_link" in latch.statuses()[0].message


@pytest.mark.parametrize(
    ("said", "true", "gyro", "mode", "words"),
    [
        (lambda t: (1e-4 * t, 0, 0), lambda t: (0.52, 0, 0), 1, Mode.LIMP, "30° off the gravity"),
        (level, rocking, 0, Mode.WALKING, "stays the same"),
        (rocking, rocking, 180 / math.pi, Mode.LIMP, "rad/s"),
        (rocking, rocking, -3, Mode.LIMP, "does not turn as its gyro does"),
    ],
)
def test_a_false_orientation_is_not_believed(latch, said, true, gyro, mode, words):
    ticks = feed(latch, 5, said, true, gyro, mode)
    assert not any(tick.imu_ok for tick in ticks[round(1.5 / TICK) :])
    assert words in latch.statuses()[0].message


def test_an_orientation_that_comes_right_is_believed_again(latch):
    ticks = feed(latch, 8, lambda t: (0.4 * (1 < t < 2), 0, 0))
    assert [ticks[round(time / TICK)].imu_ok for time in (0.9, 1.2, 7.9)] == [True, False, True]


@pytest.mark.parametrize("quaternion", [None, (0, 0, 0, 0)])
def test_an_imu_without_orientation_is_not_called_silent(latch, quaternion):
    latch.put_imu(quaternion, (0, 0, 0), (0, 0, GRAVITY), 0.0)
    assert not latch.latch(0, 0.0, Reading()).imu_ok
    assert "gives no orientation" in latch.statuses()[0].message


@pytest.mark.parametrize(
    ("false_turn", "gyro", "within"),
    [
        (lambda t: 1.0 * (t > 1), 1, 0.002),
        (lambda t: -0.1 * (t > 1), 1, 0.002),
        (lambda t: math.pi * (t > 1), 1, 0.002),
        (lambda t: min(max(t - 1, 0), 1), 1, 0.15),
        (lambda t: 1.0 * (t > 1), 0, 0.02),
        (lambda t: 0, 0, 0.002),
        (lambda t: 0, 1.08, 0.002),
    ],
    ids=["jump", "small", "half turn", "slew", "no gyro", "none, no gyro", "none, poor gyro"],
)
def test_the_heading_follows_true_turns_only(latch, false_turn, gyro, within):
    def turning(time):
        return 0.1, 0, 0.5 * time

    ticks = feed(latch, 8, lambda t: (0.1, 0, 0.5 * t + false_turn(t)), turning, gyro)
    assert all(tick.imu_ok for tick in ticks)
    errors = [tick.attitude[2] - 0.5 * i * TICK for i, tick in enumerate(ticks)]
    assert max(abs(math.remainder(error, math.tau)) for error in errors) < within
