import json
import math

import numpy as np
from cockpit_harness import standing

from hexapod_control.cockpit.instruments import Instruments
from hexapod_control.control.modes import _HAZARDS
from hexapod_control.safety.health import ServoHealth, Vitals
from hexapod_control.signals import Hazard
from hexapod_control.status import Level, Status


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
    instruments.put_statuses(health.statuses(0.0), 0.0)
    instruments.put_state(standing(phantomx), 0.0)
    instruments.put_battery(11.04, 0.0)
    instruments.put_efforts(["lm_femur", "tail"], [-phantomx.servos.stall_torque / 2, 1.0])
    frame = instruments.frame(0.5)
    assert (frame["heat"][3:5], frame["load"][3:5], frame["volts"]) == ([None, 62], [None, 50], 11)
    assert "let it cool" in frame["warnings"][0]["message"]
    late = instruments.frame(6.0)
    assert {*late["heat"], *late["load"], late["volts"], late["scene"]} == {None}
    assert late["warnings"] == []


def test_the_gravest_warning_is_first_and_a_halt_has_its_cure(phantomx):
    instruments, reason = Instruments(phantomx), "the robot has tipped over"
    halt = Status("mode", Level.WARN, f"stopped: {reason}")
    instruments.put_statuses([halt, Status("lidar", Level.ERROR, "off")], 0.0)
    frame = instruments.frame(0.0)
    assert (frame["mode"], frame["reason"]) == ("stopped", reason)
    assert [row["cure"] for row in frame["warnings"]] == ["", "Put it upright, then press Reset."]


def test_a_robot_whose_feet_find_no_ground_is_to_be_lifted_before_a_reset(phantomx):
    instruments = Instruments(phantomx)
    halt = Status("mode", Level.WARN, f"stopped: {_HAZARDS[Hazard.STRANDED]}")
    instruments.put_statuses([halt], 0.0)
    assert instruments.frame(0.0)["warnings"][0]["cure"].startswith("Lift it")


def test_a_frame_stays_small_and_valid_whatever_is_published(phantomx):
    instruments, state = Instruments(phantomx), standing(phantomx)
    state.odometry.pose[0] = np.nan
    instruments.put_state(state, 0.0)
    instruments.put_battery(math.nan, 0.0)
    instruments.put_efforts(phantomx.joint_names, [math.inf] * 18)
    instruments.put_statuses((Status(f"{i}", Level.WARN, "x" * 9999) for i in range(999)), 0.0)
    assert len(json.dumps(instruments.frame(0.0), allow_nan=False)) < 100_000
