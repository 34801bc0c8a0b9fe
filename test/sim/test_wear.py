"""Each imperfection, planted alone and then measured from outside."""

from dataclasses import replace
from math import radians

import numpy as np
import pytest

pytest.importorskip("mujoco")

from test_world import held, standing

from hexapod_control.errors import OptionError
from hexapod_control.kinematics.body import BodyKinematics
from hexapod_control.robot.model import GRAVITY
from hexapod_control.sim.physics.wear import draw_wear
from hexapod_control.sim.trial import TrialSpec
from hexapod_control.sim.wiring.computer import BusyComputer
from hexapod_control.sim.world import World

NEW = draw_wear("none", 18, 0)
ALL = np.ones(18)


def powered(robot, **wear):
    world = held(robot, wear=replace(NEW, **wear))
    world.motors.torque_limit[:] = 1.0
    return world


def test_typical_is_the_default_and_heavy_is_the_harder_half(phantomx):
    assert TrialSpec(phantomx).wear == "typical"
    assert World(phantomx, seed=4).wear.grip == draw_wear("typical", 18, 4).grip
    for level, play, volts, grip in (("typical", 0.4, 12.4, 1.0), ("heavy", 0.8, 11.5, 0.8)):
        robots = [draw_wear(level, 18, seed) for seed in range(300)]
        for values, ends in (
            (np.degrees([wear.play for wear in robots]), (play, 1.2)),
            ([12 * wear.supply for wear in robots], (10.6, volts)),
            ([wear.grip for wear in robots], (0.6, grip)),
        ):
            assert (np.min(values), np.max(values)) == pytest.approx(ends, rel=0.02)
    with pytest.raises(OptionError, match="none, typical, heavy"):
        draw_wear("rusty", 18, 0)


def test_a_joint_moves_freely_through_its_play_and_its_sensor_sees_that(phantomx):
    world, ends = powered(phantomx, play=radians(1) * ALL), []
    world.motors.margin[:] = 1.0  # the motor stays where it is
    for torque in (0.01, -0.01):
        world.data.joint("lf_coxa").qfrc_applied[0] = torque
        world.advance(world.time + 0.3)
        ends.append(world.motors.read_positions()[0])
    assert ends[0] - ends[1] == pytest.approx(radians(1), abs=radians(0.1))


@pytest.mark.parametrize("share", [0.0, 0.25])
def test_friction_grows_with_the_torque_passed_on(phantomx, share):
    world = powered(phantomx, play=0.01 * ALL, load_friction=share * ALL)
    world.data.joint("lf_coxa").qfrc_applied[0] = -0.6
    world.motors.goal[0] += 3.0
    world.advance(0.3)
    spare = 1.5 - 0.04 - 0.6 * (1 + share)
    assert world.joint_velocities[0] == pytest.approx(6.8 * spare / 1.5, rel=0.03)


def test_a_weak_servo_on_a_low_battery_is_slower(phantomx):
    world = powered(phantomx, strength=0.8 * ALL, supply=0.9)
    world.motors.goal[0] += 3.0
    world.advance(0.24)
    assert world.joint_velocities[0] == pytest.approx(6.8 * (0.72 - 0.04 / 1.5), rel=0.02)


def test_the_supply_sags_under_load(phantomx):
    world = standing(phantomx, wear=replace(NEW, supply_sag=0.01), payload=2.0)
    assert 0.95 < world.motors.voltage < 0.99


def test_a_servo_is_blind_to_its_horns_error(phantomx):
    world = powered(phantomx, horn_errors=0.03 * ALL)
    world.motors.goal[0] = 0.2
    world.advance(1.0)
    assert world.motors.read_positions()[0] == pytest.approx(0.2, abs=0.007)
    assert world.joint_positions[0] == pytest.approx(0.23, abs=0.007)


def test_a_reading_is_old(phantomx):
    world = powered(phantomx, reading_ages=0.006 * ALL)
    world.motors.goal[0] += 3.0
    world.advance(0.15)
    behind = [world.joint_positions[0] - world.motors.read_positions()[0] for _ in range(300)]
    assert np.mean(behind) / world.joint_velocities[0] == pytest.approx(0.006, abs=0.0005)


def test_no_sensor_sees_a_bracket_bend(phantomx):
    world, body = powered(phantomx, flex=np.full(6, radians(1))), BodyKinematics(phantomx)
    world.motors.goal[:] = body.inverse(body.stance_feet(phantomx.stances["normal"]))[0]
    unseen = []
    for load in (0.0, phantomx.mass * GRAVITY / 6):
        foot = world.data.body("lm_foot")
        for _ in range(5):  # MuJoCo pushes at a body's centre of mass, which is up the shin
            foot.xfrc_applied[:] = 0, 0, load, *np.cross(foot.xpos - foot.xipos, (0, 0, load))
            world.advance(world.time + 0.2)
        unseen.append(world.truth().feet[1, 2] - body.forward(world.joint_positions)[1, 2])
    assert unseen[1] - unseen[0] == pytest.approx(0.142 * radians(1), rel=0.2)


def test_the_imu_sits_askew(phantomx):
    world = held(phantomx, wear=replace(NEW, imu_skew=(0.008, 0.0)))
    assert world.imu()[0][2, 1] == pytest.approx(0.008, abs=1e-4)


def test_a_limp_joint_ends_at_its_stop(phantomx):
    world = held(phantomx)
    world.data.joint("lf_coxa").qfrc_applied[0] = 0.3
    world.advance(3.0)
    assert world.joint_positions[0] == pytest.approx(radians(75 + 5), abs=0.005)


def test_a_busy_computer_is_late_by_turns():
    computers = [BusyComputer(draw_wear("heavy", 18, seed), seed) for seed in range(20)]
    times = np.array([[computer.latency() for _ in range(2000)] for computer in computers])
    medians, rare = np.percentile(times, (50, 99), axis=1)
    assert 0.008 < medians.min() < medians.max() < 0.0135
    assert 0.02 < rare.min() < rare.max() < 0.033
    assert len({computers[0].lateness() for _ in range(9)}) == 9
    assert BusyComputer(NEW, 0).lateness() == 0.0
