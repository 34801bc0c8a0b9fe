import math
from pathlib import Path

import numpy as np
import pytest

from hexapod_control.cli.main import main
from hexapod_control.control.loading import load_robot
from hexapod_control.devices.servos.scale import ServoScale
from hexapod_control.kinematics.body import BodyKinematics
from hexapod_control.robot.loading import robot_from_yaml
from hexapod_control.robot.servo_models import AX

HEXAPOD_ROS = Path(__file__).parent / "files" / "hexapod_ros.yaml"


@pytest.fixture
def imported(tmp_path):
    assert main(["robot", "import", str(HEXAPOD_ROS), "--output", str(tmp_path / "new.yaml")]) == 0
    return load_robot(tmp_path / "new.yaml")


def counts(robot, shift=(0.0, 0.0, 0.0)):
    body = BodyKinematics(robot)
    joints, _ = body.inverse(body.stance_feet(robot.stances["normal"]) + shift)
    return ServoScale(robot, AX.count, 512).counts(joints).reshape(6, 3)


def test_an_imported_robot_stands_at_the_counts_of_hexapod_ros(imported):
    left, right = [512, 432, 671], [512, 592, 353]
    assert counts(imported).tolist() == [left, left, left, right, right, [512, 600, 353]]


def test_an_imported_robot_turns_its_coxas_as_hexapod_ros_does(imported):
    # There a foot 30 mm forward gives a coxa angle of atan2(-0.03, 0.141), times the servo's sign.
    turn = round(math.atan2(-0.03, 0.141) / AX.count)
    assert counts(imported, (0.03, 0.0, 0.0))[[1, 4], 0].tolist() == [512 + turn, 512 - turn]


def test_import_puts_each_leg_in_its_place(imported):
    assert [servo.id for servo in imported.servo_specs[::3]] == [61, 51, 41, 31, 21, 11]
    assert imported.legs["lf"].position == (0.11, 0.065, 0.0)
    assert imported.legs["rr"].position == (-0.13, -0.07, 0.0)
    yaws = np.degrees([mount.yaw for mount in imported.legs.values()])
    assert yaws == pytest.approx([50, 90, 140, -50, -90, -140])
    assert (imported.imu, imported.force, imported.stances["normal"].lift) == (None, None, 0.04)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("SEGMENTS: 3", "SEGMENTS: 4", "theirs.yaml:3: NUMBER_OF_LEG_SEGMENTS: is 4"),
        ("ticks: 1024", "ticks: 4096", "SERVOS.01.ticks: is 4096"),
        ("!degrees 300", "!degrees 360", "not the 300° of an AX"),
        ("TIBIA_LENGTH: 0.133", "TIBIA_LENGTH: 133", "if that is millimetres, write 0.133"),
        ("FEMUR_LENGTH", "FEMUR", "lacks FEMUR_LENGTH"),
        ("[0.07, 0.11, 0.065, ", "[", "COXA_TO_CENTER_Y: takes a list of six"),
        ("id: 63", "id: 62", "62 is also legs.lf.servos.femur.id"),
        ("HEIGHT: 0.1\n", "HEIGHT: 0.3\n", "out of reach"),
    ],
)
def test_import_names_what_it_cannot_take(tmp_path, capsys, old, new, message):
    (tmp_path / "theirs.yaml").write_text(HEXAPOD_ROS.read_text().replace(old, new))
    assert main(["robot", "import", str(tmp_path / "theirs.yaml")]) == 1
    (line,) = capsys.readouterr().err.splitlines()
    assert message in line


def test_import_never_overwrites(tmp_path, capsys):
    (tmp_path / "mine.yaml").write_text("precious")
    assert main(["robot", "import", str(HEXAPOD_ROS), "--output", str(tmp_path / "mine.yaml")]) == 1
    assert "mine.yaml exists" in capsys.readouterr().err
    assert (tmp_path / "mine.yaml").read_text() == "precious"


def test_check_sends_a_hexapod_ros_file_to_import(capsys):
    assert main(["robot", "check", str(HEXAPOD_ROS)]) == 1
    assert "hexapod robot import" in capsys.readouterr().err


def test_show_check_and_list(phantomx, capsys):
    assert main(["robot", "show", "phantomx"]) == 0
    assert robot_from_yaml(capsys.readouterr().out) == phantomx
    assert main(["robot", "check", "PhantomX"]) == main(["robot", "list"]) == 0
    assert (
        capsys.readouterr().out.count("2.13 kg, three_joint legs, 18 x AX-12A, IMU and foot") == 2
    )
