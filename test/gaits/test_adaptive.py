import numpy as np
import pytest

pytest.importorskip("mujoco")

from hexapod_control.control.settings import Settings
from hexapod_control.gaits.kinds.adaptive import Adaptive
from hexapod_control.gaits.stepping.stepper import Stepper
from hexapod_control.gaits.stepping.twist import Twist
from hexapod_control.robot.loading import with_overrides
from hexapod_control.signals import Body, Mode, Notice, State
from hexapod_control.sim.rig import Rig
from hexapod_control.sim.trial import TrialSpec, run_trial
from hexapod_control.sim.world import World

SENSORS = [(), ("imu",), ("imu", "force")]
ADAPTIVE = Settings("adaptive")


def test_it_crosses_the_block_field_far_more_level_than_the_open_loop(phantomx):
    def cross(gait, sensors, speed):
        settings = Settings(gait, stance="rough")
        spec = TrialSpec(phantomx, settings, "blocks:7", sensors, speed, comes_to_rest=False)
        return run_trial(spec)

    open_loop = cross("tripod", (), 0.125)
    for sensors, speed in ((SENSORS[2], 0.115), (SENSORS[1], 0.07)):
        ours = cross("adaptive", sensors, speed)
        assert ours.completed and ours.speed_mps > 0.65 * speed
        assert ours.rms_tilt_deg < min(1.0, 0.4 * open_loop.rms_tilt_deg)


def test_it_gets_up_a_kerb_that_is_nearly_as_high_as_its_body(phantomx):
    settings = Settings("adaptive", stance="rough")
    spec = TrialSpec(phantomx, settings, "kerb:10", speed=0.085, halt_time=1, comes_to_rest=False)
    assert run_trial(spec).completed


def test_it_climbs_and_descends_stairs_by_its_servos_alone(phantomx):
    result = run_trial(TrialSpec(phantomx, ADAPTIVE, "stairs:5", (), 0.08))
    assert result.completed and result.under_three_feet < 0.03


def test_a_levelled_body_leans_rather_than_run_out_of_reach(phantomx):
    result = run_trial(TrialSpec(phantomx, ADAPTIVE, "stairs:5", speed=0.1))
    assert (result.completed, result.notice) == (True, "none")


def test_it_hurries_on_a_floor_only_if_the_robot_file_asks(phantomx):
    careful, hurried = (
        run_trial(TrialSpec(robot, ADAPTIVE, "flat", SENSORS[2], 0.22, duration=5)).speed_mps
        for robot in (phantomx, with_overrides(phantomx, {"gait.feel.hurry": 1}))
    )
    assert hurried > max(0.15, 1.15 * careful)


@pytest.mark.parametrize(("sensors", "terrain"), [(SENSORS[0], "ledge"), (SENSORS[2], "ledge:-45")])
def test_at_a_ledge_it_backs_away_holds_still_and_can_sit_and_leave(phantomx, sensors, terrain):
    rig, tilts = Rig(World(phantomx, terrain), ADAPTIVE, sensors), []

    def watch(tick):
        tilts.append(np.degrees(np.hypot(*rig.world.truth().rpy[:2])))
        return tick

    rig.stand()
    stopped = (Notice.NO_GROUND, Mode.STANDING)
    ticks = (watch(rig.step((0.06, 0, 0))) for _ in range(1200))
    assert any((tick.progress.notice, tick.reading.mode) == stopped for tick in ticks)
    for _ in range(15):  # the last foot to land takes its share of the weight
        watch(rig.step((0.06, 0, 0)))
    at_rest = rig.world.truth()
    assert np.abs(at_rest.feet[:, 2]).max() < 0.005, "a foot is not on the floor"
    for push in range(120):
        assert watch(rig.step((0.08 * (push % 40 > 10), 0, 0))).reading.mode == Mode.STANDING
    rig.sit(watch)
    rig.stand(watch)
    ticks = [watch(rig.step((-0.08, 0, 0))) for _ in range(120)]
    assert ticks[-1].progress.notice == Notice.NONE and max(tilts) < 15
    assert rig.world.truth().position[0] < at_rest.position[0] - 0.15


def test_a_wall_is_an_obstruction_and_no_reflex_makes_a_foot_target_jump(phantomx):
    feet = []
    spec = TrialSpec(phantomx, ADAPTIVE, "stairs:25", (), 0.1, halt_time=3)
    result = run_trial(spec, lambda tick: tick.plan.activity.is_up and feet.append(tick.plan.feet))
    assert (result.notice, result.fell) == ("obstructed", False)
    assert np.quantile(np.linalg.norm(np.diff(feet, axis=0), axis=2), 1.0) < 0.043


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


@pytest.mark.parametrize(("share", "ticks"), [(0.1, 3), (0.13, 15)])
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


@pytest.mark.parametrize(("has_borne", "ticks"), [(True, 3), (False, 15)])
def test_a_tripod_waits_for_a_touch_on_new_ground_to_bear_a_load(phantomx, has_borne, ticks):
    stepper = Stepper(phantomx, phantomx.stances["normal"])
    feet = stepper.body.stance_feet(stepper.stance)
    state = State(body=Body(weight=20.0, contact=np.ones(6, bool), feet=feet))
    state.support, stepper.feet[0].lifted_at = np.full(6, 0.1), 0
    state.support[0] *= has_borne
    gait, waited = Adaptive(stepper), -1
    while not any(foot.swing and foot.swing.has_left for foot in stepper.feet) and waited < 30:
        stepper.ground.follow(state, [foot.xy for foot in stepper.feet], 0.0)
        gait.step(Twist(0.05 + 0j), state)
        stepper.advance_swings(state)
        waited += 1
    assert waited == ticks


def test_it_can_sit_down_on_a_stand_where_no_foot_finds_ground(phantomx):
    rig = Rig(World(phantomx), ADAPTIVE, SENSORS[2])
    rig.world.hold_body((0, 0, 0.5))
    rig.stand()
    assert [rig.step((0.05, 0, 0)) for _ in range(300)][-1].progress.notice == Notice.NO_GROUND
    rig.sit()
    assert rig.servos.mode == Mode.LIMP


def test_a_rolled_body_still_finds_the_floor(phantomx):
    rig = Rig(World(phantomx), ADAPTIVE, SENSORS[2])
    rig.stand()
    ticks = [rig.step((0.06, 0, 0), (0, 0, 0, 0.26, 0, 0)) for _ in range(200)]
    assert {tick.progress.notice for tick in ticks} == {Notice.NONE}
    assert rig.world.truth().position[0] > 0.25


def test_sitting_down_from_any_step_keeps_the_joints_clear_of_their_limits(phantomx):
    rig, random = Rig(World(phantomx), ADAPTIVE, SENSORS[2]), np.random.default_rng(0)
    lower, upper = np.array([(joint.lower, joint.upper) for joint in phantomx.joint_specs]).T
    joints = []
    for _ in range(3):
        rig.stand()
        velocity = random.uniform(-1, 1, 3) * (0.15, 0.1, 0.4)
        for _ in range(random.integers(70, 110)):
            rig.step(velocity)
        rig.sit(lambda _: joints.append(rig.world.joint_positions))
    assert np.degrees(np.minimum(joints - lower, upper - joints).min()) > 3.0
