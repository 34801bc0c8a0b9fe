import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from transforms3d.euler import euler2quat

from hexapod_control.errors import OptionError
from hexapod_control.robot.loading import with_overrides
from hexapod_control.safety.commands import CommandLatch
from hexapod_control.signals import GAIT_NAMES, Mode
from hexapod_control.status import Level


@pytest.fixture
def latch(phantomx):
    return CommandLatch(phantomx, "tripod")


def velocity(latch, now):
    return latch.latch(0, now).velocity.tolist()


@pytest.mark.parametrize("pad", [False, True])
def test_a_velocity_lapses_in_silence(latch, pad):
    latch.put_velocity(0.1, -0.05, 0.2, 10.0, pad)
    assert velocity(latch, 10.3) == [0.1, -0.05, 0.2]
    assert velocity(latch, 10.4) == [0, 0, 0]


def test_a_held_pad_overrides_cmd_vel_even_at_rest(latch):
    latch.put_velocity(0.0, 0.0, 0.0, 1.0, pad=True)
    latch.put_velocity(0.1, 0.0, 0.0, 1.2)
    assert velocity(latch, 1.3) == [0, 0, 0]
    assert latch.statuses()[0].values["source"] == "pad"
    assert velocity(latch, 1.4) == [0.1, 0, 0]


def test_no_topic_moves_the_robot_after_a_pad_falls_silent_under_the_deadman(latch):
    latch.put_deadman(True, 1.0)
    latch.put_velocity(0.05, 0.0, 0.0, 1.0, pad=True)
    latch.put_velocity(0.1, 0.0, 0.0, 60.0)
    latch.put_body_pose((0.0, 0.0, 0.02), (0, 0, 0, 1), 60.0)
    command = latch.latch(0, 60.0)
    assert not any((*command.velocity, *command.body_pose))
    assert "release it, or call reset" in latch.statuses()[0].message
    latch.put_deadman(False, 60.1)
    command = latch.latch(0, 60.1)
    assert (command.velocity[0], command.body_pose[2]) == (0.1, 0.02)
    assert latch.statuses()[0].level == Level.OK


@pytest.mark.parametrize("bad", [math.nan, math.inf, -math.inf])
def test_a_velocity_that_is_not_finite_stops_and_is_said_once(latch, bad):
    messages = set()
    for now in range(10):
        latch.put_velocity(0.1, 0.0, 0.0, now)
        latch.put_velocity(0.1, 0.0, bad, now)
        assert velocity(latch, now) == [0, 0, 0]
        messages.add(latch.statuses()[0].message)
    cause = "a velocity with NaN or infinity was taken as a stop"
    assert messages == {f"{cause}; correct the program that sends it"}
    latch.latch(0, 20.0)
    assert latch.statuses()[0].level == Level.OK


@pytest.mark.parametrize("size", [1.0, 1e6, 4e307])
def test_a_huge_velocity_keeps_its_curve(latch, phantomx, size):
    latch.put_velocity(2 * size, -size, 4 * size, 0.0)
    assert velocity(latch, 0.0) == pytest.approx(np.array([1, -0.5, 2]) * phantomx.gait.max_speed)
    assert "scaled down" in latch.statuses()[0].message


def test_a_body_pose_lasts_and_a_pad_overrides_it_while_held(latch):
    w, x, y, z = euler2quat(0.1, -0.2, 0.3)
    latch.put_body_pose((0.01, 0.0, -0.02), (2 * x, 2 * y, 2 * z, 2 * w), 0.0)
    latch.put_body_pose((0.0, 0.02, 0.0), (0, 0, 0, 0), 50.0, pad=True)
    assert latch.latch(0, 50.1).body_pose.tolist() == [0, 0.02, 0, 0, 0, 0]
    assert latch.latch(0, 51.0).body_pose == pytest.approx([0.01, 0, -0.02, 0.1, -0.2, 0.3])
    assert latch.statuses()[0].level == Level.OK


def test_a_bad_body_pose_is_refused_or_limited(latch):
    latch.put_body_pose((30.0, 0.0, 0.0), (1, 0, 0, 0), 0.0)
    latch.put_body_pose((0.0, 0.0, 0.0), (math.nan, 0, 0, 1), 0.0)
    assert latch.latch(0, 0.0).body_pose == pytest.approx([0.071, 0, 0, math.pi / 4, 0, 0])
    assert "limited; a body pose with NaN" in latch.statuses()[0].message


@settings(max_examples=200, derandomize=True, deadline=None)
@given(st.lists(st.floats(), min_size=10, max_size=10))
def test_any_numbers_latch_as_a_bounded_command(phantomx, numbers):
    latch = CommandLatch(phantomx, "tripod")
    latch.put_velocity(*numbers[:3], 0.0)
    latch.put_body_pose(numbers[3:6], numbers[6:], 0.0)
    command = latch.latch(0, 0.0)
    assert np.all(np.abs([*command.velocity, *command.body_pose]) < 5)


def test_a_refused_gait_leaves_the_present_one(phantomx):
    latch = CommandLatch(with_overrides(phantomx, {"servos.driver": "ssc32"}), "wave")
    with pytest.raises(OptionError, match="no feedback"):
        latch.select_gait("adaptive")
    with pytest.raises(OptionError, match="unknown gait 'gallop'"):
        latch.select_gait("gallop")
    assert GAIT_NAMES[latch.latch(0, 0.0).gait] == "wave"


def stream(latch, start, seconds, period, speed=0.1, mode=Mode.STANDING, pad=False):
    """The speeds that are latched, 30 times a second, while one is sent every `period` ticks."""
    speeds = []
    for tick in range(round(30 * seconds)):
        if period and tick % period == 0:
            latch.put_velocity(speed, 0.0, 0.0, start + tick / 30, pad)
        speeds.append(latch.latch(0, start + tick / 30, mode=mode).velocity[0])
    return speeds


@pytest.mark.parametrize("halt", [Mode.STOPPED, Mode.FAULT])
@pytest.mark.parametrize(("period", "pad"), [(3, False), (30, False), (1, True)])
def test_a_command_that_outlives_a_halt_is_ignored_until_it_is_zero(latch, halt, period, pad):
    stream(latch, 0, 3, period, mode=halt, pad=pad)
    assert not any(stream(latch, 3, 5, period, pad=pad))
    assert "send zero, or pause" in latch.statuses()[0].message
    latch.put_velocity(0.0, 0.0, 0.0, 7.99, pad)
    assert stream(latch, 8, 1, period, pad=pad)[0] == 0.1


def test_a_pause_ends_that_too_but_a_pad_at_rest_does_not(latch):
    stream(latch, 0, 1, 3, mode=Mode.STOPPED)
    latch.put_velocity(0.0, 0.0, 0.0, 1.0, pad=True)
    assert not any(stream(latch, 1, 2, 3) + stream(latch, 3, 0.5, None))
    assert all(stream(latch, 3.5, 1, 3))


@pytest.mark.parametrize(("period", "is_slow"), [(30, True), (15, True), (3, False)])
def test_commands_that_lapse_between_messages_are_named(latch, period, is_slow):
    assert all(stream(latch, 0, 3, period)) != is_slow
    assert ("--rate 10" in latch.statuses()[0].message) == is_slow
