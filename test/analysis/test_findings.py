"""A finding means that something is worth a look, and a simulated run is told as it went."""

import json
from dataclasses import replace
from math import radians

import numpy as np
import pytest
from bag_tools import (
    diagnostics,
    in_order,
    messages_of,
    record_trial,
    text_message,
    with_legs_out,
    with_number,
    write_bag,
)

from hexapod_control.analysis.recording import load_bag
from hexapod_control.analysis.replay import replay_bag
from hexapod_control.analysis.report.page.document import render_page
from hexapod_control.analysis.report.page.plots import plots_of
from hexapod_control.cli.main import main
from hexapod_control.control.loading import load_robot
from hexapod_control.sim.courses import make_terrain
from hexapod_control.sim.referee import Onlooker
from hexapod_control.sim.trial import TrialSpec
from hexapod_control.status import Level


def finding(recording, kind):
    return next((finding for finding in recording.findings if finding.kind == kind), None)


@pytest.fixture(scope="module")
def sound(walk):
    """The walk, up to its emergency stop."""
    return load_bag(walk.path).between(0, walk.time_of(-6))


def changed(recording, name, column, ticks, value):
    series = recording.series[name]
    values = series.values.copy()
    values[ticks, series.columns.index(column)] = value
    return replace(recording, series=recording.series | {name: replace(series, values=values)})


def test_a_healthy_walk_has_nothing_to_look_at(tmp_path, capsys):
    bag = str(tmp_path / "walk")
    assert main(["trial", "--duration", "4", "--record", bag]) == 0
    capsys.readouterr()
    assert main(["report", bag, "--csv", str(tmp_path)]) == 0
    assert capsys.readouterr().out.splitlines()[1:-1] == [
        "  Simulated outcome: lasted the whole time.",
        "  Nothing in this bag needs a look.",
    ]


def test_a_fall_is_the_first_finding(fall, capsys):
    assert main(["report", str(fall.path), "--json"]) == 0
    [bag] = json.loads(capsys.readouterr().out)["bags"]
    first = bag["findings"][0]
    assert (first["kind"], first["level"]) == ("outcome", "error")
    assert first["text"].startswith(f"Simulated outcome: fell at {bag['duration_s']:.2f} s.")
    assert bag["outcome"] == {"text": fall.result.outcome, "completed": False, "fell": True}
    assert not any("No faults" in each["text"] for each in bag["findings"])
    last = [*fall.truth.position, *fall.truth.rpy]
    assert bag["series"]["true_pose"]["values"][-1] == pytest.approx(last, abs=1e-6)
    last_tilt = np.degrees(np.arccos(fall.truth.rotation[2, 2]))
    assert bag["summary"]["max_true_tilt_deg"] >= last_tilt - 1e-6
    assert "max_tilt_deg" not in bag["summary"]
    assert finding(load_bag(fall.path).between(0, 4), "outcome") is None


def test_the_controller_owes_nothing_to_the_truth(fall, tmp_path):
    blind = [message for message in messages_of(fall.path) if not message.topic.startswith("sim/")]
    bag = write_bag(tmp_path / "bag", blind)
    assert replay_bag(bag).max_command_error_rad == 0.0
    recording = load_bag(bag)
    assert "as estimated without an IMU" in finding(recording, "tilt").text
    assert "does not say how the simulated run ended" in recording.notes[-1]


@pytest.mark.parametrize(
    "text",
    ["", "[]", '{"name": 1, "floor": NaN, "slabs": []}', '{"floor": 0, "slabs": [{"x": 1}]}'],
)
def test_a_damaged_terrain_or_outcome_is_left_out(walk, tmp_path, text):
    messages = messages_of(walk.path)[:200]
    topics = "sim/terrain", "sim/outcome"
    messages += [text_message(topic, messages[-1].stamp_ns, text) for topic in topics]
    recording = load_bag(write_bag(tmp_path / "bag", messages))
    assert (recording.terrain, recording.outcome) == (None, None)


def test_an_endless_run_is_judged_too(fall, phantomx):
    standing = replace(fall.truth, position=np.array([0, 0, 0.1]), rotation=np.eye(3), time=0.0)
    lying = replace(standing, other_contacts=("base_link",), foot_loads=np.zeros(6))
    onlooker = Onlooker(make_terrain("ledge", phantomx))
    assert not any(onlooker.see(replace(lying, time=time), is_up=False) for time in range(9))
    assert onlooker.see(fall.truth, is_up=False) and onlooker.verdict.fell
    assert not onlooker.see(standing, is_up=True) and onlooker.verdict.fell
    onlooker = Onlooker(make_terrain("flat", phantomx))
    assert [onlooker.see(replace(lying, time=t), True) for t in (0, 1, 3)] == [False, False, True]


def test_the_felt_ground_has_the_heights_of_the_stairs(phantomx, tmp_path):
    spec = TrialSpec(phantomx, terrain="stairs:3", duration=4.5)
    recording = load_bag(record_trial(tmp_path / "bag", spec).path)
    ground = recording.series["ground"]
    rises = ground["z"] - np.median(ground["z"][:6])
    assert np.abs(rises - 0.03 * np.round(rises / 0.03)).mean() < 0.004
    assert rises.max() > 0.05
    assert finding(recording, "outcome").level == Level.WARN  # time ran out


@pytest.mark.parametrize(
    ("ticks", "degrees", "level", "words"),
    [
        ([130], 43, Level.WARN, "lm_tibia was 43.0° from its goal"),
        ([130, 131, 132], -28, Level.OK, "lm_tibia lagged most, by 28.0°"),
        (range(130, 150), 18, Level.WARN, "lm_tibia stayed over 15° from its goal for 0.6"),
    ],
)
def test_a_joint_far_from_its_goal(sound, walk, ticks, degrees, level, words):
    found = finding(changed(sound, "joint_error", "lm_tibia", ticks, radians(degrees)), "tracking")
    assert (found.level, found.times[0]) == (level, pytest.approx(walk.time_of(130)))
    assert words in found.text


def test_a_soft_servo_may_give_way(sound):
    yielding = changed(sound, "joint_error", "lm_femur", range(130, 150), radians(25))
    assert finding(changed(yielding, "soft", "soft", slice(None), 1), "tracking").level == Level.OK


@pytest.mark.parametrize(("ticks", "level"), [(1, Level.OK), (4, Level.OK), (10, Level.WARN)])
def test_rocking_is_not_a_loss_of_support(sound, walk, ticks, level):
    found = finding(changed(sound, "margin", "margin", range(130, 130 + ticks), -0.1), "margin")
    assert found.level == level
    assert f"{walk.time_of(130 + ticks) - walk.time_of(130):.2f} s" in found.text


@pytest.mark.parametrize(("metres", "level"), [(0.008, Level.OK), (0.03, Level.WARN)])
def test_only_a_long_slip_is_a_finding(sound, metres, level):
    feet = sound.series["feet"]
    still = replace(feet, values=np.tile(feet.values[100], (len(feet.time), 1)))
    standing = replace(sound.series["stance"], values=np.ones((len(feet.time), 6)))
    recording = replace(sound, series=sound.series | {"feet": still, "stance": standing})
    recording = changed(recording, "slipping", "rm", [140, 141], 1)
    recording = changed(recording, "feet", "rm.y", slice(141, None), feet["rm.y"][100] - metres)
    found = finding(recording, "slips")
    assert found.level == level
    assert ("Foot rm slipped 30 mm" in found.text) == (level == Level.WARN)


@pytest.mark.parametrize(
    ("ticks", "period", "level"),
    [([50], 0.06, Level.OK), ([50], 0.12, Level.WARN), (range(50, 60), 0.06, Level.WARN)],
)
def test_one_slightly_late_tick_is_no_finding(sound, ticks, period, level):
    assert finding(changed(sound, "timing", "period", ticks, period), "timing").level == level


def test_hobby_servos_measure_nothing_and_the_report_says_so(tmp_path):
    spec = TrialSpec(load_robot("freenove"), sensors=(), duration=1)
    recording = load_bag(record_trial(tmp_path / "bag", spec).path)
    assert recording.unmeasured == ("joints", "contact")
    assert not recording.series.keys() & {"joint_error", "slipping", "loads", "support"}
    assert not any(finding(recording, kind) for kind in ("tracking", "slips", "margin"))
    plots = {plot.title: plot for plot in plots_of(recording)}
    assert [trace.name for trace in plots["Posture"].traces] == ["roll true", "pitch true"]
    assert plots["Joints of one leg"].basis == "as commanded, not measured"


def headlines(bag):
    """What the page says before it folds the rest away."""
    return render_page([load_bag(bag)]).partition("<details")[0]


def test_a_warning_is_among_the_headlines(tmp_path):
    bag = write_bag(tmp_path / "bag", [diagnostics(1, "imu", int(Level.WARN), "imu late")])
    assert "imu said: imu late" in headlines(bag)


def test_a_leg_that_is_out_is_named_once_and_raises_nothing(walk, tmp_path):
    stamps = [tick.reading.stamp for tick in walk.ticks]
    dangling = dict.fromkeys(range(122, 150), 1.5)
    messages = with_number(messages_of(walk.path), "tick/reading", "positions.lm_femur", dangling)
    messages += [
        diagnostics(stamps[119], "bus", 1, "lm_femur is overloaded"),
        diagnostics(stamps[125], "heat: servo temperature", 1, "lm_femur", [("lm_femur", "69")]),
        diagnostics(stamps[130], "legs", 1, "lm and rf clamped"),
        diagnostics(stamps[140], "heat: servo temperature", 0, "cool", [("lm_femur", "30")]),
    ]

    def complaints(name, changes):
        bag = write_bag(tmp_path / name, with_legs_out(in_order(messages), changes, walk))
        findings = load_bag(bag).between(0, walk.time_of(-6)).findings
        return [each.text for each in findings if each.level]

    assert sum("lm_femur" in text for text in complaints("six", {0: ""})) == 4
    at = {tick: f"{walk.time_of(tick):.2f} s" for tick in (119, 120, 130, 155, 160)}
    assert complaints("five", {0: "", 120: "lm", 155: "", 160: "rr"}) == [
        f"Leg lm was out from {at[120]} to {at[155]}. Leg rr was out from {at[160]} to the end.",
        f"At {at[119]} bus said: lm_femur is overloaded.",
        f"At {at[130]} legs said: lm and rf clamped.",
    ]
