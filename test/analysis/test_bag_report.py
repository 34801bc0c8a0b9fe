import csv
import json
from math import radians

import numpy as np
import pytest
from bag_tools import diagnostics, in_order, messages_of, standard_only, with_number, write_bag
from hypothesis import given, settings
from hypothesis import strategies as st

from hexapod_control.analysis.recording import load_bag
from hexapod_control.analysis.report.page import packing
from hexapod_control.cli.main import main
from hexapod_control.kinematics.rotation import rotation_matrix
from hexapod_control.signals import Mode
from hexapod_control.status import Level


def finding(recording, kind):
    return next(finding for finding in recording.findings if finding.kind == kind)


def read_csv(path):
    with path.open(newline="", encoding="utf-8") as file:
        return list(csv.reader(file))


@pytest.fixture(scope="module")
def troubled(walk, tmp_path_factory):
    stamps = [tick.reading.stamp for tick in walk.ticks]
    messages = with_number(
        messages_of(walk.path), "tick/sensors", "attitude.roll", {150: radians(-21)}
    )
    none = dict.fromkeys(range(len(stamps)), 0)
    for leg in ("lf", "lm", "lr", "rf", "rm", "rr"):
        slips = {140: 1, 141: 1, 160: 1} if leg == "rm" else {}
        messages = with_number(messages, "tick/state", f"slipping.{leg}", none | slips)
    # Foot rm is planned to stand throughout, and slides 30 mm outwards in its first slip.
    messages = with_number(messages, "tick/plan", "stance.rm", dict.fromkeys(range(130, 145), 1))
    slid = dict.fromkeys((140, 141), walk.ticks[139].state.body.feet[4, 1] - 0.03)
    messages = with_number(messages, "tick/state", "body.feet.rm.y", slid)
    messages = [message for message in messages if message.stamp_ns not in stamps[110:113]]
    for index, heat in ((120, 61), (160, 63)):
        values = [("lr_femur", str(heat))]
        text = f"lr_femur is at {heat} °C"
        messages.append(diagnostics(stamps[index], "heat: servo temperature", 1, text, values))
    return load_bag(write_bag(tmp_path_factory.mktemp("troubled") / "bag", in_order(messages)))


@pytest.mark.parametrize(
    ("kind", "tick", "level", "words"),
    [
        ("fault", -5, Level.ERROR, "the mode became stopped: emergency stop"),
        ("warning", 120, Level.WARN, "lr_femur is at 61 °C"),
        ("tilt", 150, Level.WARN, "roll -21.0°"),
        ("tilt", 150, Level.WARN, "Slipped just before: rm."),
        ("timing", 113, Level.WARN, "took 132 ms instead of 33 ms"),
        ("temperature", 160, Level.WARN, "lr_femur, with 63 °C"),
        ("slips", 140, Level.WARN, "Foot rm slipped"),
    ],
)
def test_findings_have_their_times(troubled, walk, kind, tick, level, words):
    found = finding(troubled, kind)
    assert words in found.text
    assert f"{walk.time_of(tick):.2f} s" in found.text
    assert (found.level, found.times[0]) == (level, pytest.approx(walk.time_of(tick)))


def test_the_worst_comes_first_and_a_stretch_has_its_own_findings(troubled, walk):
    assert finding(troubled, "fault").follows == 0
    calm = troubled.between(0.5, walk.time_of(105))
    assert [finding(calm, kind).level for kind in ("fault", "tilt", "timing")] == [Level.OK] * 3


def test_the_mode_holds_before_its_first_message_and_into_a_stretch(walk, tmp_path):
    messages = standard_only(walk.path)
    messages.remove(next(message for message in messages if message.topic == "mode"))
    recording = load_bag(write_bag(tmp_path / "bag", messages))
    stood = next(event.time for event in recording.events if event.text.startswith("standing"))
    assert finding(recording, "margin").times[0] >= stood
    rising = recording.between(stood - 1.0, stood - 0.5)
    assert rising.series["mode"].values.tolist() == [[Mode.RISING]]
    assert "min_margin_m" not in rising.summary


def test_getting_up_is_no_distance(walk):
    recording = load_bag(walk.path)
    began = next(i for i, tick in enumerate(walk.ticks) if tick.command.velocity.any())
    assert recording.between(0, walk.time_of(began)).summary["distance_m"] < 0.02
    assert recording.summary["distance_m"] > 0.1


def test_the_arrays_are_what_was_recorded(walk):
    series, ticks = load_bag(walk.path).series, walk.ticks
    assert np.array_equal(series["attitude"]["pitch"], [t.sensors.attitude[1] for t in ticks])
    assert np.array_equal(series["foot_forces"]["rm"], [t.sensors.forces[4, 2] for t in ticks])
    assert np.array_equal(series["contact"].values, [t.state.body.contact for t in ticks])
    error = ticks[130].reading.positions - ticks[129].joints.positions
    assert np.array_equal(series["joint_error"].values[130], error)
    leg, *place = series["footholds"].values[-1]
    state = ticks[np.searchsorted(series["pose"].time, series["footholds"].time[-1])].state
    foot = rotation_matrix(*state.odometry.pose[3:]) @ state.body.feet[int(leg)]
    assert place == pytest.approx(state.odometry.pose[:3] + foot)


def test_standard_topics_give_nearly_the_same(walk, tmp_path):
    messages = [m for m in standard_only(walk.path) if m.topic not in ("odom", "support_levels")]
    full, plain = load_bag(walk.path), load_bag(write_bag(tmp_path / "bag", messages))
    assert full.series.keys() - plain.series.keys() == {"setpoint", "stance", "loads", "soft"}
    for name in ("attitude", "foot_forces", "joint_error", "velocity_command", "voltage"):
        np.testing.assert_allclose(plain.series[name].values, full.series[name].values, atol=1e-9)
    assert np.mean(plain.series["contact"].values == full.series["contact"].values) > 0.85
    assert plain.series["pose"].values[-1, :2] == pytest.approx(
        full.series["pose"].values[-1, :2], abs=0.03
    )
    assert finding(plain, "fault") == finding(full, "fault")
    assert "approximate" in plain.notes[1]


@pytest.mark.parametrize(
    "topic", ["joint_states", "joint_commands", "imu/data", "foot_forces/rm", "odom", "diagnostics"]
)
def test_any_one_topic_gives_a_page(walk, tmp_path, capsys, topic):
    bag = write_bag(tmp_path / "bag", [m for m in messages_of(walk.path) if m.topic == topic])
    assert main(["report", str(bag), "--output", str(tmp_path / "page.html")]) == 0
    missing = capsys.readouterr().out.partition("not in the bag:")[2]
    assert "tick/targets" in missing
    assert f"({topic})" not in missing
    assert '"traces"' in (tmp_path / "page.html").read_text(encoding="utf-8")


def test_a_walk_that_a_task_steers_counts(walk, tmp_path):
    messages, ticks = messages_of(walk.path), range(len(walk.ticks) - 50, len(walk.ticks))
    for name, value in (("aim.task", 1), ("velocity.x", 0), ("velocity.yaw", 0)):
        messages = with_number(messages, "tick/command", name, dict.fromkeys(ticks, value))
    steered, driven = load_bag(write_bag(tmp_path / "bag", messages)), load_bag(walk.path)
    assert steered.summary["distance_m"] == pytest.approx(driven.summary["distance_m"])


def test_joints_alone_give_no_tilt(fall, tmp_path):
    joints = [m for m in messages_of(fall.path) if m.topic == "joint_states"]
    assert "max_tilt_deg" not in load_bag(write_bag(tmp_path / "bag", joints)).summary


def test_csv_and_json_hold_the_same_data(walk, tmp_path, capsys):
    assert main(["report", str(walk.path), "--csv", str(tmp_path), "--json"]) == 0
    [bag] = json.loads(capsys.readouterr().out)["bags"]
    recording = load_bag(walk.path)
    assert bag["summary"] == recording.summary
    assert [f["text"] for f in bag["findings"]] + bag["notes"] == [
        row[3] for row in read_csv(tmp_path / "findings.csv")[1:]
    ]
    units = {(file, column): unit for file, column, unit in read_csv(tmp_path / "units.csv")[1:]}
    assert [units["pose.csv", column] for column in ("time_s", "z", "yaw")] == ["s", "m", "rad"]
    assert [units["velocity.csv", column] for column in ("y", "yaw")] == ["m/s", "rad/s"]
    assert [units["map.csv", column] for column in ("z", "kind", "until")] == ["m", "code", "s"]
    for name, series in recording.series.items():
        assert [units[f"{name}.csv", c] for c in series.columns] == bag["series"][name]["units"]
        header, *rows = read_csv(tmp_path / f"{name}.csv")
        assert header == ["time_s", *bag["series"][name]["columns"]] == ["time_s", *series.columns]
        from_csv = [[float(cell or "nan") for cell in row[1:]] for row in rows]
        for values in (from_csv, np.array(bag["series"][name]["values"], dtype=float)):
            np.testing.assert_allclose(values, series.values, atol=1e-9)


@pytest.mark.parametrize("number", [np.nan, np.inf, -1e300])
def test_an_impossible_number_is_unknown(walk, tmp_path, capsys, number):
    messages = with_number(messages_of(walk.path), "tick/state", "margin", {3: number})
    assert main(["report", str(write_bag(tmp_path / "bag", messages)), "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["bags"][0]["series"]["margin"]["values"][3] == [None]


@pytest.mark.parametrize("text", ["=1+1", "+A1", "-2+3", "@SUM(A1)", "\t=1", " =1", '=",\n=2'])
def test_text_stays_text_in_csv(tmp_path, text):
    messages = [diagnostics(1, text, 2, text, [("voltage", "11.1 V")])]
    assert main(["report", str(write_bag(tmp_path / "bag", messages)), "--csv", str(tmp_path)]) == 0
    assert read_csv(tmp_path / "events.csv")[1][2:] == [f"'{text}"] * 2
    assert read_csv(tmp_path / "voltage.csv") == [["time_s", f"'{text}: voltage"], ["0.0", "11.1"]]


def test_text_stays_text_in_the_terminal(tmp_path, capsys):
    bag = write_bag(tmp_path / "bag", [diagnostics(1, "bus", 2, "a\x1b[2Jb")])
    assert main(["report", str(bag), "--csv", str(tmp_path)]) == 0
    assert "a [2Jb" in capsys.readouterr().out


def test_a_page_never_replaces_a_bag(walk, capsys):
    assert main(["report", str(walk.path), "--output", str(walk.path / "walk_0.mcap")]) == 1
    assert "name a file ending in .html" in capsys.readouterr().err


def test_a_page_replaces_only_a_page_as_we_left_it(walk, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    page, report = tmp_path / "walk.html", ["report", str(walk.path)]
    assert [main(report), main(report)] == [0, 0]
    ours = page.read_bytes()
    unsealed = ours.rpartition(b"<!-- ")[0]
    released = unsealed.replace(b'<meta name="generator" content="hexapod report">\n', b"")
    annotated = ours.replace(b"</header>", b"</header>It tripped on the rug")
    for content, status in ((b"<title>hexapod report</title>", 1), (annotated, 1), (released, 0)):
        page.write_bytes(content)
        assert main(report) == status
        assert page.read_bytes() == (content if status else ours)


def test_a_rate_without_publish_is_refused(walk, capsys):
    assert main(["replay", str(walk.path), "--rate", "2"]) == 1
    assert "--publish" in capsys.readouterr().err


def test_bags_of_one_name_stay_apart(walk, tmp_path):
    assert main(["report", str(walk.path), str(walk.path), "--csv", str(tmp_path)]) == 0
    assert sorted(path.name for path in tmp_path.iterdir()) == ["1_walk", "2_walk"]


@settings(deadline=None, derandomize=True)
@given(st.integers(1, 3000), st.integers(2, 200), st.integers(0, 99))
def test_thinning_keeps_the_peaks_where_they_were(count, limit, seed):
    values = np.random.default_rng(seed).normal(size=count)
    values[1::5] = np.nan
    thinned, times = packing.envelope(values, limit), packing.thin_times(np.arange(count), limit)
    assert len(thinned) == len(times) <= limit
    for find in (np.nanargmax, np.nanargmin):
        assert thinned[find(thinned)] == values[find(values)]
        assert abs(times[find(thinned)] - find(values)) <= count / (limit // 2)


def test_short_columns_leave_their_room_to_long_ones():
    assert packing.row_limit([10, 10, 1000, 5000], budget=1020) == 500
    assert packing.row_limit([10, 1000], budget=2000) == 1000
