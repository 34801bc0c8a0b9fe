import numpy as np
import pytest

pytest.importorskip("mujoco")

from hexapod_control.control.settings import Settings
from hexapod_control.gaits.adaptive import Adaptive
from hexapod_control.gaits.stepper import Stepper
from hexapod_control.gaits.twist import Twist
from hexapod_control.signals import Body, Mode, Notice, State
from hexapod_control.sim.rig import Rig
from hexapod_control.sim.trial import TrialSpec, run_trial
from hexapod_control.sim.world import World

SENSORS = [(), ("imu",), ("imu", "force")]
ADAPTIVE = Settings("adaptive")


@pytest.mark.parametrize(("sensors", "speed"), [(("imu", "force"), 0.115), (("imu",), 0.07)])
def test_it_crosses_the_block_field_far_more_level_than_the_open_loop(phantomx, sensors, speed):
    def cross(gait, sensors):
        settings = Settings(gait, stance="rough")
        return run_trial(TrialSpec(phantomx, settings, "blocks:7", sensors, speed))

    ours, open_loop = cross("adaptive", sensors), cross("tripod", ())
    assert ours.completed and ours.speed_mps > 0.8 * speed
    assert ours.rms_tilt_deg < min(0.8, 0.3 * open_loop.rms_tilt_deg)


@pytest.mark.parametrize(("terrain", "speed"), [("stairs:5", 0.06), ("slope:30", 0.08)])
def test_it_climbs_steadily_by_its_servos_alone(phantomx, terrain, speed):
    ours = run_trial(TrialSpec(phantomx, ADAPTIVE, terrain, (), speed))
    open_loop = run_trial(TrialSpec(phantomx, Settings(stance="rough"), terrain, (), speed))
    assert ours.completed and ours.under_three_feet < 0.015
    assert ours.rms_tilt_rate_degps < 0.7 * open_loop.rms_tilt_rate_degps


@pytest.mark.parametrize("terrain", ["stairs:5", "slope:30"])
def test_a_levelled_body_leans_rather_than_run_out_of_reach(phantomx, terrain):
    result = run_trial(TrialSpec(phantomx, ADAPTIVE, terrain, speed=0.1))
    assert (result.completed, result.notice) == (True, "none")


@pytest.mark.parametrize("sensors", SENSORS)
def test_it_stops_at_a_ledge_says_so_and_can_back_away(phantomx, sensors):
    rig = Rig(World(phantomx, "ledge"), ADAPTIVE, sensors)
    rig.stand()
    ticks = [rig.step((0.06, 0, 0)) for _ in range(500)]
    assert (ticks[-1].progress.notice, ticks[-1].reading.mode) == (Notice.NO_GROUND, Mode.STANDING)
    at_the_edge = rig.world.truth()
    assert np.degrees(np.abs(at_the_edge.rpy[:2]).max()) < 10
    for push in range(200):
        assert rig.step((0.08 * (push % 40 > 10), 0, 0)).reading.mode == Mode.STANDING
    ticks = [rig.step((-0.08, 0, 0)) for _ in range(150)]
    assert ticks[-1].progress.notice == Notice.NONE
    assert rig.world.truth().position[0] < at_the_edge.position[0] - 0.15


@pytest.mark.parametrize("sensors", SENSORS[::2])
def test_a_wall_is_an_obstruction_and_no_fall(phantomx, sensors):
    result = run_trial(
        TrialSpec(phantomx, Settings("adaptive", stance="rough"), "stairs:25", sensors, 0.06)
    )
    assert (result.notice, result.fell) == ("obstructed", False)


def test_on_blocks_the_other_three_carry_the_robot_as_a_tripod_leaves(phantomx):
    rig = Rig(World(phantomx, "blocks"), Settings("adaptive", stance="rough"), SENSORS[2])
    rig.stand()
    stood, carried = np.ones(6, bool), []
    for _ in range(400):
        stands = rig.step((0.1, 0, 0)).plan.stance
        if (stood & ~stands).any():
            loads = rig.world.truth().foot_loads
            carried.append(loads[stands].sum() / loads.sum())
        stood = stands
    # About one step in twelve outlasts the gait's patience, as when a leg stands on its shin.
    assert len(carried) > 8 and np.quantile(carried, 0.25) > 0.85


@pytest.mark.parametrize(("share", "ticks"), [(0.04, 3), (0.06, 8)])
def test_a_tripod_waits_while_it_still_bears_load_but_not_for_ever(phantomx, share, ticks):
    stepper = Stepper(phantomx, phantomx.stances["normal"])
    body = Body(
        weight=20.0, contact=np.ones(6, bool), feet=stepper.body.stance_feet(stepper.stance)
    )
    gait, state, waited = Adaptive(stepper), State(body=body, support=np.full(6, share)), -1
    while not any(foot.swing and foot.swing.has_left for foot in stepper.feet):
        gait.step(Twist(0.05 + 0j), state)
        stepper.advance_swings(state)
        waited += 1
        assert waited < 30
    assert waited == ticks


def test_it_can_sit_down_on_a_stand_where_no_foot_finds_ground(phantomx):
    rig = Rig(World(phantomx), ADAPTIVE, SENSORS[2])
    rig.world.hold_body((0, 0, 0.5))
    rig.stand()
    assert [rig.step((0.05, 0, 0)) for _ in range(150)][-1].progress.notice == Notice.NO_GROUND
    rig.sit()
    assert rig.servos.mode == Mode.LIMP


def test_a_rolled_body_still_finds_the_floor(phantomx):
    rig = Rig(World(phantomx), ADAPTIVE, SENSORS[2])
    rig.stand()
    ticks = [rig.step((0.06, 0, 0), (0, 0, 0, 0.26, 0, 0)) for _ in range(200)]
    assert {tick.progress.notice for tick in ticks} == {Notice.NONE}
    assert rig.world.truth().position[0] > 0.25


def test_no_reflex_makes_a_foot_target_jump(phantomx):
    feet = []
    spec = TrialSpec(phantomx, ADAPTIVE, "stairs:25", speed=0.1)
    assert run_trial(spec, lambda tick: feet.append(tick.plan.feet)).notice == "obstructed"
    assert np.linalg.norm(np.diff(feet[100:], axis=0), axis=2).max() < 0.043


def test_sitting_down_from_any_step_keeps_the_joints_clear_of_their_limits(phantomx):
    rig, random = Rig(World(phantomx), ADAPTIVE, SENSORS[2]), np.random.default_rng(0)
    lower, upper = np.array([(joint.lower, joint.upper) for joint in phantomx.joint_specs]).T
    joints = []
    for _ in range(8):
        rig.stand()
        velocity = random.uniform(-1, 1, 3) * (0.15, 0.1, 0.4)
        for _ in range(random.integers(70, 110)):
            rig.step(velocity)
        rig.sit(lambda _: joints.append(rig.world.joint_positions))
    assert np.degrees(np.minimum(joints - lower, upper - joints).min()) > 3.5
