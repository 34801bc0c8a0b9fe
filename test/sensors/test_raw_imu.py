"""An outside IMU that gives rates and accelerations, and no orientation."""

import math

import numpy as np
import pytest
from transforms3d.euler import euler2mat

from hexapod_control.estimation.sensors.latch import SensorLatch
from hexapod_control.robot.model import GRAVITY, TICK
from hexapod_control.signals import Mode, PostureMode, Reading
from hexapod_control.status import Level

BIAS = np.radians((14.0, -9.0, 18.0))


def run(robot, seconds, angles, quaternion=None, stamped=True, limp_for=1.0):
    """Three samples come at once in each tick. Returns the latch and the worst error once up."""
    latch, noise, worst = SensorLatch(robot, True, False), np.random.default_rng(0), 0.0
    for now in np.arange(0, seconds, TICK):
        for time in now - np.array((2, 1, 0)) * TICK / 3:
            rotation = euler2mat(*angles(time))
            turn = euler2mat(*angles(time - TICK / 3)).T @ rotation / (TICK / 3)
            rate = np.array((turn[2, 1], turn[0, 2], turn[1, 0])) + noise.normal(BIAS, 0.001)
            felt = noise.normal(GRAVITY * rotation[2], 0.04)
            latch.put_imu(quaternion, rate, felt, now, stamp_s=100 + time if stamped else 0.0)
        mode = Mode.LIMP if now < limp_for else Mode.WALKING
        sensors = latch.latch(0, now, Reading(mode=mode, positions=np.full(18, math.sin(6 * now))))
        if now >= limp_for:
            error = abs(sensors.attitude - angles(now)).max() if sensors.imu_ok else math.inf
            worst = max(worst, error)
    return latch, math.degrees(worst)


def lying_then_turning(time):
    moving = max(time - 1.2, 0.0)
    return 0.3 + 0.1 * math.sin(2 * moving), -0.2, 0.1 * moving


@pytest.mark.parametrize("stamped", [True, False])
def test_the_orientation_is_worked_out_despite_a_large_bias(phantomx, stamped):
    latch, worst = run(phantomx, 20, lying_then_turning, stamped=stamped)
    assert worst < 1.0
    row = latch.statuses()[0]
    assert (row.level, row.values["orientation"]) == (Level.OK, "fused here")


def test_a_slow_steady_turn_on_its_feet_is_not_learnt_as_bias(phantomx):
    assert run(phantomx, 20, lambda t: (0, 0, 0.01 * max(t - 1.2, 0)))[1] < 0.5


def test_a_default_orientation_that_is_not_marked_as_absent_is_replaced(phantomx):
    latch, worst = run(phantomx, 5, lying_then_turning, quaternion=(0, 0, 0, 1))
    assert worst < 1.5  # the heading's zero moves a little before the bias is known
    row = latch.statuses()[0]
    assert row.level == Level.WARN
    assert "orientation stays the same" in row.message


def test_no_bias_is_learnt_from_a_robot_that_is_being_carried(phantomx):
    latch, worst = run(phantomx, 3, lambda t: (0.05 * math.sin(5 * t), 0, 0), limp_for=2.5)
    assert worst == math.inf
    assert "keep the robot still" in latch.statuses()[0].message


def test_a_robot_levels_by_a_raw_imu(phantomx):
    pytest.importorskip("mujoco")
    from hexapod_control.sim.rig import Rig
    from hexapod_control.sim.world import World

    rig = Rig(World(phantomx, "board"), sensors={"raw_imu"})
    rig.stand()
    tilts = []
    for _ in range(round(7 / TICK)):
        assert rig.step().targets.posture == PostureMode.LEVEL
        tilts.append(abs(rig.world.truth().rpy[:2]).max())
    assert math.degrees(max(tilts)) < 4  # the board tilts by 11°
