import dataclasses
import json

import pytest
from bag_tools import (
    edited,
    in_order,
    messages_of,
    record_walk,
    standard_only,
    text_message,
    with_number,
    write_bag,
)

from hexapod_control.analysis.replay import replay_bag
from hexapod_control.analysis.replay.driving import read_driving
from hexapod_control.analysis.rosbag.provenance import parameters_text
from hexapod_control.analysis.rosbag.tick_recorder import TickRecorder
from hexapod_control.cli.main import main
from hexapod_control.control.controller import Controller
from hexapod_control.control.loading import load_robot
from hexapod_control.control.settings import Settings
from hexapod_control.errors import BagError

CHAIN = [
    ("tick/sensors", "tick/state"),
    ("tick/command", "tick/plan"),
    ("tick/targets",),
    ("joint_commands",),
]


@pytest.fixture(scope="module")
def brief(walk):
    """Its ticks up to a second after it has set off."""
    setting_off = next(i for i, tick in enumerate(walk.ticks) if tick.command.velocity.any())
    return dataclasses.replace(walk, ticks=walk.ticks[: setting_off + 30])


def without(messages, walk, ticks, topics):
    stamps = {walk.ticks[index].reading.stamp for index in ticks}
    return [m for m in messages if not (m.stamp_ns in stamps and m.topic in topics)]


def rerecord(walk, robot, path, step):
    """The walk's inputs through a controller that `step` drives; None keeps the old tick."""
    controller = Controller(robot, walk.settings)
    recorder = TickRecorder(path, robot, walk.settings, controller.gait.stepper.ground.map)
    for index, old in enumerate(walk.ticks):
        recorder.add(step(controller, index, (old.reading, old.sensors, old.command)) or old)
    recorder.close()
    return messages_of(path)


def assert_exact(result, rounding=0.0):
    assert result.max_command_error_rad <= rounding and not result.approximate
    assert (result.differing_commands, result.differing_contacts, result.notes) == (0, 0, [])


def test_a_replay_is_exact(walk, capsys):
    assert main(["replay", str(walk.path), "--json"]) == 0
    result = json.loads(capsys.readouterr().out)
    assert (result["ticks"], result["max_command_error_rad"]) == (len(walk.ticks), 0.0)


def test_a_robot_with_other_legs_replays(tmp_path):
    ticks = record_walk(tmp_path / "bag", load_robot("hantr"), Settings(gait="ripple"), {"imu"}, 20)
    result = replay_bag(tmp_path / "bag")
    assert_exact(result)
    assert result.ticks == len(ticks)
    with pytest.raises(BagError, match="do not both have the joint"):
        replay_bag(tmp_path / "bag", robot="phantomx")


def test_a_wrong_command_and_a_wrong_contact_are_found(walk, tmp_path):
    tick = walk.ticks[130]
    messages, command = messages_of(walk.path), tick.joints.positions[4]
    messages = with_number(messages, "joint_commands", "lm_femur", {130: command + 1e-8})
    messages = with_number(
        messages, "tick/state", "body.contact.rr", {130: not tick.state.body.contact[5]}
    )
    result = replay_bag(write_bag(tmp_path / "bag", messages))
    assert result.max_command_error_rad == pytest.approx(1e-8)
    differences = result.first_command_difference, result.first_contact_difference
    assert [(d.time_s, d.name) for d in differences] == [
        (pytest.approx(walk.time_of(130)), name) for name in ("lm_femur", "rr")
    ]
    assert (result.differing_commands, result.differing_contacts) == (1, 1)


@pytest.mark.parametrize("change", ["gait.acceleration=0.3", "gait=ripple"])
def test_a_change_to_the_steps_first_shows_when_the_robot_walks(walk, capsys, change):
    assert main(["replay", str(walk.path), "--set", change]) == 0
    text = capsys.readouterr().out
    began = next(i for i, tick in enumerate(walk.ticks) if tick.command.velocity.any())
    first = float(text.partition("Commands first differ at ")[2].split()[0])
    assert walk.time_of(began) - 0.01 <= first < walk.time_of(began) + 1.0
    assert "the recorded robot does not react" in text


def test_a_bag_with_only_cmd_vel_gives_commands_for_a_trial(walk, tmp_path):
    messages = [m for m in standard_only(walk.path) if m.topic == "cmd_vel"]
    commands = read_driving(write_bag(tmp_path / "bag", messages)).commands
    sent = [tick.command.velocity for tick in walk.ticks if tick.command.velocity.any()]
    assert len(commands) == pytest.approx(len(sent), abs=2)
    assert commands[40].velocity == pytest.approx(sent[40])


def test_another_robot_file_does_as_its_keys_do_and_an_unused_key_is_named(walk, tmp_path):
    (tmp_path / "mine.yaml").write_text("format: 1\nextends: phantomx\nposture: {level_gain: 1}\n")
    result = replay_bag(walk.path, robot=tmp_path / "mine.yaml")
    assert result.differing_commands
    assert "does not react" in result.notes[0]
    changes = {"posture.level_gain": 1, "posture.height_stiffness": 500}  # it levels without vmc
    by_keys = replay_bag(walk.path, changes=changes)
    assert by_keys.max_command_error_rad == pytest.approx(result.max_command_error_rad)
    assert by_keys.unused_keys == ["posture.height_stiffness"]
    assert "never used posture.height_stiffness" in by_keys.notes[-1]


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ("stroke", "is not KEY=VALUE"),
        ("gait.strok=0.1", "strok"),
        ("gait.stroke=100", "stroke"),
        ("gait=gallop", "unknown gait"),
        ("stances.normal.depth=0.5", "out of reach"),
    ],
)
def test_a_bad_change_gets_one_line(walk, capsys, change, cause):
    assert main(["replay", str(walk.path), "--set", change]) == 1
    assert cause in capsys.readouterr().err.splitlines()[-1]


def test_live_changes_are_repeated_unless_overridden(walk, phantomx, tmp_path):
    tuning = dataclasses.replace(phantomx.posture, level_gain=1.2345)

    def step(controller, index, inputs):
        if index == 120:
            controller.posture.tune(tuning)
        if index == 150:
            controller.posture.select("off")
        return controller.step(*inputs)

    messages = rerecord(walk, phantomx, tmp_path / "tuned", step)
    for index, posture in ((120, "level"), (150, "off")):
        stamp = walk.ticks[index].reading.stamp
        text = parameters_text(stamp, posture, tuning)
        messages.append(text_message("tick/parameters", stamp + 10**8, text))
    bag = write_bag(tmp_path / "bag", in_order(messages))
    assert_exact(replay_bag(bag))
    kept = replay_bag(bag, changes={"posture.level_gain": phantomx.posture.level_gain})
    assert kept.first_command_difference.time_s == pytest.approx(walk.time_of(120), abs=0.07)


@pytest.mark.parametrize("stages", range(4))
def test_a_tick_that_a_node_missed_is_missed_again(brief, phantomx, tmp_path, stages):
    def step(controller, index, inputs):
        if index != 130:
            return controller.step(*inputs)
        state = stages > 0 and controller.estimator.step(*inputs[:2])
        plan = stages > 1 and controller.gait.step(state, inputs[2])[0]
        if stages > 2:
            controller.posture.step(plan)
        return None

    messages = rerecord(brief, phantomx, tmp_path / "whole", step)
    messages = without(messages, brief, [130], {topic for pair in CHAIN[stages:] for topic in pair})
    result = replay_bag(write_bag(tmp_path / "bag", messages))
    assert_exact(result)
    assert result.ticks == len(brief.ticks) - 1


def test_ticks_that_the_recorder_missed_at_the_ends_do_no_harm(walk, tmp_path):
    messages = without(messages_of(walk.path), walk, [0, -1], {"tick/reading"})
    messages = without(messages, walk, [1, 2, -2], {"tick/sensors"})
    messages = without(messages, walk, [-3], {"joint_commands"})
    result = replay_bag(write_bag(tmp_path / "bag", messages))
    assert_exact(result, rounding=1e-12)  # the heading counts from another first tick
    assert result.ticks == len(walk.ticks) - 6


@pytest.mark.parametrize("topic", ["tick/reading", "tick/sensors", "tick/command"])
def test_a_lost_input_is_owned_up_to(walk, tmp_path, topic):
    messages = without(messages_of(walk.path), walk, [130], {topic})
    result = replay_bag(write_bag(tmp_path / "bag", messages))
    first = walk.time_of(131 if topic == "tick/reading" else 130)
    assert result.approximate
    assert f"approximate from {first:.2f}" in result.notes[0]


def test_a_bag_that_begins_with_the_robot_up_is_approximate(walk, tmp_path):
    began = next(tick for tick in walk.ticks if tick.command.velocity.any()).reading.stamp
    messages = [
        m._replace(stamp_ns=max(m.stamp_ns, began))
        for m in messages_of(walk.path)
        if m.stamp_ns >= began or m.topic == "tick/setup"
    ]
    result = replay_bag(write_bag(tmp_path / "bag", messages))
    assert result.approximate
    assert result.max_command_error_rad < 0.1


def test_standard_topics_alone_replay_approximately(walk, tmp_path):
    bag = write_bag(tmp_path / "bag", standard_only(walk.path), "SQLITE3")
    result = replay_bag(bag, changes={"posture": "level"})
    assert (result.approximate, result.ticks) == (True, len(walk.ticks))
    assert result.max_command_error_rad < 0.05
    assert "phantomx is assumed" in result.notes[0]
    assert "replay is approximate" in result.notes[1]


def test_a_bag_without_velocity_commands_says_so(walk, tmp_path):
    messages = [m for m in standard_only(walk.path) if m.topic != "cmd_vel"]
    assert "never walks" in replay_bag(write_bag(tmp_path / "bag", messages)).notes[2]


def test_an_unknown_robot_must_be_named(walk, tmp_path):
    def rename(message, index):
        message.name = [name.replace("tibia", "shin") for name in message.name]

    bag = write_bag(tmp_path / "bag", edited(standard_only(walk.path), "joint_states", rename))
    with pytest.raises(BagError, match="no robot file; name the robot with --robot"):
        replay_bag(bag)
