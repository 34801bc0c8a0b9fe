"""The robot's map in bags: recorded, reported, and allowed for in a replay."""

import numpy as np
import pytest
from bag_tools import edited, messages_of, with_number, write_bag

from hexapod_control.analysis.recording import load_bag
from hexapod_control.analysis.replay import replay_bag
from hexapod_control.ground.map import Kind
from hexapod_control.signals import Mode, Notice


@pytest.fixture(scope="module")
def recording(ledge):
    return load_bag(ledge.path)


def seated_at(recording):
    """The stamp of the last limp tick, at the edge."""
    mode = recording.series["mode"]
    return recording.start_ns + round(mode.time[mode["mode"] == Mode.LIMP][-1] * 1e9)


def test_the_bag_ends_with_the_map_that_the_robot_has(ledge, recording):
    places = recording.series["map"]
    own = np.array([(p.xy.real, p.xy.imag, p.z, p.kind) for p in ledge.ground.places])
    assert places.values[np.isnan(places["until"]), :4] == pytest.approx(own, abs=1e-6)
    assert Kind.VOID in own[:, 3]
    later = recording.between(recording.duration - 0.01, recording.duration).series["map"]
    assert len(later.time) == len(own)
    stamps = [m.stamp_ns for m in messages_of(ledge.path) if m.topic == "ground"]
    assert np.diff(stamps[:-1]).min() > 0.45e9


def test_a_robot_that_sits_at_an_edge_and_is_sent_on_replays_exactly(ledge, recording):
    places, mode = recording.series["map"], recording.series["mode"]
    seated = (seated_at(recording) - recording.start_ns) / 1e9
    assert places.time[places["kind"] == Kind.VOID][0] < seated
    assert Mode.WALKING in mode.between(seated, np.inf)["mode"]
    result = replay_bag(ledge.path)
    assert (result.max_command_error_rad, result.approximate) == (0.0, False)


def test_a_bag_that_begins_limp_at_a_known_edge_is_not_called_exact(ledge, recording, tmp_path):
    began = seated_at(recording) - 1000
    messages = [
        m._replace(stamp_ns=max(m.stamp_ns, began))
        for m in messages_of(ledge.path)
        if m.stamp_ns >= began or m.topic == "tick/setup"
    ]
    result = replay_bag(write_bag(tmp_path / "bag", messages))
    assert result.differing_commands and result.approximate


def test_sitting_does_not_make_up_for_a_lost_tick(ledge, recording, tmp_path):
    messages, seated = messages_of(ledge.path), seated_at(recording)
    commands = [m for m in messages if m.topic == "tick/command"]
    lost = [m for m in commands if m.stamp_ns < seated][-150]
    kept = [m for m in messages if m is not lost and m.stamp_ns < seated + 10**9]
    result = replay_bag(write_bag(tmp_path / "bag", kept))
    until = float(result.notes[0].partition(" to ")[2].split()[0])
    assert until > (seated - recording.start_ns) / 1e9 + 0.9


@pytest.mark.parametrize("node", ["gait", "estimator"])
def test_a_node_that_started_again_is_owned_up_to(walk, tmp_path, node):
    def forget(message, index):
        if index > 2:
            message.data, message.width, message.row_step = message.data[:0], 0, 0

    messages = messages_of(walk.path)
    if node == "gait":
        messages = edited(messages, "ground", forget)
    else:
        messages = with_number(messages, "tick/state", "odometry.pose_variance.x", {150: 0.002**2})
    assert replay_bag(write_bag(tmp_path / "bag", messages)).approximate


def test_another_cloud_of_that_name_gives_way_to_a_map_made_from_the_feet(walk, tmp_path):
    def rename(message, index):
        message.fields[3].name = "intensity"

    bag = write_bag(tmp_path / "bag", edited(messages_of(walk.path), "ground", rename))
    other, own = load_bag(bag), load_bag(walk.path).series["ground"]
    assert any("made from its feet" in note for note in other.notes)
    apart = np.linalg.norm(own.values[:, None] - other.series["ground"].values, axis=2)
    assert apart.shape[1] > 12 and apart.min(axis=0).max() < 0.015


def test_every_notice_is_an_event(walk, tmp_path):
    notices = dict(enumerate(list(Notice)[1:]))
    messages = with_number(messages_of(walk.path), "tick/progress", "notice", notices)
    events = load_bag(write_bag(tmp_path / "bag", messages)).events
    assert len({event.text for event in events if event.source == "gait"}) == len(notices)
