from dataclasses import replace

import numpy as np
import pytest

pytest.importorskip("mujoco")

from hexapod_control.control.settings import Settings
from hexapod_control.robot.model import GRAVITY, TICK
from hexapod_control.sim.rig import Rig
from hexapod_control.sim.trial import TrialSpec, run_trial
from hexapod_control.sim.world import World


def standing(robot, posture, terrain="flat", **world):
    rig = Rig(World(robot, terrain, **world), Settings(posture=posture), ("imu", "force"))
    rig.stand()
    poses(rig, 2.0)
    return rig


def poses(rig, seconds, **orders):
    truths = [rig.step(**orders) and rig.world.truth() for _ in range(round(seconds / TICK))]
    return np.array([(*truth.position, *truth.rpy) for truth in truths])


@pytest.mark.parametrize("posture", ["off", "level", "vmc"])
def test_the_body_takes_a_pose_in_all_six_axes(phantomx, posture):
    rig, wanted = standing(phantomx, posture), np.array((0.02, -0.015, 0.02, 0.06, -0.08, 0.1))
    start = poses(rig, TICK)[0]
    moved = poses(rig, 2.0, body_pose=wanted)[-1] - start
    assert moved[:3] == pytest.approx(wanted[:3], abs=0.005)
    assert moved[3:] == pytest.approx(wanted[3:], abs=0.012)


@pytest.mark.parametrize("gait", ["tripod", "wave", "adaptive"])
def test_it_keeps_the_pose_while_walking(phantomx, gait):
    rig = standing(phantomx, "vmc")
    orders = {"body_pose": (0, 0, 0.02, 0, 0.08, 0), "gait": gait}
    if gait == "adaptive":  # it takes a body that rises in mid-step for rough ground, and goes high
        poses(rig, 1.0, **orders)
    path = poses(rig, 5.0, velocity=(0.06, 0, 0), **orders)
    assert path[-60:, 4].mean() == pytest.approx(0.08, abs=0.01)
    assert path[-60:, 2].mean() == pytest.approx(0.117, abs=0.008)
    assert path[-1, 0] - path[0, 0] > 0.24


@pytest.mark.parametrize(
    ("axis", "step", "rise", "error"),
    [
        (2, 0.045, 0.9, 0.002),
        (2, -0.045, 0.9, 0.002),
        (3, 0.15, 0.5, 0.005),
        (4, -0.15, 0.5, 0.005),
    ],
)
def test_steps_are_as_quick_and_as_true_as_tikams(phantomx, axis, step, rise, error):
    rig = standing(phantomx, "vmc")
    start = poses(rig, 0.5)[:, axis].mean()
    path = poses(rig, 3.0, body_pose=np.eye(6)[axis] * step)[:, axis] - start
    assert (path / step > 0.9).argmax() * TICK < rise
    assert path[-30:].mean() == pytest.approx(step, abs=error)


@pytest.mark.parametrize("posture", ["level", "vmc"])
def test_on_rocks_it_stands_level_on_six_feet(phantomx, posture):
    result = run_trial(TrialSpec(phantomx, Settings(posture=posture), "rocks", duration=4))
    assert result.final_tilt_deg < 0.5 and result.mean_feet_loaded > 5.8


@pytest.mark.parametrize(
    "change", [{}, {"extra_delay_ticks": 2}, {"extra_delay_ticks": 1, "stiffness_scale": 2.0}]
)
def test_it_does_not_ring_on_the_tilting_board(phantomx, change):
    spec = TrialSpec(phantomx, Settings(posture="vmc", stance="rough"), "board", duration=6)
    result = run_trial(replace(spec, **change))
    assert result.max_tilt_deg < (3.0 if change else 2.0)  # Tikam's real robot: 4°
    # Stiff servos make 3.6 to 4.4°/s by the seed; with a `tilt_stiffness` of 90 it rings at 5.2.
    assert result.rms_tilt_rate_degps < (4.6 if "stiffness_scale" in change else 4)
    assert result.mean_feet_loaded > 5.8


@pytest.mark.parametrize("gait", ["tripod", "ripple", "wave", "free"])
def test_vmc_steadies_every_timed_gait_on_the_block_field(phantomx, gait):
    off, on = (
        run_trial(TrialSpec(phantomx, Settings(gait, posture, "rough"), "blocks", duration=9))
        for posture in ("off", "vmc")
    )
    assert on.rms_tilt_deg < 0.4 * off.rms_tilt_deg and on.distance_m > 0.65


@pytest.mark.parametrize("posture", ["level", "vmc"])
def test_it_stays_level_on_a_gentle_slope_and_leans_on_a_steep_one(phantomx, posture):
    gentle, steep = (
        run_trial(TrialSpec(phantomx, Settings(posture=posture), f"slope:{degrees}"))
        for degrees in (10, 20)
    )
    assert gentle.completed and gentle.final_tilt_deg < 1
    assert steep.completed and 6 < steep.final_tilt_deg < 18


def test_switching_on_and_off_does_not_jerk(phantomx):
    rig, tilts = standing(phantomx, "off", "rocks"), []
    for posture in ("vmc", "level", "off"):
        rig.controller.posture.select(posture)
        path = poses(rig, 3.0)
        assert np.degrees(np.abs(np.diff(path[:, 3:5], axis=0)).max()) / TICK < 25
        tilts.append(np.degrees(np.hypot(*path[-1, 3:5])))
    assert max(tilts[:2]) < 0.6 and tilts[2] > 5


def test_with_fewer_than_three_contacts_the_feet_hold_still(phantomx):
    rig = Rig(World(phantomx), Settings(posture="vmc"), ("imu", "force"))
    rig.world.hold_body((0, 0, 0.5), (0.2, 0.1, 0))
    rig.stand()
    feet = np.array([rig.step().targets.feet for _ in range(90)])
    assert np.ptp(feet, axis=0).max() < 1e-3


def test_the_weight_is_measured(phantomx):
    rig = standing(phantomx, "vmc", payload=0.5)
    assert rig.step().state.body.weight == pytest.approx((phantomx.mass + 0.5) * GRAVITY, rel=0.04)
    assert rig.world.truth().position[2] == pytest.approx(0.097, abs=0.003)


def test_gains_change_live(phantomx):
    rig = standing(phantomx, "off", "rocks")
    rig.controller.posture.tune(replace(phantomx.posture, level_gain=0.0, force_ki=0.0))
    rig.controller.posture.select("level")
    assert np.degrees(np.hypot(*poses(rig, 1.5)[-1, 3:5])) > 5
    rig.controller.posture.tune(phantomx.posture)
    assert np.degrees(np.hypot(*poses(rig, 3.0)[-1, 3:5])) < 0.6


def test_late_goals_cannot_make_the_tripods_climb_on_each_other(phantomx):
    rig = Rig(World(phantomx), Settings(posture="vmc"), ("imu", "force"), extra_delay_ticks=3)
    rig.stand()
    poses(rig, 1.0)
    for leg in (0, 2, 4):
        rig.controller.posture._offsets.own[leg] -= 0.02
    assert poses(rig, 5.0)[-30:, 2] == pytest.approx(0.097, abs=0.006)


@pytest.mark.parametrize("posture", ["level", "vmc"])
def test_standing_still_it_does_not_hunt_but_wakes_when_pushed(phantomx, posture):
    rig = standing(phantomx, posture, wear="heavy")
    poses(rig, 4.0)
    goals = np.array([rig.step().joints.positions for _ in range(120)])
    assert not np.diff(goals, axis=0).any()
    rig.world.data.body("base_link").xfrc_applied[2:4] = -10.0, 3.5
    path = poses(rig, 3.0)
    assert np.abs(rig.step().joints.positions - goals[0]).max() > 0.02
    assert abs(np.degrees(path[-1, 3])) < 1.2
