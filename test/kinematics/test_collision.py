from dataclasses import replace
from itertools import combinations, pairwise

import numpy as np
import pytest

from hexapod_control.control.loading import load_robot
from hexapod_control.kinematics.body import BodyKinematics
from hexapod_control.kinematics.collision import CollisionCheck
from hexapod_control.robot.model import LEG_NAMES

ROBOTS = ("phantomx", "phantomx_mrva", "hantr", "tigerbug", "hexplorer")


def colliding(robot, **legs):
    """The names of the colliding legs, with some joints in degrees and the others standing."""
    body = BodyKinematics(robot)
    joints = body.inverse(body.stance_feet(robot.stances["normal"]))[0].reshape(6, -1)
    for name, degrees in legs.items():
        joints[LEG_NAMES.index(name)] = np.radians(degrees)
    flags = CollisionCheck(robot).colliding(joints.ravel())
    return {name for name, flag in zip(LEG_NAMES, flags, strict=True) if flag}


@pytest.mark.parametrize("name", ROBOTS)
def test_every_stance_is_reached_without_collision(name):
    robot = load_robot(name)
    body = BodyKinematics(robot)
    for stance in robot.stances.values():
        joints, clamped = body.inverse(body.stance_feet(stance))
        assert not clamped.any()
        assert not CollisionCheck(robot).colliding(joints).any()


def test_crossed_neighbours_collide(phantomx):
    assert colliding(phantomx, lf=(70, 0, -20), lm=(-45, 0, -20)) == {"lf", "lm"}
    assert colliding(phantomx, lf=(-70, 0, -20), rf=(70, 0, -20)) == {"lf", "rf"}


def test_a_leg_may_pass_over_its_neighbour(phantomx):
    assert colliding(phantomx, lf=(70, 45, -8), lm=(-45, -45, -8)) == set()


def test_a_leg_folded_into_the_body_collides(phantomx):
    assert colliding(phantomx, lm=(0, -40, -150)) == {"lm"}
    assert colliding(phantomx, lm=(0, -90, -90)) == set()  # clear below the belly


@pytest.mark.parametrize("coxa", [0.001, 0.011])
def test_a_hip_within_the_outline_of_the_body_is_no_collision(phantomx, coxa):
    leg = replace(phantomx.leg, lengths={**phantomx.leg.lengths, "coxa": coxa})
    robot = replace(phantomx, leg=leg)
    for turn in range(-30, 31, 10):
        assert colliding(robot, lm=(turn, 0, -90)) == set()
    assert colliding(robot, lm=(0, -40, -150)) == {"lm"}


@pytest.mark.parametrize("name", ["phantomx", "hantr", "tigerbug"])
def test_no_touching_legs_are_missed_and_none_invented(name):
    robot = load_robot(name)
    body, check, gap = BodyKinematics(robot), CollisionCheck(robot), 2 * robot.leg.foot_radius
    low, high = np.transpose([(joint.lower, joint.upper) for joint in robot.joint_specs])
    touches = 0
    for joints in np.random.default_rng(0).uniform(low, high, (80, len(low))):
        rods = []
        for leg, row in enumerate(joints.reshape(6, -1)):
            line = [body.to_body(leg, point) for point in body.legs[leg].skeleton(row)]
            rods.append(np.concatenate([np.linspace(a, b, 30) for a, b in pairwise(line)]))
        nearest = np.full(6, np.inf)
        for pair in map(list, combinations(range(6), 2)):
            apart = np.linalg.norm(rods[pair[0]][:, None] - rods[pair[1]], axis=2).min()
            nearest[pair] = np.minimum(nearest[pair], apart)
        reach = max(np.hypot(x, y) for x, y, *_ in body.mounts) + gap
        outside = np.array([np.hypot(*rod.T[:2]).min() > reach for rod in rods])
        flags = check.colliding(joints)
        assert flags[nearest < gap].all()
        assert not flags[outside & (nearest > gap + 0.004)].any()
        touches += (nearest < gap).sum()
    assert touches > 0
