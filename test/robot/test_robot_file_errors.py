import os
import re
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hexapod_control.control.loading import check_geometry, load_robot
from hexapod_control.errors import RobotFileError
from hexapod_control.robot.loading import built_in_robots, robot_from_yaml, robot_to_yaml


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def refusal(content, name="mine.yaml"):
    if content is not None:
        Path(name).write_bytes(content if isinstance(content, bytes) else content.encode())
    with pytest.raises(RobotFileError) as caught:
        load_robot(name)
    (line,) = str(caught.value).splitlines()
    return line


# The third line of a file that extends phantomx, and how its message goes on after `mine.yaml:3: `.
MISTAKES = {
    "body: {mas: 1.2}": "body.mas: is unknown; did you mean mass?",
    "wheels: 4": "wheels: is unknown; choose from name, body",
    "body: {mass_deg: 1}": "body.mass_deg: is unknown",
    "legs: {fl: {yaw: 1}}": "legs.fl: is new, and lacks position; to change what is inherited",
    "legs: {lf: {servos: {cox: {id: 30}}}}": "legs.lf.servos.cox: is unknown; did you mean coxa?",
    "stances: {ruogh: {reach: 0.14, depth: 0.1}}": "stances.ruogh: is unknown; did you mean rough?",
    "leg: {lengths: {femr: 0.07}}": "leg.lengths",
    "body: {mass: 1, Mass: 2}": "body.mass: is given twice (first on line 3)",
    "gait: {sector: 0.5, sector_deg: 30}": "gait.sector_deg: is given as both",
    "body: {mass: '1,2'}": "body.mass: 1,2 has a decimal comma; write 1.2",
    "leg: {lengths: {coxa: 0,052, femur: 0,066}}": "leg.lengths.coxa: 0,052 has a decimal comma",
    "leg: {lengths: {coxa: 0,05, femur: 0,05}}": "leg.lengths.coxa: 0,05 has a decimal comma",
    "body: {size: [0,26, 0,2, 0,04]}": "body.size: takes 3 values and has 6; write 0.5 for",
    "leg: {lengths: {coxa: 52}}": "leg.lengths.coxa: 52 is outside -1 to 1 m; if that is milli",
    "body: {mass: 1171}": "body.mass: 1171 is outside 0.01 to 100 kg; if that is grams",
    "leg: {foot_radius: 10 mm}": "leg.foot_radius: '10 mm' is not a number; give it in m,",
    "legs: {lf: {yaw: 45}}": "legs.lf.yaw: 45 is outside -6.283185 to 6.283185 rad; if that is deg",
    "legs: {lf: {yaw: !degrees 4}}": "legs.lf.yaw: has the tag '!degrees'",
    "gait: {sector_deg: 90}": "gait.sector_deg: 90 is outside 5.73 to 57.3 degrees",
    "body: {mass: .nan}": "body.mass: '.nan' is not a finite number",
    "body: {mass: 1e999}": "body.mass: '1e999' is not a finite number",
    "body: {mass: }": "body.mass: has no value",
    "body: {mass: [1]}": "body.mass: takes one value",
    "body: {size: 0.2}": "body.size: takes a list",
    "body: mass:1": "body: takes `key: value` pairs",
    "body: {mass: 1]": "is not YAML",
    "\tname: x": "is indented with a tab",
    "name: *nobody": "name: *nobody has no finished &nobody",
    "--- {name: x}": "begins a second document",
    "servos: {driver: dynamixl}": "servos.driver: 'dynamixl' is unknown; did you mean dynamixel?",
    "legs: {lf: {servos: {coxa: {sign: 0}}}}": "legs.lf.servos.coxa.sign: 0 is not -1 or 1",
    "legs: {lf: {servos: {coxa: {id: 1.5}}}}": "legs.lf.servos.coxa.id: 1.5 is not a whole number",
    "legs: {lf: {servos: {coxa: {id: 253}}}}": "legs.lf.servos.coxa.id: 253 is outside 0 to 252",
    "legs: {lf: {servos: {coxa: {id: 12}}}}": "legs.rr.servos.tibia.id: 12 is also legs.lf.servos",
    "legs: {lf: {servos: {coxa: null}}}": "legs.lf.servos: lacks coxa",
    "legs: {rr: null}": "legs: lacks rr",
    "legs: {rf: {position: [0.12, 0.06, 0]}}": "legs.rf.position: is also that of lf",
    "leg: {kind: wheel}": "leg.kind: 'wheel' is not one of three_joint",
    "leg: {joints: {coxa: {lower_deg: 80}}}": "leg.joints.coxa: lower is not below upper",
    "leg: {joints: {trochanter: {lower: 0, upper: 1, mass: 1}}}": "leg.joints: list them from the",
    "servos: {pulse_range: [2000, 1000]}": "servos.pulse_range: the first is not the shorter",
    "stances: {sit: null}": "stances: lacks sit",
    "stances: {normal: {reach: 0.3}}": "stances.normal: a foot 0.3 m out and 0.097 m down is 61",
    "stances: {rough: {lift: 0.4}}": "stances.rough.lift: a foot lifted by 0.4 m is",
    "stances: {rough: {lift: 0}}": "stances.rough.lift: is zero",
    "stances: {normal: {reach: 0.18, depth: 0.01}}": "stances.normal.depth: leaves the belly on",
    "leg: {lengths: {tibia: 0.0139}}": "stances.normal: a foot 0.142 m out",
    "safety: {sit_temperature: 50}": "safety.warn_temperature: is above safety.sit_temperature",
    "safety: {sit_voltage: 11}": "safety.warn_voltage: is below safety.sit_voltage",
    "force: {daqs: [{feet: [lf, lf]}]}": "force.daqs: the feet are [lf, lf]; list each of",
    "force: {daqs: [{feet: [lf, lm, lr, rf, rm, rr]}]}": "force.daqs: a DAQ has one to four feet",
    "force: {daqs: [{foot: [lf]}]}": "force.daqs[0].foot: is unknown",
    "force: {feet: {lf: {counts_per_newton: [0, 1, 1]}}}": "force.feet.lf.counts_per_newton: is",
}


@pytest.mark.parametrize("line", MISTAKES)
def test_a_mistake_is_named_with_its_file_line_key_and_cause(line):
    message = refusal(f"format: 1\nextends: phantomx\n{line}\n")
    assert message.startswith(f"mine.yaml:3: {MISTAKES[line]}")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (None, "'mine.yaml' is neither a file nor a built-in robot; give a path, or one of"),
        ("# nothing\n", "mine.yaml: is empty"),
        ("- a\n- b\n", "mine.yaml:1: has no `key: value` pairs"),
        (b"\x89PNG\r\n\x1a\n\0\0", "mine.yaml:1: holds what is not UTF-8 text"),
        ("extends: phantomx\nname: é".encode("cp1252"), "mine.yaml:2: holds what is not UTF-8"),
        ("name: x\n", "mine.yaml:1: lacks body, leg, legs, servos; add it, or begin"),
        ("<?xml version='1.0'?><robot/>", "mine.yaml: is a URDF; convert it with"),
        ("format: 2\nwings: 2\n", "mine.yaml:1: format: 2 is unknown to this release; upgrade"),
        ("extends: phantom\n", "mine.yaml:1: extends: 'phantom' is neither a file nor"),
        ("extends: ./mine.yaml\n", "mine.yaml:1: extends: './mine.yaml' leads in a circle"),
        ("extends: .\n", "mine.yaml:1: extends: '.' is not an ordinary file"),
    ],
)
def test_a_file_that_is_no_robot(content, message):
    assert refusal(content).startswith(message)


def test_a_mistake_in_an_extended_file_names_that_file():
    Path("base.yaml").write_text("extends: phantomx\nlegs: {rr: {servos: {coxa: {id: 1}}}}\n")
    assert re.match(r".*base\.yaml:2: legs.rr.servos.coxa.id", refusal("extends: base.yaml\n"))
    Path("base.yaml").write_text("extends: mine.yaml\n")
    assert re.match(r".*base\.yaml:1: extends: .* circle", refusal("extends: base.yaml\n"))


def test_folders_links_and_pipes():
    Path("folder").mkdir()
    Path("loop").symlink_to("loop")
    os.mkfifo("pipe")
    assert refusal(None, "folder") == "folder: cannot be read (is a directory)"
    assert refusal(None, "loop").startswith("loop: cannot be read")
    assert "is not an ordinary file" in refusal("extends: pipe\n")


def test_text_from_a_bag_cannot_extend_a_file():
    Path("base.yaml").write_text("extends: phantomx\n")
    with pytest.raises(RobotFileError, match="neither a file nor a built-in"):
        robot_from_yaml("extends: base.yaml\n")


LAUGHS = "a0: &a0 [x]\n" + "".join(f"a{n + 1}: &a{n + 1} [{f'*a{n}, ' * 9}]\n" for n in range(30))
BOMBS = {
    "size": ("#" * 1_000_001, "is over 1 MB"),
    "brackets": ("a: " + "[" * 500_000, "is nested over 16 deep"),
    "indentation": ("".join(" " * n + "a:\n" for n in range(1000)), "is nested over 16 deep"),
    "aliases": (LAUGHS, "expands to over 10000 values"),
    "length": ("a: [" + "1," * 400_000 + "]", "expands to over 10000 values"),
    "recursion": ("a: &a [*a]", "has no finished &a"),
    "digits": ("extends: phantomx\nbody: {mass: " + "9" * 100_000 + "}", "is not one short line"),
}


@pytest.mark.parametrize("bomb", BOMBS)
def test_bombs_are_refused(bomb):
    content, cause = BOMBS[bomb]
    message = refusal(content)
    assert cause in message
    assert len(message) < 200


def test_no_tag_runs_code():
    refusal("extends: phantomx\nname: !!python/object/apply:os.mkdir [made]\n")
    assert not Path("made").exists()


TOKENS = ["", "0", "-1", "1", "1e-300", "null", "[]", "{}", "x", ":", "'", "\\U", "*a", "&a", "\n"]


@settings(max_examples=100, derandomize=True, deadline=None)
@given(st.sampled_from(sorted(built_in_robots())), st.data())
def test_a_damaged_file_gives_a_robot_or_one_line(name, data):
    text = re.sub("#.*", "", built_in_robots()[name].read_text())
    start, end = data.draw(st.sampled_from([m.span() for m in re.finditer(r"[\w.-]+|\S", text)]))
    damaged = text[:start] + data.draw(st.sampled_from(TOKENS) | st.text(max_size=3)) + text[end:]
    try:
        robot = robot_from_yaml(damaged, "damaged", check_geometry)
    except RobotFileError as error:
        assert re.fullmatch(r"damaged(:\d+)?: .+", str(error))
    else:
        assert robot_from_yaml(robot_to_yaml(robot)) == robot
