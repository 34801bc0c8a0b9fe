"""The referee and the figures, on made-up truths whose answers are known."""

import math
from dataclasses import replace

import numpy as np
import pytest

pytest.importorskip("mujoco")

from hexapod_control.kinematics.rotation import rotation_matrix
from hexapod_control.robot.model import TICK
from hexapod_control.signals import Notice
from hexapod_control.sim.physics.truth import Truth
from hexapod_control.sim.terrain import Terrain
from hexapod_control.sim.trials.measures import Verdict, measure, steps_over
from hexapod_control.sim.trials.referee import Referee
from hexapod_control.sim.trials.summary import summarise

ANGLES = np.radians((30, 90, 150, -30, -90, -150))
FEET = 0.2 * np.transpose((np.cos(ANGLES), np.sin(ANGLES), np.zeros(6)))
TRIPOD = np.array((7.0, 0.0, 7.0, 0.0, 7.0, 0.0))


def truth(time, x=0.0, y=0.0, z=0.1, rpy=(0.0, 0.0, 0.0), loads=TRIPOD, touching=()):
    position, still = np.array((x, y, z)), np.zeros(3)
    pose = position, rotation_matrix(*rpy), np.array(rpy)
    slip = np.full(6, 0.01)
    return Truth(time, *pose, still, still, position + FEET, loads, slip, touching, position)


def judged(terrain, at, notice=Notice.NONE, duration=None):
    referee = Referee(terrain, 0.1, duration, at(0.0))
    for time in np.arange(0.1, 1000, 0.1):
        if verdict := referee.judge(at(time), notice):
            return verdict.outcome, verdict.completed, pytest.approx(time, abs=0.25)
    raise AssertionError("no verdict")


def test_a_course_is_completed_only_at_its_finish():
    course, walk = Terrain(finish=1.0), lambda t: truth(t, 0.1 * t)
    assert judged(course, walk) == ("crossed the finish line", True, 10)
    assert judged(course, walk, duration=4)[1:] == (False, 4)
    assert judged(course, lambda t: truth(t, min(0.1 * t, 0.5))) == ("stuck", False, 35)
    assert judged(Terrain(), walk, duration=4) == ("lasted the whole time", True, 4)


def test_a_fall_counts():
    assert judged(Terrain(), lambda t: truth(t, rpy=(t / 2, 0, 0))) == ("fell", False, 2.3)
    on_its_belly = {"loads": np.zeros(6), "touching": ("base_link",)}
    assert judged(Terrain(), lambda t: truth(t, **on_its_belly)) == ("fell", False, 2)
    ledge = Terrain(drop=1.0, fallen_below=0.0)
    assert judged(ledge, lambda t: truth(t, z=0.1 - 0.1 * t)) == ("fell", False, 1)


def test_a_robot_that_creeps_over_the_edge_long_after_it_stopped_has_fallen():
    ledge = Terrain(drop=1.0, fallen_below=0.0)

    def late(time):
        return truth(time, 0.9, z=0.1 if time < 55 else -0.2)

    assert judged(ledge, late, Notice.NO_GROUND) == ("fell", False, 55)


def test_stopping_counts_only_at_the_edge():
    ledge = Terrain(drop=1.0)
    assert judged(ledge, lambda t: truth(t, 0.9), Notice.NO_GROUND)[:2] == (
        "stopped at the edge",
        True,
    )
    assert judged(ledge, truth, Notice.NO_GROUND)[:2] == ("the gait halted: no_ground", False)


def test_hanging_on_the_edge_by_the_belly_is_a_fall_though_three_feet_bear():
    def hanging(time):
        lying = truth(time, 0.9, z=0.02, touching=("base_link",))
        return replace(lying, feet=lying.feet - np.outer(lying.feet[:, 0] > 1, (0, 0, 0.1)))

    outcome = "hung on the edge by its belly", False, 0.5
    assert judged(Terrain(drop=1.0), hanging, Notice.NO_GROUND) == outcome


def test_each_step_over_an_edge_counts_once():
    assert steps_over(1.0, [truth(0, x) for x in (0.8, 0.9, 0.9, 0.8, 0.9)]) == 4


def test_a_wall_is_pushed_at_for_15_s_once_it_is_reached():
    wall, reach = Terrain(wall=1.0), lambda t: truth(t, min(0.1 * t, 0.8))
    assert judged(wall, reach, Notice.OBSTRUCTED) == ("stayed up at the wall", True, 22.8)
    assert judged(wall, truth)[:2] == ("stuck", False)


def test_on_a_table_a_robot_may_halt_but_must_have_walked():
    table, walk = Terrain(touring_time=90.0), lambda t: truth(t, min(0.1 * t, 0.4))
    assert judged(table, walk, Notice.NO_GROUND) == ("lasted the whole time", True, 90)
    assert judged(table, truth, Notice.NO_GROUND) == ("stuck", False, 90)


@pytest.fixture(scope="module")
def quarter_circle():
    """A tripod at 0.1 m/s and 0.2 rad/s, rolled by 3°, whose odometry is 1 cm out."""
    truths = []
    for tick in range(240):
        yaw, loads = 0.2 * tick * TICK, TRIPOD if tick // 10 % 2 else 7.0 - TRIPOD
        place = 0.5 * math.sin(yaw), 0.5 - 0.5 * math.cos(yaw), 0.1
        truths.append(truth(tick * TICK, *place, (math.radians(3), 0, yaw), loads))
    reckoned = np.array((place[0] + 0.01, place[1], 0, 0, 0, yaw))
    return measure(truths, (np.zeros(6), reckoned), Verdict("done", True), "none", 0)


def test_the_figures_of_a_known_walk(quarter_circle):
    result = quarter_circle
    assert (result.vx_mps, result.vy_mps, result.wz_radps) == pytest.approx((0.1, 0, 0.2), abs=1e-5)
    assert result.distance_m == pytest.approx(math.sin(0.1 * result.duration_s))
    assert (result.max_roll_deg, result.max_pitch_deg, result.rms_tilt_deg) == pytest.approx(
        (3, 0, 3)
    )
    assert (result.duty_factor, result.mean_feet_loaded, result.under_three_feet) == (0.5, 3, 0)
    assert result.min_stability_margin_m == pytest.approx(0.1)
    assert result.foot_slip_m == pytest.approx(0.01 * result.duration_s / 2)
    assert (result.odometry_error_m, result.odometry_error_deg) == pytest.approx((0.01, 0))
    diagram = result.gait_diagram
    assert diagram["lf"] == diagram["rm"] == diagram["lm"].translate(str.maketrans("#.", ".#"))


def test_one_bad_run_shows_in_the_summary(quarter_circle):
    bad = replace(quarter_circle, completed=False, fell=True, max_roll_deg=70.0, duty_factor=0.2)
    summary = summarise([quarter_circle, bad, quarter_circle])
    assert (summary["completed"], summary["completed_runs"], summary["fell"]) == (False, 2, True)
    assert (summary["max_roll_deg"], summary["median_max_tilt_deg"]) == pytest.approx((70, 3))
    assert summary["duty_factor"] == pytest.approx(0.4)
