import dataclasses
import math
import re

import pytest

from hexapod_control.control.loading import check_geometry, load_robot
from hexapod_control.errors import RobotFileError
from hexapod_control.robot.loading import (
    built_in_robots,
    robot_from_yaml,
    robot_to_yaml,
    with_overrides,
)

CLEAN = built_in_robots()["phantomx"].read_text() + "# 12° à l'atelier\n"
NUMBER = r"(?<=[ \[])(-?\d+(?:\.\d+)?)(?=[,\]}\s])"


def load(tmp_path, content, name="robot.yaml"):
    path = tmp_path / name
    path.parent.mkdir(exist_ok=True)
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return load_robot(path)


FORMS = {
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "utf-8 mark": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.replace("\n", "\r\n").encode("utf-16"),
    "big-endian mark": ("\ufeff" + CLEAN).encode("utf-16-be"),
    "upper case": CLEAN.upper().replace("NAME: PHANTOMX", "NAME: phantomx"),
    "lower case": CLEAN.lower(),
    "hyphens": CLEAN.replace("foot_radius", "foot-radius").replace("yaw_deg", "Yaw Deg"),
    "quoted numbers": re.sub(NUMBER, r'"\1"', CLEAN),
    "exponents": re.sub(r"0\.0(\d\d)\b", r"\1e-3", CLEAN).replace("1000000", "1E6"),
    "leading zeros": CLEAN.replace("id: ", "id: 0").replace("sign: 1", "sign: +1"),
    "tabs": CLEAN.replace(": ", ":\t").replace("\n\n", "\t\n\t\n"),
    "document marks": f"---\n{CLEAN}...\n---\n",
    "no format": CLEAN.replace("format: 1\n", ""),
    "empty section": CLEAN + "safety:\n  # max_tilt_deg: 40\n",
}


@pytest.mark.parametrize("form", FORMS)
def test_any_spelling_gives_the_same_robot(tmp_path, phantomx, form):
    assert FORMS[form] != CLEAN
    assert load(tmp_path, FORMS[form]) == phantomx


REFUSED = {
    "cp1252": (CLEAN.encode("cp1252"), rf":{len(CLEAN.splitlines())}: holds what is not UTF-8"),
    "no mark": (CLEAN.encode("utf-16-le"), "not UTF-8 text; save it as"),
    "utf-32": (CLEAN.encode("utf-32"), "not UTF-8 text; save it as"),
    "curly number": (re.sub(NUMBER, r"“\1”", CLEAN), "left double quotation mark"),
    "curly port": ("extends: phantomx\nservos: {port: ‘/dev/ttyUSB0’}", ":2: servos.port: has the"),
    "minus": (CLEAN.replace(": -", ": \N{MINUS SIGN}"), "minus sign"),
    "spaces": (CLEAN.replace(" ", "\xa0"), "no-break space"),
    "indent": ("extends: phantomx\nbody:\n\xa0\xa0name: x\n", ":3: has .*no-break space"),
    "comment": ("extends: phantomx\nname: x\xa0# mine\n", ":2: name: has .*no-break space"),
    "after a colon": ("extends:\xa0phantomx\nname: x\n", ":1: has .*no-break space"),
}


@pytest.mark.parametrize("form", REFUSED)
def test_what_only_looks_like_plain_text_is_named(tmp_path, form):
    content, words = REFUSED[form]
    with pytest.raises(RobotFileError, match=words):
        load(tmp_path, content)


@pytest.mark.parametrize("name", built_in_robots())
def test_every_built_in_robot_survives_a_round_trip_exactly(name):
    changes = {"name": "null é: #1", "legs.lf.yaw": 1 / 3, "gait.stroke": 0.1 + 0.02}
    for robot in (load_robot(name), with_overrides(load_robot(name), changes)):
        again = robot_from_yaml(robot_to_yaml(robot), check=check_geometry)
        assert (again, again.joint_names) == (robot, robot.joint_names)


@pytest.mark.parametrize("name", ["null", "NuLL", "1e3", "no", "Tom’s “bug”", "a\xa0b"])
def test_a_name_survives_a_round_trip(phantomx, name):
    robot = dataclasses.replace(phantomx, name=name)
    assert robot_from_yaml(robot_to_yaml(robot)) == robot


def test_a_file_gives_only_what_differs(tmp_path, phantomx):
    robot = load(tmp_path, "extends: PhantomX\nlegs: {lf: {servos: {coxa: {id: 19}}, yaw: 0.8}}\n")
    servos = phantomx.legs["lf"].servos
    servos = {**servos, "coxa": dataclasses.replace(servos["coxa"], id=19)}
    leg = dataclasses.replace(phantomx.legs["lf"], yaw=0.8, servos=servos)
    assert robot == dataclasses.replace(phantomx, legs={**phantomx.legs, "lf": leg})


def test_files_extend_each_other_relative_to_themselves(tmp_path):
    load(tmp_path, "extends: phantomx\nbody: {mass: 1.5}\nimu: null\n", "shared/base.yaml")
    load(tmp_path, "extends: base.yaml\nforce: ~\n", "shared/bare.yaml")
    robot = load(tmp_path, "extends: shared/bare.yaml\nimu: {baud: 230400}\n")
    assert (robot.body.mass, robot.force, robot.imu.baud) == (1.5, None, 230400)


def test_null_removes_an_entry_and_a_list_is_replaced_whole(tmp_path):
    robot = load(
        tmp_path,
        "extends: phantomx\nservos: {soft_compliance: {coxa: null}}\n"
        "force: {daqs: [{feet: [lf, rf]}, {feet: [lm, rm, lr, rr]}]}\n",
    )
    assert list(robot.servos.soft_compliance) == ["femur", "tibia"]
    assert [len(daq.feet) for daq in robot.force.daqs] == [2, 4]


def test_anchors_and_merges(tmp_path):
    robot = load(
        tmp_path,
        "extends: phantomx\nstances:\n  tall: &tall {reach: 0.13, depth: 0.14, lift: 0.04}\n"
        "  rough: {<<: *tall, lift: 0.06}\n",
    )
    assert dataclasses.astuple(robot.stances["rough"]) == (0.13, 0.14, 0.06)


def test_overrides_take_values_or_text_and_are_checked(phantomx):
    changes = {"Gait.Sector_deg": "30", "body.size": "[0.3, 0.2, 0.04]", "imu": "null"}
    robot = with_overrides(phantomx, changes)
    assert (robot.gait.sector, robot.body.size[0], robot.imu) == (math.radians(30), 0.3, None)
    with pytest.raises(RobotFileError, match=r"^gait.strok: is unknown; did you mean stroke"):
        with_overrides(phantomx, {"gait.strok": 0.1})
    with pytest.raises(RobotFileError, match=r"^gait.stroke: 'nan' is not a finite number"):
        with_overrides(phantomx, {"gait.stroke": math.nan})
    with pytest.raises(RobotFileError, match=r"^legs.lm.servos.coxa.id: 13 is also"):
        with_overrides(phantomx, {"legs.lf.servos.coxa.id": 13})
