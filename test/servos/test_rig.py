"""The whole controller over the real drivers, in lockstep."""

import numpy as np
import pytest

pytest.importorskip("mujoco")

from hexapod_control.robot.model import TICK
from hexapod_control.signals import Activity, Mode
from hexapod_control.sim.rig import Rig
from hexapod_control.sim.world import World

FORWARD = (0.1, 0.0, 0.0)


def walking(robot, sensors=("imu", "force"), **options):
    rig, joints = Rig(World(robot), sensors=sensors, **options), []
    rig.stand(lambda _: joints.append(rig.world.joint_positions))
    lower, upper = np.array([(j.lower, j.upper) for j in robot.joint_specs]).T
    assert ((lower < joints) & (joints < upper)).all(), "a joint sags past its limit as it gets up"
    for _ in range(30):
        rig.step(FORWARD)
    assert rig.servos.mode is Mode.WALKING
    return rig


def test_extra_delay_holds_commands_back(phantomx):
    rig = walking(phantomx, (), extra_delay_ticks=1)
    ticks = [rig.step(FORWARD) for _ in range(3)]
    assert ticks[2].reading.goals == pytest.approx(ticks[0].joints.positions, abs=0.003)
    assert ticks[2].reading.goals != pytest.approx(ticks[1].joints.positions, abs=0.003)


def test_it_walks_on_time_with_one_reply_in_ten_bad_then_sits(phantomx):
    rig = walking(phantomx)
    line = rig.bench.lines["servos"]
    line.loss = line.corruption = 0.05
    start, began = rig.world.truth().position[0], rig.bench.time
    for _ in range(150):
        rig.step(FORWARD)
    assert rig.bench.time - began == pytest.approx(150 * TICK, rel=0.005)
    assert rig.world.truth().position[0] - start == pytest.approx(0.1 * 150 * TICK, rel=0.1)
    rig.sit()
    assert rig.servos.mode is Mode.LIMP
    assert not rig.world.motors.torque_limit.any()


def test_after_estop_it_stays_up_and_reset_brings_it_back_gently(phantomx):
    rig = walking(phantomx)
    rig.servos.request("estop")
    held = rig.world.motors.goal.copy()
    for _ in range(45):
        rig.step(FORWARD)
    assert np.array_equal(rig.world.motors.goal, held)
    assert rig.world.truth().position[2] > 0.085
    assert rig.servos.request("reset")[0]
    ticks = []
    rig.stand(ticks.append)
    assert [rig.step().reading.mode for _ in range(3)][-1] is Mode.STANDING
    speeds = abs(np.diff([tick.reading.goals for tick in ticks], axis=0)).max(axis=1) / TICK
    risen = [tick.progress.activity for tick in ticks].index(Activity.EASING)
    assert speeds[:risen].max() < 3.0 and speeds.max() < 0.85 * phantomx.servos.no_load_speed


@pytest.mark.parametrize(("height", "roll", "words"), [(0.4, 0, "picked up"), (0.4, 2, "tipped")])
def test_lifting_or_tipping_it_ends_the_motion(phantomx, height, roll, words):
    rig = walking(phantomx)
    rig.world.hold_body((0, 0, height), (roll, 0, 0))
    for _ in range(15):
        rig.step(FORWARD)
    assert rig.servos.mode is Mode.STOPPED
    assert words in rig.servos.reason
