"""Requests as the command latch takes them, and files of sequences. Nothing is simulated."""

import math

import pytest

from hexapod_control.errors import HexapodError
from hexapod_control.safety.commands import CommandLatch
from hexapod_control.signals import Mode, Task
from hexapod_control.tasks.requests import MoveFoot, Play, Stage, WalkTo
from hexapod_control.tasks.sequences import find_sequence, load_sequences

GOAL = WalkTo(1.0, 0.0)
NOD = "nod:\n  - {turn_deg: [0, 5, 0], seconds: 1}\n  - feet: {lf: [0, 0, 0.03]}\n"


@pytest.fixture
def latch(phantomx):
    return CommandLatch(phantomx, "tripod")


def task(latch, now, mode=Mode.STANDING):
    return latch.latch(0, now, mode=mode).aim.task


def test_a_goal_lasts_unless_it_was_kept_alive(latch):
    latch.desk.put(GOAL, 0.0)
    latch.put_velocity(0.0, 0.0, 0.0, 60.0)
    assert task(latch, 60.0) is Task.WALK
    latch.desk.keep_alive(61.0)
    assert task(latch, 61.3) is Task.WALK
    assert task(latch, 61.4) is Task.NONE
    assert "keep_alive" in latch.desk.report.message
    latch.desk.put(WalkTo(2.0, 0.0), 62.0)
    assert task(latch, 90.0) is Task.WALK


@pytest.mark.parametrize("request_", [GOAL, MoveFoot("lf", (0.3, 0.1, 0.02)), Play("bow")])
@pytest.mark.parametrize("who", ["pad", "cmd_vel"])
def test_the_pad_and_a_velocity_end_a_task_for_good(latch, request_, who):
    latch.desk.put(request_, 0.0)
    assert task(latch, 0.0) is not Task.NONE
    if who == "pad":
        latch.put_deadman(True, 0.1)
    else:
        latch.put_velocity(0.1, 0.0, 0.0, 0.1)
    assert task(latch, 0.1) is Task.NONE
    latch.put_deadman(False, 0.2)
    assert task(latch, 5.0) is Task.NONE
    assert latch.desk.report.stage is Stage.STOPPED and who in latch.desk.report.message


def test_a_goal_that_is_repeated_through_a_stop_must_pause_before_it_counts_again(latch):
    for now, mode in enumerate((Mode.WALKING, Mode.WALKING, Mode.STOPPED, Mode.STANDING)):
        latch.desk.put(GOAL, now)
        assert (task(latch, now, mode) is Task.WALK) == (now < 2)
    assert latch.desk.report.number == 1
    latch.desk.put(GOAL, 10.0)
    assert task(latch, 10.0) is Task.WALK


@pytest.mark.parametrize(
    ("request_", "words"),
    [
        (WalkTo(math.nan, 0.0), "NaN"),
        (WalkTo(400.0, 200.0), "give metres"),
        (WalkTo(0.0, 0.0, math.inf), "heading"),
        (WalkTo(1.0, 0.0, frame="map"), "use odom"),
        (MoveFoot("nose", (0.0, 0.0, 0.0)), "choose from lf"),
        (Play("waev"), "did you mean wave?"),
        (Play("dip: [{shift: [0, 0, -0.15]}]"), "pose 1 moves the body too far"),
        (Play("a: [" + "{}," * 4000 + "]"), "too long"),
    ],
)
def test_a_senseless_request_is_refused_and_ends_the_walk(latch, request_, words):
    latch.desk.put(GOAL, 0.0)
    latch.desk.put(request_, 0.1)
    assert task(latch, 0.1) is Task.NONE
    assert latch.desk.report.stage is Stage.REFUSED and words in latch.desk.report.message


def test_a_file_adds_sequences_however_it_was_saved_and_they_survive_the_topic(tmp_path):
    (file := tmp_path / "mine.yaml").write_text(NOD.replace("\n", "\r\n"), "utf-16")
    known = load_sequences(file)
    assert {"nod", "wave", "bow"} <= set(known)
    assert known["nod"].steps[0].turn == pytest.approx((0, math.radians(5), 0))
    assert find_sequence(find_sequence("Nod", known).text, {}) == known["nod"]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (NOD.replace("seconds", "second"), "mine.yaml:2: second: is unknown; did you mean seconds"),
        (NOD.replace("lf", "fl"), "mine.yaml:3: feet: 'fl' is no leg"),
        (NOD.replace("0.03", "30"), "millimetres"),
        ("nod: {seconds: 1}", "begin each with a dash"),
        ("", "mine.yaml"),
    ],
)
def test_a_mistake_in_a_file_is_named_with_its_line(tmp_path, text, words):
    (file := tmp_path / "mine.yaml").write_text(text)
    with pytest.raises(HexapodError, match=words):
        load_sequences(file)
