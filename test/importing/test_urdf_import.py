"""MuJoCo's own URDF reader is the independent judge of where the feet are."""

import re
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from scrambled import HIPS, OFFSET, PLAIN, SKEWED, TARSUS, scrambled
from transforms3d.euler import euler2mat

mujoco = pytest.importorskip("mujoco")

from hexapod_control.cli.main import main
from hexapod_control.control.loading import load_robot
from hexapod_control.kinematics.body import BodyKinematics
from hexapod_control.kinematics.urdf import robot_urdf
from hexapod_control.robot.model import LEG_NAMES
from hexapod_control.sim.trial import TrialSpec, run_trial

URDFS = Path(__file__).parents[2] / "urdf"


@pytest.fixture(autouse=True)
def in_a_folder_of_its_own(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def imported(text, *options, name="theirs.urdf"):
    Path(name).write_text(text, encoding="utf-8")
    assert main(["robot", "import", name, *options, "--output", "ours.yaml"]) == 0
    return load_robot("ours.yaml")


def their_feet(text, joints, feet):
    """A function from the joints' positions, leg by leg, to the tips in the root's frame."""
    root = ElementTree.fromstring(text)
    for link in root.iter("link"):
        link[:] = []
    options = {"fusestatic": "false", "boundmass": "1", "boundinertia": "1"}
    ElementTree.SubElement(ElementTree.SubElement(root, "mujoco"), "compiler", options)
    model = mujoco.MjModel.from_xml_string(ElementTree.tostring(root, "unicode"))
    data = mujoco.MjData(model)

    def tips(positions):
        names = [name for leg in LEG_NAMES for name in joints[leg]]
        for name, position in zip(names, positions, strict=True):
            data.joint(name).qpos = position
        mujoco.mj_kinematics(model, data)
        places = [(data.body(feet[leg][0]), feet[leg][1]) for leg in LEG_NAMES]
        return np.array([body.xpos + body.xmat.reshape(3, 3) @ tip for body, tip in places])

    return tips


def worst_miss(robot, tips, lie=(0, 0, 0)):
    """Metres, with each servo's angle taken for the URDF's joint."""
    body, worst = BodyKinematics(robot), 0.0
    pairs = list(zip(robot.joint_specs, robot.servo_specs, strict=True))
    for angles in np.random.default_rng(1).uniform(-np.pi, np.pi, (30, len(pairs))):
        ours = [j.centre + s.offset + s.sign * a for (j, s), a in zip(pairs, angles, strict=True)]
        feet = body.forward(np.array(ours)) @ euler2mat(*lie).T
        worst = max(worst, np.linalg.norm(feet - tips(angles), axis=1).max())
    return worst


def miss_of(robot, urdf, lie=(0, 0, 0)):
    return worst_miss(robot, their_feet(urdf.text, urdf.joints, urdf.feet), lie)


def own_feet(robot):
    joints = {leg: [f"{leg}_{joint}" for joint in robot.leg.joints] for leg in LEG_NAMES}
    feet = {leg: (f"{leg}_foot", np.zeros(3)) for leg in LEG_NAMES}
    return their_feet(robot_urdf(robot), joints, feet)


def assert_walks(robot):
    result = run_trial(TrialSpec(robot, speed=0.08, duration=2.0))
    assert result.completed
    assert result.speed_mps == pytest.approx(0.08, rel=0.2)


@pytest.mark.parametrize("seed", range(3))
def test_a_scrambled_plain_leg_comes_back_as_it_was_built(seed):
    urdf = scrambled(seed)
    robot = imported(urdf.text)
    assert miss_of(robot, urdf) < 1e-4
    assert (robot.name, robot.leg.kind) == ("odd_one", "three_joint")
    assert robot.leg.lengths == pytest.approx({"coxa": 0.045, "femur": 0.075, "tibia": 0.125})
    limits = np.degrees([(joint.lower, joint.upper) for joint in robot.leg.joints.values()])
    assert limits == pytest.approx(np.array([span for *_, span in PLAIN]))
    for leg, (x, y, yaw) in HIPS.items():
        mount = robot.legs[leg]
        assert (*mount.position, np.degrees(mount.yaw)) == pytest.approx((x, y, 0, yaw))
    assert robot.mass == pytest.approx(38 * 0.06)
    assert (robot.servos.stall_torque, robot.servos.no_load_speed) == (2.0, 6.5)


ODD_LEGS = {
    "mirrored": {"design": OFFSET},
    "skewed": {"design": SKEWED},
    "four joints": {"design": TARSUS},
    "longer in the middle": {"middle_scale": 1.1},
    "no limits or masses": {"limits": False, "mass": 1e-5},
}


@pytest.mark.parametrize("odd", ODD_LEGS)
def test_odd_legs_match_to_a_millimetre_and_walk(odd):
    urdf = scrambled(7, **ODD_LEGS[odd])
    robot = imported(urdf.text)
    assert miss_of(robot, urdf) < 1e-3
    joints = np.random.default_rng(0).uniform(-1, 1, len(robot.joint_names))
    assert own_feet(robot)(joints) == pytest.approx(BodyKinematics(robot).forward(joints))
    assert_walks(robot)


@pytest.mark.parametrize("lie", np.radians([(90, 0, 0), (-90, 0, 0), (180, 0, 0), (0, 0, 90)]))
def test_a_body_drawn_on_its_side_or_its_back_is_turned(lie, capsys):
    urdf = scrambled(3, lie=lie)
    assert miss_of(imported(urdf.text), urdf, lie) < 1e-3
    assert "axes: forward is the URDF's" in capsys.readouterr().out


def test_parallel_legs_are_fanned_out_as_far_as_their_limits_allow():
    urdf = scrambled(4, hips={leg: (x, y, np.sign(y) * 90) for leg, (x, y, _) in HIPS.items()})
    robot = imported(urdf.text)
    assert miss_of(robot, urdf) < 1e-3
    assert np.degrees([robot.legs[leg].yaw for leg in LEG_NAMES[:3]]) == pytest.approx(
        [75, 90, 105]
    )
    assert np.degrees(robot.leg.joints["coxa"].upper) == pytest.approx(40)


@pytest.mark.parametrize("name", ["phantomx", "tigerbug", "hantr"])
def test_our_own_urdfs_come_back(name):
    original, robot = load_robot(name), imported((URDFS / f"{name}.urdf").read_text("utf-8"))
    assert worst_miss(robot, own_feet(original)) < 1e-3
    assert robot.mass == pytest.approx(original.mass)
    assert robot.body.size[2] == pytest.approx(original.body.size[2], abs=1e-3)


@pytest.mark.parametrize("shape", ["sphere", "cylinder", "box"])
def test_the_foot_is_the_end_of_a_collision_shape(shape, capsys):
    urdf = scrambled(5, foot=shape)
    assert miss_of(imported(urdf.text), urdf) < 1e-4
    assert f"the far end of the collision {shape}" in capsys.readouterr().out


@pytest.mark.parametrize(
    "address",
    ["package://odd/meshes/shin.STL", "../meshes/shin.obj", "file:///home/x/odd/meshes/shin.dae"],
)
def test_the_foot_is_the_end_of_a_mesh(address):
    trimesh = pytest.importorskip("trimesh")
    pytest.importorskip("collada")
    for folder in ("urdf", "meshes"):
        Path(folder).mkdir()
    file = Path("meshes", Path(address).name)
    in_tenths = file.suffix == ".dae"
    trimesh.creation.box(np.array([12, 20, 100]) * (10 if in_tenths else 1)).export(file)
    if in_tenths:
        file.write_text(file.read_text().replace("<asset>", '<asset><unit name="x" meter="0.1"/>'))
    urdf = scrambled(6, foot=address)
    assert miss_of(imported(urdf.text, name="urdf/theirs.urdf"), urdf) < 1e-3


@pytest.mark.parametrize(
    ("encoding", "declared", "before"),
    [("cp1252", "cp1252", ""), ("utf-16", "utf-8", ""), ("utf-8", "utf-8", "\n ")],
)
def test_a_urdf_may_be_saved_in_other_ways(encoding, declared, before):
    text = scrambled(0).text.replace('name="j', 'name="é')
    declaration = f'{before}<?xml version="1.0" encoding="{declared}"?>'
    Path("theirs.urdf").write_text(declaration + text, encoding=encoding)
    assert main(["robot", "import", "theirs.urdf", "--output", "ours.yaml"]) == 0
    assert "lf: 'é" in Path("ours.yaml").read_text("utf-8")


def test_each_guess_is_printed_and_kept_in_the_file(capsys):
    text = scrambled(8, mass=1e-5).text.replace('effort="2"', 'effort="1e4"')
    robot = imported(re.sub(r'lower="\S+" upper="\S+"', 'lower="-3.14" upper="3.14"', text))
    printed, kept = capsys.readouterr().out, Path("ours.yaml").read_text()
    for guess in ("masses:", "tibia: the limits", "stall_torque: an effort of 1e+04", "stances"):
        assert guess in printed
        assert guess in kept
    assert 1 < robot.mass < 3
    assert 1 < robot.servos.stall_torque < 3
    assert robot.servos.driver == "none"


def test_limits_that_leave_no_stance_are_replaced(capsys):
    stiff = (PLAIN[0], (*PLAIN[1][:2], (60, 90)), (*PLAIN[2][:2], (-40, -10)))
    assert imported(scrambled(9, stiff).text).leg.joints["femur"].lower == -np.pi / 2
    assert "leave no stance" in capsys.readouterr().out


def test_a_file_without_its_stances_and_gait_gets_the_same():
    robot = imported(scrambled(1).text, "--servo", "xl430")
    assert (robot.servos.driver, robot.servos.model) == ("dynamixel", "XL430-W250")
    Path("short.yaml").write_text(Path("ours.yaml").read_text().partition("\nstances:")[0])
    assert load_robot("short.yaml") == robot


def test_a_xacro_finds_its_unbuilt_package_and_takes_arguments():
    pytest.importorskip("xacro")
    pytest.importorskip("ament_index_python")
    Path("odd/urdf").mkdir(parents=True)
    Path("odd/package.xml").write_text("<package><name>odd_description</name></package>")
    head = '<robot name="odd" xmlns:xacro="http://www.ros.org/wiki/xacro">'
    body = scrambled(2).text.partition(">")[2].replace('effort="2"', 'effort="${2 * scale}"')
    Path("odd/urdf/legs.xacro").write_text(head + body)
    top = (
        f'{head}<xacro:arg name="scale" default="1"/>'
        '<xacro:property name="scale" value="$(arg scale)"/>'
        '<xacro:include filename="$(find odd_description)/urdf/legs.xacro"/></robot>'
    )
    assert imported(top, "scale:=1.5", name="odd/urdf/odd.xacro").servos.stall_torque == 3.0
