import re

import pytest

from hexapod_control.errors import RobotFileError
from hexapod_control.nodes.graph.parameter_file import overruled
from hexapod_control.robot.editing import edited
from hexapod_control.robot.loading import robot_from_yaml, with_overrides

MINE = """\
# The blue robot’s file
---
extends: phantomx  # for now
name: "010"
legs:
  LF:
    servos:
      coxa:
        Offset: 0.01  # by eye
      femur: {id: 0x3, # the new one
        offset_deg: 1e-1}
imu:
  mounting_deg:
    - 180  # upside down
    - 0
    - 0
# The feet are alike
force:
  feet:
    lf: &foot
      zero: [1, 2, 3]
    lm: *foot
    lr: {<<: *foot}
    rr: *foot
touch: null
"""


@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
@pytest.mark.parametrize("foot", ["lf", "lm", "lr"])
def test_only_the_given_values_change(line_end, foot):
    values = {
        "legs.lf.servos.coxa.offset_deg": 2.5,
        "legs.lf.servos.tibia.offset_deg": -1.0,
        "imu.mounting_deg": [179.0, 0.5, 90.0],
        f"force.feet.{foot}.zero": [7.0, 8.0, 9.0],
        "posture.force_kp": 1e-05,
    }
    new = edited(MINE.replace("\n", line_end), values, "mine.yaml")
    assert robot_from_yaml(new) == with_overrides(robot_from_yaml(MINE), values)
    assert sorted(re.findall("#[^\r\n]*", new)) == sorted(re.findall("#.*", MINE))
    assert re.search("offset_deg: 2.5 +# by eye", new)
    assert f"touch: null{line_end}" in new


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("gait: &g\n  x: *g\n", "has no finished &g"),
        ("a: &g 1\ngait: &g\n  x: *g\n", "has no finished &g"),
        ("x: " + "[" * 3000 + "]" * 3000, "nested over 16 deep, so it is no parameter file"),
        (
            "a0: &a0 1\n" + "".join(f"a{i + 1}: &a{i + 1} [*a{i}, *a{i}]\n" for i in range(40)),
            "expands to over",
        ),
        ("#" * 1_000_001, "over 1 MB"),
    ],
    ids=["loop", "loop by a name used twice", "deep", "bomb", "large"],
)
def test_a_parameter_file_has_the_limits_of_a_robot_file(tmp_path, text, words):
    (file := tmp_path / "parameters.yaml").write_text(text)
    with pytest.raises(RobotFileError, match=words):
        overruled(file, {}, tmp_path)
