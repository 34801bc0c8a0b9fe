import dataclasses
import math
import re
from pathlib import Path

import pytest
import yaml

from hexapod_control.control.loading import check_geometry, load_robot
from hexapod_control.robot import hardware, model, sight, tuning
from hexapod_control.robot.loading import robot_from_yaml, robot_to_yaml

FILES = Path(__file__).parent / "files"
DOCS = Path(__file__).parents[2] / "docs"


def leaves(data, key=""):
    if isinstance(data, dict | list):
        items = data.items() if isinstance(data, dict) else enumerate(data)
        return {leaf for name, item in items for leaf in leaves(item, f"{key}.{name}")}
    return {(key, data)}


def test_a_stored_file_of_format_1_keeps_every_value():
    stored = leaves(yaml.safe_load((FILES / "format_1.yaml").read_text()))
    assert stored <= leaves(yaml.safe_load(robot_to_yaml(load_robot(FILES / "format_1.yaml"))))


def test_a_stored_overlay_of_format_1_means_the_same():
    robot = load_robot(FILES / "format_1_overlay.yaml")
    coxa, _, tibia = robot.servo_specs[:3]
    assert (coxa.id, tibia.id, tibia.sign, tibia.offset) == (19, 5, -1, math.radians(-2.5))
    assert robot.imu.mounting == tuple(map(math.radians, (179.2, 0.4, 90)))
    assert dataclasses.astuple(robot.force.feet["lf"]) == (
        (398.16, 406.59, -407.47),
        (12, -40, 7.5),
    )


def test_the_manual_has_every_key():
    documented = set(re.findall(r"\w+(?=[`.])", (DOCS / "robot-file.md").read_text()))
    modules = {module.__name__: module for module in (model, hardware, sight, tuning)}
    kinds = [kind for module in modules.values() for kind in vars(module).values()]
    sections = [k for k in kinds if dataclasses.is_dataclass(k) and k.__module__ in modules]
    keys = {field.name for section in sections for field in dataclasses.fields(section)}
    assert keys - documented == set()


@pytest.mark.parametrize("page", ["robot-file.md", "sensors.md"])
def test_the_manuals_examples_load(page, phantomx):
    (example,) = re.findall(r"```yaml\n(.*?)```", (DOCS / page).read_text(), re.DOTALL)
    assert robot_from_yaml(example, page, check_geometry).force != phantomx.force
