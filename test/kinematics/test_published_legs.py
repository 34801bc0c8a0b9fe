"""Values worked out apart from this code, from the theses and from other owners' robots."""

import math
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest

from hexapod_control.control.loading import load_robot
from hexapod_control.errors import RobotFileError
from hexapod_control.kinematics.body import BodyKinematics
from hexapod_control.kinematics.legs import make_leg
from hexapod_control.robot.model import LEG_NAMES, TICK, DhRow, Stance

HEXAPOD_ROS = """
extends: phantomx
leg:
  lengths: {coxa: 0.052, femur: 0.065, tibia: 0.133}
  joints: {femur: {centre_deg: -14}, tibia: {centre_deg: -42}}
"""


def ticks(robot, reach, depth):
    body = BodyKinematics(robot)
    joints, _ = body.inverse(body.stance_feet(Stance(reach, depth)))
    wiring = zip(joints, robot.joint_specs, robot.servo_specs, strict=True)
    turns = [servo.sign * (angle - joint.centre) for angle, joint, servo in wiring]
    return np.round(512 + np.degrees(turns) * 1023 / 300).reshape(6, 3).tolist()


def test_phantomx_ticks(phantomx):
    assert ticks(phantomx, 0.142, 0.097) == 3 * [[512, 350, 776]] + 3 * [[512, 674, 248]]


def test_ticks_with_the_geometry_of_hexapod_ros(tmp_path):
    (tmp_path / "other.yaml").write_text(HEXAPOD_ROS)
    robot = load_robot(tmp_path / "other.yaml")
    assert ticks(robot, 0.141, 0.120) == 3 * [[512, 432, 671]] + 3 * [[512, 592, 353]]


@pytest.mark.parametrize(
    ("degrees", "millimetres"),
    [
        ((0, 0, 0, 0), (198.4, 0, -188.7)),
        ((20, 0, 0, 0), (198.4, 77.7, -175.0)),
        ((0, 20, 0, 0), (192.6, -33.0, -188.7)),
        ((0, 0, 20, 0), (278.2, 0, -149.6)),
        ((0, 0, 0, 20), (268.7, 0, -176.3)),
    ],
)
def test_hantr_forward_kinematics(degrees, millimetres):
    feet = BodyKinematics(load_robot("hantr")).forward(np.radians(degrees * 6))
    assert 1000 * feet[LEG_NAMES.index("lf")] == pytest.approx(millimetres, abs=0.051)


def slanted(sideways, outwards):
    down = np.array((math.tan(outwards), math.tan(sideways), -1.0))
    return tuple(down / np.linalg.norm(down))


def test_hantr_keeps_the_plane_of_its_leg_along_the_wanted_direction():
    leg = make_leg(load_robot("hantr").leg)
    for sideways, outwards in ((0.0, 0.0), (0.4, 0.0), (-0.3, -0.3), (0.2, 0.15)):
        down = slanted(sideways, outwards)
        joints, reached = leg.inverse((0.15, 0.02, -0.19), down)
        hip, knee, tip = np.array(leg.skeleton(joints))
        normal = np.cross(knee - hip, tip - knee)
        assert reached
        assert normal @ down / np.linalg.norm(normal) == pytest.approx(0, abs=1e-9)


@pytest.mark.parametrize("slant", [(0.0, 0.0), (0.2, 0.1)])
@pytest.mark.parametrize("miss", [0.0, 1e-9, 1e-4, 0.01])
@pytest.mark.parametrize("way", [(1, 0, 0), (0, 1, 0), (0.6, 0.8, 0)])
def test_hantr_is_continuous_with_the_foot_along_the_wanted_direction(slant, miss, way):
    leg, down = make_leg(load_robot("hantr").leg), slanted(*slant)
    singular = 0.22 * np.array(down) + miss * np.cross(way, (0, 0, 1))
    path = [tuple(singular + np.multiply(way, along)) for along in np.arange(-200, 201) * 2e-4]
    solutions = [leg.inverse(foot, down) for foot in path]
    assert all(reached for _, reached in solutions)
    assert np.abs(np.diff([joints for joints, _ in solutions], axis=0)).max() < math.radians(1)


def test_hexplorer_forward_kinematics_needs_two_iterations_from_the_last_tick():
    leg = make_leg(load_robot("hexplorer").leg)
    # Round an ellipse that nearly fills the workspace, at over Cutler's 50 mm/s.
    angles = np.arange(0, math.tau, 0.05 * TICK / 0.017)
    feet = [(0.14 + 0.02 * math.cos(a), 0.0, -0.238 + 0.017 * math.sin(a)) for a in angles]
    crossbar = leg.assemble(leg.inverse(feet[0])[0])
    for before, foot in pairwise(feet):
        (_, inner, outer), reached = leg.inverse(foot)
        assert reached
        assert math.dist(before, foot) > 0.049 * TICK
        crossbar = leg.refine(leg.refine(crossbar, inner, outer), inner, outer)
        assert abs(leg.tip(crossbar) - complex(foot[0], foot[2])) < 1e-5


def test_hexplorer_fits_what_cutler_says_of_it():
    robot = load_robot("hexplorer")
    leg, stance = make_leg(robot.leg), robot.stances["rough"]
    assert np.ptp(leg.limits, axis=1) == pytest.approx((math.radians(60), 0.043, 0.043))
    assert (stance.depth, stance.lift) == (0.255, 0.040)
    steps = np.arange(-0.1, 0.1, 0.001)
    deep = sum(leg.inverse((stance.reach + step, 0.0, -0.255))[1] for step in steps)
    wide = sum(leg.inverse((stance.reach, step, -0.255))[1] for step in steps)
    assert wide > 3 * deep > 0


def test_hexplorer_forward_kinematics_does_not_depend_on_the_pose_before():
    leg = make_leg(load_robot("hexplorer").leg)
    corners = [(0.0, inner, outer) for inner in leg.limits[1] for outer in leg.limits[2]]
    first = [leg.forward(corner) for corner in corners]
    leg.forward((0.0, 5.0, -5.0))
    again = [leg.forward(corner) for corner in corners[::-1]][::-1]
    assert again == pytest.approx(np.array(first), abs=1e-9)


def test_a_table_gives_the_same_leg_as_the_closed_form(phantomx):
    rows = DhRow(a=0.052, alpha=math.pi / 2), DhRow(a=0.0662), DhRow(a=0.13901)
    pairs = zip(phantomx.leg.joints.items(), rows, strict=True)
    joints = {name: replace(joint, dh=row) for (name, joint), row in pairs}
    table = make_leg(replace(phantomx.leg, kind="dh", lengths={}, joints=joints))
    for foot in ((0.142, 0.0, -0.097), (0.11, 0.08, -0.13), (0.2, -0.06, 0.0)):
        expected, _ = make_leg(phantomx.leg).inverse(foot)
        assert table.inverse(foot) == (pytest.approx(expected, abs=1e-5), True)


@pytest.mark.parametrize(
    ("robot", "lengths", "cause"),
    [
        ("phantomx", {"femur": 0.0}, "femur: give a length above zero"),
        ("phantomx", {"shin": 0.1}, "needs femur, tibia, coxa"),
        ("hantr", {"knee_drop": 0.1}, "more than the femur"),
        ("hexplorer", {"upper_link": 0.5}, "links do not meet"),
    ],
)
def test_an_impossible_leg_is_refused(robot, lengths, cause):
    spec = load_robot(robot).leg
    with pytest.raises(RobotFileError, match=cause):
        make_leg(replace(spec, lengths=spec.lengths | lengths))


@pytest.mark.parametrize(
    ("kind", "cause"),
    [("wheel", "not one of"), ("four_joint", "has 4 joints, not 3"), ("dh", "needs its row")],
)
def test_the_wrong_kind_is_refused(phantomx, kind, cause):
    with pytest.raises(RobotFileError, match=cause):
        make_leg(replace(phantomx.leg, kind=kind, lengths={}))
