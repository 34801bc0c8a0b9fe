"""The map at work, in physics."""

import pytest

pytest.importorskip("mujoco")

from hexapod_control.control.settings import Settings
from hexapod_control.sim.trial import TrialSpec, run_trial

BOTH = ("imu", "force")


def test_an_edge_is_respected_after_sitting_backing_off_and_a_change_of_gait(phantomx):
    result = run_trial(TrialSpec(phantomx, Settings("adaptive"), "ledge", BOTH, halt_time=4))
    assert (result.outcome, result.steps_over_known_edge) == ("stopped at the edge", 0)
    assert result.max_tilt_deg < 10


def test_a_timed_gait_with_soles_halts_at_a_drop(phantomx):
    result = run_trial(TrialSpec(phantomx, Settings("tripod"), "ledge:0", BOTH, halt_time=4))
    assert (result.outcome, result.notice) == ("stopped at the edge", "no_ground")


def test_a_tripod_at_a_stair_says_that_it_is_blocked_and_stops_counting(phantomx):
    result = run_trial(TrialSpec(phantomx, Settings("tripod"), "stairs:5", (), halt_time=4))
    assert result.notice == "blocked" and result.odometry_error_m < 0.1
