"""A stalled servo is backed off before it is blamed, and is never left flat out."""

import numpy as np
import pytest

from hexapod_control.estimation.judge.following import FollowingWatch
from hexapod_control.robot.model import TICK


@pytest.mark.parametrize(("room", "is_lost"), [(1.0, False), (0.0, True)])
def test_a_blocked_joint_is_eased_and_a_jammed_one_is_given_up(phantomx, room, is_lost):
    """The first joint cannot pass zero, and has `room` radians behind it."""
    watch, servo = FollowingWatch(phantomx), phantomx.actuators[0]
    wanted, positions, flat_out = 0.6 * (np.arange(18) == 0), np.zeros(18), []
    for _ in range(round(6 / TICK)):
        goals = watch.relieve(wanted)
        drive = ((goals - positions) / servo.loop.full_error).clip(-1, 1)
        positions = (positions + 0.6 * drive * servo.no_load_speed * TICK).clip(-room, 0.0)
        flat_out.append(drive[0] > 0.9 and positions[0] == 0.0)
        if lost := watch.take(goals, positions, np.ones(18, bool), False)[0]:
            break
    assert lost == is_lost and sum(flat_out) * TICK < 1.2
    assert is_lost or not watch.relieve(np.zeros(18)).any()


def test_a_joint_that_has_answered_is_not_blamed_once_it_is_dragged_to_its_stop(phantomx):
    watch, servo = FollowingWatch(phantomx), phantomx.actuators[0]
    wanted, positions = 0.6 * (np.arange(18) == 0), np.zeros(18)
    for tick in range(round(8 / TICK)):
        goals = watch.relieve(wanted)
        drive = ((goals - positions) / servo.loop.full_error).clip(-1, 1)
        positions = (positions + 0.6 * drive * servo.no_load_speed * TICK).clip(-1.0, 0.0)
        if tick * TICK > 1.5:  # no goal may now go behind it
            positions[0], goals[0] = 0.0, max(goals[0], 0.1)
        assert not watch.take(goals, positions, np.ones(18, bool), False).any()


def test_a_wedged_foot_holds_two_joints_and_neither_is_blamed(phantomx):
    watch, positions = FollowingWatch(phantomx), np.zeros(18)
    wanted = 0.6 * np.isin(np.arange(18), (0, 2))
    for _ in range(round(6 / TICK)):
        goals = watch.relieve(wanted)
        assert not watch.take(goals, positions, np.ones(18, bool), False).any()
