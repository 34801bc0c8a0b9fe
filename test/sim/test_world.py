"""The MuJoCo model against the robot file, and against physics worked out by hand."""

import math

import numpy as np
import pytest

mujoco = pytest.importorskip("mujoco")

from hexapod_control.control.loading import load_robot
from hexapod_control.kinematics.body import BodyKinematics
from hexapod_control.kinematics.urdf import robot_urdf
from hexapod_control.robot.hardware import AX_TICK
from hexapod_control.robot.model import GRAVITY, LEG_NAMES
from hexapod_control.sim.physics.mjcf import STEP
from hexapod_control.sim.world import World

ROBOTS = ("phantomx", "hantr", "tigerbug", "hexplorer")


def held(robot, **options):
    world = World(robot, **{"wear": "none", **options})
    world.hold_body((0, 0, 1))
    return world


def standing(robot, **options):
    world, body = World(robot, **{"wear": "none", **options}), BodyKinematics(robot)
    joints, _ = body.inverse(body.stance_feet(robot.stances["normal"]))
    world.hold_body((0, 0, -body.forward(joints)[0, 2]))
    world.place_joints(joints)
    world.release_body()
    world.motors.goal[:], world.motors.torque_limit[:] = joints, 1.0
    world.advance(1.0)
    return world


@pytest.mark.parametrize("name", ROBOTS)
def test_forward_kinematics_match_mujocos(name):
    robot = load_robot(name)
    world, body = held(robot), BodyKinematics(robot)
    low, high = np.transpose([(joint.lower, joint.upper) for joint in robot.joint_specs])
    for joints in np.random.default_rng(0).uniform(low, high, (20, len(low))):
        world.place_joints(joints)
        assert world.truth().feet - (0, 0, 1) == pytest.approx(body.forward(joints), abs=1e-6)


def test_mujoco_closes_hexplorers_loops_where_newton_raphson_does():
    robot = load_robot("hexplorer")
    world = held(robot)
    low, high = np.transpose([(joint.lower, joint.upper) for joint in robot.joint_specs])
    world.motors.goal[:] = np.random.default_rng(0).uniform(low, high)
    world.motors.torque_limit[:] = 1.0
    world.advance(2.0)
    truth = world.truth()
    assert world.joint_positions == pytest.approx(world.motors.goal, abs=3e-3)
    feet = BodyKinematics(robot).forward(world.joint_positions)
    assert (truth.feet - truth.position) @ truth.rotation == pytest.approx(feet, abs=1e-4)


@pytest.mark.parametrize("name", ROBOTS)
def test_the_model_and_the_urdf_have_the_same_links(name):
    robot = load_robot(name)
    model, described = (
        World(robot, wear="none").model,
        mujoco.MjModel.from_xml_string(robot_urdf(robot)),
    )
    assert model.body("base_link").subtreemass[0] == pytest.approx(robot.mass)
    assert described.njnt == model.njnt - 1
    for joint in range(described.njnt):
        ours, theirs = (m.body(described.joint(joint).name) for m in (model, described))
        assert ours.mass == pytest.approx(theirs.mass)
        assert ours.ipos == pytest.approx(theirs.ipos, abs=1e-6)
        assert sorted(ours.inertia) == pytest.approx(sorted(theirs.inertia), rel=1e-3)


@pytest.mark.parametrize(
    ("error_ticks", "limit", "stiffness", "duty"),
    [
        (0.9, 1.0, 1.0, 0.0),
        (1.001, 1.0, 1.0, 32 / 1023),
        (17, 1.0, 1.0, (1 + 32 / 1023) / 2),
        (9, 1.0, 2.0, (1 + 32 / 1023) / 2),
        (34, 1.0, 1.0, 1.0),
        (100, 0.4, 1.0, 0.4),
        (100, 0.0, 1.0, 0.0),
    ],
)
def test_the_servos_follow_the_ax_compliance_curve(phantomx, error_ticks, limit, stiffness, duty):
    world, sides = held(phantomx, stiffness_scale=stiffness), np.resize((1, -1), 18)
    world.place_joints(world.joint_positions)  # a loop acts on where the joint was a moment ago
    world.motors.goal[:] = world.joint_positions + sides * error_ticks * AX_TICK
    world.motors.torque_limit[:] = limit
    world.advance(STEP)
    assert world.motors.duty == pytest.approx(sides * duty, abs=1e-4)
    assert world.data.qfrc_actuator[6:] == pytest.approx(1.5 * sides * duty, abs=2e-4)


@pytest.mark.parametrize(("limit", "speed"), [(0.0, 6.8 * (1 - 0.04 / 1.5)), (1.0, 1.0)])
def test_a_free_joint_turns_at_its_no_load_speed_or_its_limit(phantomx, limit, speed):
    world = held(phantomx)
    world.motors.goal[0] += 3.0
    world.motors.torque_limit[:], world.motors.speed_limit[:] = 1.0, limit
    world.advance(1.0 if limit else 0.22)  # once it has stopped ringing, and before its end stop
    assert world.joint_velocities[0] == pytest.approx(speed, rel=0.015)


@pytest.mark.parametrize("name", ROBOTS)
def test_the_feet_carry_the_weight_and_the_sensors_say_so(name):
    robot = load_robot(name)
    world = standing(robot, payload=0.3)
    truth, weight = world.truth(), (robot.mass + 0.3) * GRAVITY
    assert truth.other_contacts == ()
    assert truth.foot_loads.sum() == pytest.approx(weight, rel=0.02)
    frames = np.array([world.data.body(f"{leg}_foot").xmat.reshape(3, 3) for leg in LEG_NAMES])
    upwards = np.einsum("lj,lj->l", frames[:, 2], world.foot_forces())
    assert upwards == pytest.approx(truth.foot_loads, abs=1e-6)
    assert (world.foot_forces()[:, 2] > 0).all()


def test_the_imu_feels_gravity_in_the_bodys_frame(phantomx):
    world = World(phantomx, wear="none")
    world.hold_body((0, 0, 1), (0.3, 0.0, 1.0))
    world.advance(2.0)
    rotation, rate, force = world.imu()
    assert world.truth().rpy == pytest.approx((0.3, 0.0, 1.0), abs=1e-3)
    assert rotation[2] == pytest.approx((0, math.sin(0.3), math.cos(0.3)), abs=1e-3)
    assert rate == pytest.approx((0, 0, 0), abs=1e-3)
    assert force == pytest.approx(GRAVITY * rotation[2], abs=0.02)


@pytest.mark.parametrize(("degrees", "slowest", "fastest"), [(30, -0.0003, 0.0003), (45, 0.2, 2.0)])
def test_feet_hold_on_a_slope_and_slide_on_a_steep_one(phantomx, degrees, slowest, fastest):
    world, slope = standing(phantomx), math.radians(degrees)
    world.model.opt.gravity[:] = GRAVITY * math.sin(slope), 0, -GRAVITY * math.cos(slope)
    world.advance(2.1)
    start, slips = world.truth().position[0], []
    for step in range(1, 101):
        world.advance(2.1 + STEP * step)
        slips.append(world.truth().foot_slip.max())
    speed = (world.truth().position[0] - start) / (100 * STEP)
    assert slowest < speed < fastest
    assert max(slips) == pytest.approx(speed, rel=0.5, abs=0.01)


def test_a_limp_robot_starts_at_rest_on_its_belly(phantomx):
    truth = World(phantomx, wear="none").truth()
    assert truth.time == 0
    assert "base_link" in truth.other_contacts
    assert np.abs(truth.velocity).max() < 1e-3
