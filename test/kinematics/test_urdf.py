import math
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from transforms3d.axangles import axangle2mat
from transforms3d.euler import euler2mat

from hexapod_control.cli.main import main
from hexapod_control.control.loading import load_robot
from hexapod_control.kinematics.body import BodyKinematics
from hexapod_control.kinematics.urdf import robot_urdf
from hexapod_control.robot.model import GRAVITY, LEG_NAMES

ROOT = Path(__file__).parents[2]
ROBOTS = sorted(path.stem for path in (ROOT / "config").glob("*.yaml"))


def numbers(element, key):
    return np.array(element.get(key).split(), float)


def link_poses(urdf, positions):
    """Each link's rotation and origin in `base_link`, read from the text alone."""
    poses = {"base_link": (np.eye(3), np.zeros(3))}
    for joint in urdf.findall("joint"):
        rotation, origin = poses[joint.find("parent").get("link")]
        origin = origin + rotation @ numbers(joint.find("origin"), "xyz")
        rotation = rotation @ euler2mat(*numbers(joint.find("origin"), "rpy"))
        if joint.get("type") != "fixed":
            axis, position = numbers(joint.find("axis"), "xyz"), positions[joint.get("name")]
            if joint.get("type") == "prismatic":
                origin = origin + rotation @ axis * position
            else:
                rotation = rotation @ axangle2mat(axis, position)
        poses[joint.find("child").get("link")] = rotation, origin
    return poses


@pytest.mark.parametrize("name", ROBOTS)
def test_the_stored_urdf_is_the_robot_files(name, capsys):
    assert main(["urdf", "--robot", name]) == 0
    stored = (ROOT / "urdf" / f"{name}.urdf").read_text(encoding="utf-8")
    assert stored == capsys.readouterr().out, f"run: hexapod urdf --robot {name} > urdf/{name}.urdf"


@pytest.mark.parametrize("name", ROBOTS)
def test_the_urdf_puts_the_feet_where_the_kinematics_do(name):
    robot = load_robot(name)
    urdf, body = ElementTree.fromstring(robot_urdf(robot)), BodyKinematics(robot)
    low, high = np.transpose([(joint.lower, joint.upper) for joint in robot.joint_specs])
    for joints in np.random.default_rng(0).uniform(low, high, (5, len(low))):
        positions = {}
        for side, leg, row in zip(LEG_NAMES, body.legs, joints.reshape(6, -1), strict=True):
            names = [f"{side}_{link.name}" for link in leg.linkage().links]
            positions.update(zip(names, leg.link_positions(row), strict=True))
        poses = link_poses(urdf, positions)
        rotations, origins = zip(*(poses[f"{side}_foot"] for side in LEG_NAMES), strict=True)
        assert origins == pytest.approx(body.forward(joints), abs=1e-6)
        assert np.array(rotations)[:, :, 2] == pytest.approx(
            np.array(body.shins(joints)[1]), abs=1e-5
        )


@pytest.mark.parametrize("name", ROBOTS)
def test_masses_inertias_and_limits_are_physical(name):
    robot = load_robot(name)
    urdf, total = ElementTree.fromstring(robot_urdf(robot)), 0.0
    for inertial in urdf.iter("inertial"):
        mass = float(inertial.find("mass").get("value"))
        moments = [float(inertial.find("inertia").get(key)) for key in ("ixx", "iyy", "izz")]
        assert max(moments) <= sum(moments) / 2
        assert all(0.002 < math.sqrt(moment / mass) < 0.15 for moment in moments)
        total += mass
    assert total == pytest.approx(robot.mass)
    for joint, spec in zip(robot.joint_names, robot.joint_specs, strict=True):
        limit = urdf.find(f"joint[@name='{joint}']/limit")
        assert float(limit.get("lower")) == pytest.approx(spec.lower, abs=1e-6)
        assert float(limit.get("upper")) == pytest.approx(spec.upper, abs=1e-6)


def test_the_robots_weigh_what_was_published(phantomx):
    assert phantomx.mass * GRAVITY == pytest.approx(20.9, abs=0.05)
    assert load_robot("hantr").mass == pytest.approx(2.65)
