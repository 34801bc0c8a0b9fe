"""The map at work, in physics."""

from dataclasses import replace

import pytest

pytest.importorskip("mujoco")

from hexapod_control.control.settings import Settings
from hexapod_control.sim.courses.named import make_terrain
from hexapod_control.sim.terrain import Slab
from hexapod_control.sim.trial import TrialSpec, run_trial

BOTH = ("imu", "force")


def test_an_edge_is_respected_after_sitting_backing_off_and_a_change_of_gait(phantomx):
    result = run_trial(TrialSpec(phantomx, Settings("adaptive"), "ledge", BOTH, halt_time=4))
    assert (result.outcome, result.steps_over_known_edge) == ("stopped at the edge", 0)
    assert result.max_tilt_deg < 10


@pytest.mark.parametrize(("sensors", "seed"), [(BOTH, 100002), ((), 293)])
def test_a_foot_on_the_lip_of_a_ledge_is_not_stood_on(phantomx, sensors, seed):
    spec = TrialSpec(phantomx, Settings("adaptive"), "ledge", sensors, seed=seed, wear="heavy")
    result = run_trial(replace(spec, halt_time=0.5))
    assert result.outcome == "stopped at the edge" and result.max_tilt_deg < 8


def test_a_timed_gait_with_soles_halts_at_a_drop(phantomx):
    result = run_trial(TrialSpec(phantomx, Settings("tripod"), "ledge:0", BOTH, halt_time=4))
    assert (result.outcome, result.notice) == ("stopped at the edge", "no_ground")


def test_a_tripod_at_a_stair_says_that_it_is_blocked_and_stops_counting(phantomx):
    result = run_trial(TrialSpec(phantomx, Settings("tripod"), "stairs:5", (), halt_time=4))
    assert result.notice == "blocked" and result.odometry_error_m < 0.1


@pytest.mark.parametrize(
    ("gait", "sensors", "seed"), [("wave", BOTH, 70004), ("ripple", ("imu",), 70009)]
)
def test_feet_that_slide_at_a_wall_are_blocked_and_not_lame(phantomx, gait, sensors, seed):
    spec = TrialSpec(phantomx, Settings(gait), "wall", sensors, seed=seed, wear="heavy")
    result = run_trial(spec)
    assert (result.outcome, result.notice) == ("stayed up at the wall", "blocked")


def test_a_drop_straight_after_blocks_is_found(phantomx):
    blocks = make_terrain("blocks:4", phantomx)
    near, far, *others = blocks.slabs
    edge, pit = far.x[0] + 0.1, Slab((near.x[1], far.x[0]), (-1, 1), blocks.floor, 0.1)
    slabs = near, replace(far, x=(far.x[0], edge)), *others, pit
    brink = replace(blocks, slabs=slabs, floor=-0.5, finish=None, drop=edge, fallen_below=-0.02)
    settings = Settings("adaptive", stance="rough")
    spec = TrialSpec(phantomx, settings, brink, ("imu",), seed=4, wear="heavy", halt_time=3)
    result = run_trial(spec)
    assert result.outcome == "stopped at the edge" and result.max_tilt_deg < 15


def test_one_touch_felt_in_the_air_does_not_end_the_care_on_a_table(phantomx):
    spec = TrialSpec(phantomx, Settings("adaptive"), "table", ("imu",), seed=100065, wear="heavy")
    assert run_trial(replace(spec, duration=10)).completed
