"""A finding means that something is worth a look, and a simulated run is told as it went."""

import json
from dataclasses import replace
from itertools import starmap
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
from hexapod_control.analysis.recording.finding import Finding
from hexapod_control.analysis.recording.story import folded
from hexapod_control.analysis.replay import replay_bag
from hexapod_control.analysis.report.page.document import render_page
from hexapod_control.analysis.report.page.plots import plots_of
from hexapod_control.cli.main import main
from hexapod_control.control.loading import load_robot
from hexapod_control.signals import Mode
from hexapod_control.sim.courses.named import make_terrain
from hexapod_control.sim.trial import TrialSpec
from hexapod_control.sim.trials.referee import Onlooker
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


def test_a_healthy_walk_has_the_trials_figures_and_nothing_to_look_at(tmp_path, capsys):
    bag = str(tmp_path / "walk")
    assert main(["trial", "--duration", "3", "--record", bag, "--json"]) == 0
    trial = json.loads(capsys.readouterr().out)
    assert main(["report", bag, "--csv", str(tmp_path)]) == 0
    outcome, figures, clear = capsys.readouterr().out.splitlines()[1:-1]
    assert f"lasted the whole time. It got {trial['distance_m']:.2f} m" in outcome
    assert f"Least margin: {trial['min_stability_margin_m']:.3f} m (true)" in figures
    assert clear == "  Nothing in this bag needs a look."
    summary = load_bag(bag).summary
    summary["min_stability_margin_m"] = summary["min_margin_m"]
    assert len(shared := summary.keys() & trial.keys()) == 7
    assert {key: summary[key] for key in shared} == pytest.approx({k: trial[k] for k in shared})


def test_a_fall_is_told_from_the_edge_on(fall, capsys):
    assert main(["report", str(fall.path), "--json"]) == 0
    [bag] = json.loads(capsys.readouterr().out)["bags"]
    first, rest = bag["findings"][0], [each for each in bag["findings"] if each["follows"] == 0]
    assert (first["kind"], first["level"]) == ("edge", "error")
    assert [each["kind"] for each in rest[-2:]] == ["tilt", "outcome"]
    story = {line["heading"]: line["text"] for line in bag["story"]}
    assert list(story)[:5] == ["First", "Why", "Then", "Outcome", "To do"]
    assert story["First"] == f"The front feet went over an edge at {first['times_s'][0]:.2f} s."
    assert "30 cm lower" in story["Why"]
    true = load_bag(fall.path).series["true_pose"]
    tipping = true.time[true["pitch"] > radians(10)][0]
    assert tipping - 1 < first["times_s"][0] < rest[-1]["times_s"][0] < tipping + 1
    assert bag["summary"]["rms_tilt_deg"] == pytest.approx(fall.result.rms_tilt_deg)
    assert bag["outcome"] == {"text": fall.result.outcome, "completed": False, "fell": True}
    assert not any("No faults" in each["text"] for each in bag["findings"])
    last = [*fall.truth.position, *fall.truth.rpy]
    assert bag["series"]["true_pose"]["values"][-1] == pytest.approx(last, abs=1e-6)
    last_tilt = np.degrees(np.arccos(fall.truth.rotation[2, 2]))
    assert bag["summary"]["max_true_tilt_deg"] >= last_tilt - 1e-6
    assert bag["summary_basis"]["tilt"] == "true"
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


@pytest.mark.parametrize("period", [0.04, 0.06])
def test_ticks_that_are_all_slow_are_late(sound, period):
    found = finding(changed(sound, "timing", "period", slice(None), period), "timing")
    count = len(sound.series["timing"].time)
    assert found.level == Level.WARN and found.text.startswith(f"{count} of {count} ticks")
    assert f"The usual one took {1e3 * period:.0f} ms instead of 33 ms" in found.text


def test_the_legs_stand_in_for_an_imu_that_is_doubted(sound):
    stumble = changed(sound, "pose", "pitch", range(120, 150), radians(25))
    doubted = changed(stumble, "attitude", "pitch", range(120, 150), np.nan)
    believed = changed(stumble, "attitude", "pitch", range(120, 150), radians(25))
    for key in ("rms_tilt_deg", "max_tilt_deg"):
        assert doubted.summary[key] == pytest.approx(believed.summary[key], rel=0.1)
    assert "s by the legs" in finding(doubted, "tilt").text


def test_a_stretch_is_named_and_so_is_a_stop_from_before_it(walk, tmp_path, capsys):
    start, end = round(walk.time_of(-3), 2), round(walk.time_of(-2), 2) + 0.01
    stretch = "--start", str(start), "--end", str(end)
    assert main(["report", str(walk.path), *stretch, "--csv", str(tmp_path)]) == 0
    heading, *lines = capsys.readouterr().out.splitlines()
    assert heading == f"walk: only the stretch from {start:g} to {end:g} s"
    assert "The mode was still stopped (emergency stop" in lines[0]
    assert "No faults" not in (tmp_path / "findings.csv").read_text(encoding="utf-8")


def test_a_halt_in_the_last_tick_is_a_fault_with_its_cure(walk, tmp_path):
    messages = [m for m in messages_of(walk.path) if m.stamp_ns <= walk.ticks[150].reading.stamp]
    row = "mode", 2, "fault: the bus is silent; check its cable", [("cure", "check its cable")]
    messages.append(diagnostics(messages[-1].stamp_ns, *row))
    story = {
        line.heading: line.text for line in load_bag(write_bag(tmp_path / "b", messages)).story
    }
    assert story["First"].startswith("The mode became fault (the bus is silent) at")
    assert story["To do"] == "Check its cable."


def test_the_robots_guess_is_not_the_simulators_outcome(fall, tmp_path):
    guess = "the robot went to fault: a horn may have slipped"
    messages = [m for m in messages_of(fall.path) if m.topic != "sim/outcome"]
    text = json.dumps({"outcome": guess, "completed": False, "fell": False})
    messages.append(text_message("sim/outcome", messages[-1].stamp_ns, text))
    recording = load_bag(write_bag(tmp_path / "bag", messages))
    assert recording.outcome.fell and "horn" not in finding(recording, "outcome").text
    assert recording.summary["duration_s"] == pytest.approx(fall.result.duration_s)


def test_a_push_at_a_step_is_blocked_whichever_topics_tell_of_it(phantomx, tmp_path):
    spec = TrialSpec(phantomx, terrain="kerb:12", speed=0.15, duration=8.5)
    messages = messages_of(record_trial(tmp_path / "whole", spec).path)
    for name, lacking in (
        ("estimator", ("sim/",)),
        ("diagnostics", ("sim/", "tick/", "joint_")),
        ("joints", ("sim/", "tick/", "diagnostics")),
    ):
        kept = [message for message in messages if not message.topic.startswith(lacking)]
        recording = load_bag(write_bag(tmp_path / name, kept))
        assert recording.findings[0].kind == "blocked", name
        assert "blocked" in recording.story[0].text


def test_a_foot_that_bears_nothing_step_after_step_is_named(sound, walk):
    walking = np.flatnonzero(sound.series["mode"]["mode"] == Mode.WALKING)
    found = finding(changed(sound, "contact", "rf", walking, 0), "footing")
    assert found.text.startswith(
        f"Foot rf stopped bearing weight at {walk.time_of(walking[0]):.2f}"
    )
    assert finding(changed(sound, "contact", "rf", walking[:30], 0), "footing") is None


def test_only_what_could_follow_from_a_cause_is_folded_under_it():
    def trouble(kind, time, level=Level.WARN):
        return Finding(kind, level, kind, (time,), brief=kind)

    kinds = {"slips": 1.0, "edge": 9.0, "timing": 9.5, "tilt": 11.0, "tracking": 30.0}
    found = folded([*starmap(trouble, kinds.items()), trouble("fault", 13.5, Level.ERROR)])
    assert [(each.kind, each.follows) for each in found] == [
        *(("edge", None), ("tilt", 0), ("fault", 0)),
        *(("slips", None), ("timing", None), ("tracking", None)),
    ]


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
        f"At {at[119]} bus said: lm_femur is overloaded.",
        f"Leg lm was out from {at[120]} to {at[155]}. Leg rr was out from {at[160]} to the end.",
        f"At {at[130]} legs said: lm and rf clamped.",
    ]
