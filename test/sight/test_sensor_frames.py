from pathlib import Path

import numpy as np
import pytest

from hexapod_control.control.loading import load_robot
from hexapod_control.errors import RobotFileError
from hexapod_control.importing.urdf import import_urdf
from hexapod_control.kinematics.rotation import rotation_matrix
from hexapod_control.kinematics.urdf import robot_urdf
from hexapod_control.robot.loading import robot_from_yaml, with_overrides


def test_sensor_frames_go_into_the_urdf_and_come_back_from_it():
    laser = {"position": [0, 0.01, 0.08], "rpy_deg": [0, 0, 180]}
    robot = with_overrides(load_robot("phantomx_camera"), {"frames.laser": laser})
    imported = import_urdf(robot_urdf(robot).replace('"laser"', '"Laser-1"'), Path("mine.urdf"))
    frames = robot_from_yaml(imported.text).frames
    assert frames["laser_1"].position == (0.0, 0.01, 0.08)
    assert any("'Laser-1' is called laser_1" in guess for guess in imported.guesses)
    line_of_sight = rotation_matrix(*frames["front_optical"].rpy)[:, 2]
    assert line_of_sight == pytest.approx(
        (np.cos(np.radians(35)), 0, -np.sin(np.radians(35))), 1e-4
    )


@pytest.mark.parametrize(
    ("section", "words"),
    [
        ("frames: {lf_foot: {position: [0, 0, 0]}}", "frames.lf_foot: that frame is already"),
        ("frames: {front: {position: [0, 0, 0]}}", "is already sight.front"),
        ("sight: {front: {topic: my camera}}", "not a topic's name"),
        ("sight: {nose: {kind: range, position: [0, 0, 0]}}", "lacks topic"),
    ],
)
def test_a_mistake_is_named(section, words):
    with pytest.raises(RobotFileError, match=words):
        robot_from_yaml(f"format: 1\nextends: phantomx_camera\n{section}\n")
