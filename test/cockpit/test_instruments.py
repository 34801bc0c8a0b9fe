import json
import math

import numpy as np
import pytest
from cockpit_harness import standing

from hexapod_control.cockpit.chart import Chart
from hexapod_control.cockpit.instruments import Instruments
from hexapod_control.control.modes import mode_row
from hexapod_control.safety.health import ServoHealth, Vitals
from hexapod_control.signals import Mode
from hexapod_control.status import Level, Reason, Status


def test_only_known_legs_are_shown_as_out(phantomx):
    instruments = Instruments(phantomx)
    instruments.put_legs_out("rr, lm,<b>")
    instruments.put_state(standing(phantomx), 0.0)
    assert instruments.frame(0.0)["scene"]["out"] == [False, True, False, False, False, True]
    instruments.put_legs_out("")
    assert instruments.frame(0.0)["legsOut"] == []


def test_heat_load_and_battery_are_shown_only_while_they_are_heard(phantomx):
    instruments, health = Instruments(phantomx), ServoHealth(phantomx)
    for _ in range(2):
        health.take(Vitals(4, 62.0, 11.0), 0.0)
    instruments.reports.put_statuses(health.statuses(0.0), 0.0)
    instruments.put_state(standing(phantomx), 0.0)
    instruments.put_battery(11.04, 0.0)
    instruments.put_efforts(["lm_femur", "tail"], [-phantomx.servos.stall_torque / 2, 1.0])
    frame = instruments.frame(0.5)
    assert (frame["heat"][3:5], frame["load"][3:5], frame["volts"]) == ([None, 62], [None, 50], 11)
    assert frame["warnings"][0]["cure"] == "let it cool"
    late = instruments.frame(6.0)
    assert {*late["heat"], *late["load"], late["volts"], late["scene"]} == {None}
    assert late["warnings"] == []


def test_the_gravest_and_newest_warning_is_first_and_its_cure_is_apart(phantomx):
    instruments, old = Instruments(phantomx), Status("old", Level.WARN, Reason("a; b", "c"))
    over_a_topic = Status(old.name, old.level, str(old.message), old.pairs)
    instruments.reports.put_statuses([over_a_topic, Status("lidar", Level.ERROR, "off")], 0.0)
    instruments.reports.put_statuses([over_a_topic, Status("new", Level.WARN, "x")], 1.0)
    shown = [(row["cause"], row["cure"]) for row in instruments.frame(1.0)["warnings"]]
    assert shown == [("off", ""), ("x", ""), ("a; b", "c")]


@pytest.mark.parametrize(
    ("mode", "torque", "patience", "cure"),
    [(Mode.WALKING, "on", 0.6, "cut the power"), (Mode.LIMP, "off", 1.5, "start hexapod again")],
)
def test_the_mode_counts_only_while_the_ticks_go_on(phantomx, mode, torque, patience, cure):
    instruments = Instruments(phantomx)
    row = mode_row(mode, Reason("as commanded"), "without lm", torque=torque)
    instruments.reports.put_statuses([row], 0.0)
    instruments.reports.put_tick(0.0)
    assert instruments.frame(patience - 0.01)["mode"] == mode.name.lower()
    for late in (instruments.frame(patience), instruments.frame(60.0)):
        assert late["mode"] == "" and cure in late["cure"]


def test_what_was_seen_is_thinned_to_a_point_a_tile_and_is_new_only_if_it_has_changed():
    x, y = np.mgrid[-0.195:0.2:0.01, -0.195:0.2:0.01].reshape(2, -1)
    chart, points = Chart(), np.column_stack((x, y, 0.1 * (x > 0), 0 * x))
    chart.put("sight/heights", points)
    first = chart.layers["sight/heights"]
    assert sorted(z for _, _, z, _ in first) == [0.0] * 50 + [0.1] * 50
    chart.put("sight/heights", points)
    chart.put("sight/obstacles", points[:0])
    assert chart.layers["sight/heights"] is first and chart.layers["sight/obstacles"] == []


def test_a_frame_stays_small_and_valid_whatever_is_published(phantomx):
    instruments, state = Instruments(phantomx), standing(phantomx)
    state.odometry.pose[0] = np.nan
    instruments.put_state(state, 0.0)
    instruments.put_battery(math.nan, 0.0)
    instruments.put_efforts(phantomx.joint_names, [math.inf] * 18)
    instruments.reports.put_statuses(
        (Status(f"{i}", Level.WARN, "x" * 9999) for i in range(999)), 0.0
    )
    assert len(json.dumps(instruments.frame(0.0), allow_nan=False)) < 100_000
