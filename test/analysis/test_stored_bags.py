"""Bags must open in every later release.

`stored_bags/` has one of each format. Never record a released one again: it stands for the bags
that users have kept.
"""

import json
from pathlib import Path

import numpy as np
import pytest
import yaml
from bag_tools import edited, messages_of, write_bag

from hexapod_control.analysis.recording import load_bag
from hexapod_control.analysis.replay import replay_bag
from hexapod_control.analysis.report.page.document import render_page
from hexapod_control.analysis.rosbag.provenance import FORMAT
from hexapod_control.analysis.rosbag.reader import BagReader
from hexapod_control.control.channels import TICK_TOPICS
from hexapod_control.errors import BagError
from hexapod_control.signals import GAIT_NAMES, Hazard, Mode, Notice


def with_setup(walk, path, change):
    def edit(message, index):
        setup = json.loads(message.data)
        robot = yaml.safe_load(setup["robot"])
        change(setup, robot)
        message.data = json.dumps({**setup, "robot": yaml.safe_dump(robot, sort_keys=False)})

    return write_bag(path, edited(messages_of(walk.path), "tick/setup", edit))


def without_fields(messages, topic, *prefixes):
    def edit(message, index):
        kept = [i for i, name in enumerate(message.name) if not name.startswith(prefixes)]
        assert len(kept) < len(message.name)
        message.name, message.position = [message.name[i] for i in kept], message.position[kept]

    return edited(messages, topic, edit)


@pytest.mark.parametrize("version", range(1, FORMAT + 1))
def test_a_stored_bag_opens_whole_and_replays(version):
    path = Path(__file__).with_name("stored_bags") / f"format_{version}"
    recording = load_bag(path)
    series = recording.series
    with BagReader(path) as bag:
        assert bag.setup().robot() == recording.robot
        assert sum(1 for _ in bag.messages()) > 2000
        assert (recording.robot.name, bag.problems) == ("phantomx", [])
    assert series.keys() >= {
        *("joints", "joint_commands", "joint_error", "attitude", "setpoint", "height", "margin"),
        *("feet", "foot_forces", "loads", "support", "contact", "slipping", "stance", "mode"),
        *("pose", "footholds", "velocity", "velocity_command", "temperature", "voltage", "timing"),
    }
    assert not any(np.isnan(series[name].values).any() for name in ("feet", "pose", "stance"))
    modes = [event.text.split(":")[0] for event in recording.events if event.source == "mode"]
    assert modes[-3:] == ["rising", "standing", "walking"]
    assert series["height"]["height"][-1] == pytest.approx(0.1, abs=0.03)
    assert set(series["ground"]["leg"]) == set(range(6))
    assert np.ptp(series["ground"]["z"]) < 0.02 and len(series["map"].time) > 6
    assert "Gait diagram" in render_page([recording])
    assert replay_bag(path).ticks == len(series["joints"].time)


@pytest.mark.parametrize(
    ("names", "stored"),
    [
        (GAIT_NAMES, "tripod ripple wave blind_tread free adaptive"),
        (Mode, "limp rising standing walking sitting stopped fault"),
        (Notice, "none no_ground obstructed"),
        (Hazard, "none tipped_over picked_up"),
    ],
)
def test_the_numbers_in_bags_keep_their_meaning(names, stored):
    for number, name in enumerate(stored.split()):
        assert (names[number] if names is GAIT_NAMES else names(number).name.lower()) == name


def test_fields_that_this_release_lacks_do_no_harm(walk, tmp_path):
    def add(message, index):
        message.name = ["gone.lf", *reversed(message.name)]
        message.position = np.append(7.0, message.position[::-1])

    messages = messages_of(walk.path)
    for topic in TICK_TOPICS.values():
        messages = edited(messages, topic, add)
    bag = write_bag(tmp_path / "bag", messages)
    result = replay_bag(bag)
    assert (result.max_command_error_rad, result.approximate, result.notes) == (0.0, False, [])
    assert load_bag(bag).findings == load_bag(walk.path).findings


def test_fields_that_the_bag_lacks_are_owned_up_to(walk, tmp_path):
    messages = without_fields(messages_of(walk.path), "tick/sensors", "rate.")
    messages = without_fields(messages, "tick/state", "margin", "body.contact.")
    bag = write_bag(tmp_path / "bag", messages)
    result = replay_bag(bag)
    assert (result.ticks, result.approximate) == (len(walk.ticks), True)
    assert result.differing_contacts is None
    assert "did not record tick/sensors.rate," in result.notes[0]
    assert load_bag(walk.path).series.keys() - load_bag(bag).series.keys() == {"margin"}


def test_keys_of_the_robot_file_may_come_and_go(walk, phantomx, tmp_path):
    def change(setup, robot):
        setup["settings"]["mood"] = "calm"
        robot["posture"]["old_gain"] = robot["stances"]["normal"]["lean_deg"] = 3
        robot["tail"] = {"length": 0.1}
        del robot["gait"]["wave_margin"]

    bag = with_setup(walk, tmp_path / "bag", change)
    with BagReader(bag) as reader:
        assert reader.setup().robot() == phantomx
    result = replay_bag(bag)
    assert (result.max_command_error_rad, result.approximate) == (0.0, True)
    for key in ("posture.old_gain", "stances.normal.lean_deg", "tail"):
        assert key in result.notes[0]


def test_an_unusable_robot_file_is_owned_up_to(walk, tmp_path):
    bag = with_setup(walk, tmp_path / "bag", lambda setup, robot: robot["gait"].update(stroke=99))
    result = replay_bag(bag)
    assert result.approximate
    assert "cannot be used" in result.notes[0]
    assert not replay_bag(bag, robot="phantomx").approximate


def test_a_newer_format_asks_for_an_upgrade(walk, tmp_path):
    bag = with_setup(walk, tmp_path / "bag", lambda setup, robot: setup.update(format=FORMAT + 1))
    for tool in (load_bag, replay_bag):
        with pytest.raises(BagError, match=f"format {FORMAT + 1}.*upgrade"):
            tool(bag)
