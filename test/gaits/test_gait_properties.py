"""What must hold for any sequence of commands, reversals and changes of gait."""

from cmath import phase
from itertools import pairwise, permutations
from math import tau

import numpy as np
import pytest

from hexapod_control.control.loading import load_robot
from hexapod_control.control.settings import Settings
from hexapod_control.gaits.engine import GaitEngine
from hexapod_control.gaits.stepping.foot import Swing
from hexapod_control.kinematics.body import BodyKinematics
from hexapod_control.kinematics.support import stability_margin
from hexapod_control.robot.model import LEG_NAMES, TICK
from hexapod_control.signals import GAIT_NAMES, Activity, Body, Command, Mode, State

TIMED_GAITS = ("tripod", "ripple", "wave", "free")


def orders(seed, gaits, ticks, speed):
    """One velocity and gait a tick, held for anything from a tick to four seconds."""
    random = np.random.default_rng(seed)
    velocity, gait, sequence = np.zeros(3), gaits[seed % len(gaits)], []
    while len(sequence) < ticks:
        fresh = random.uniform(-1, 1, 3) * speed * (1, 1, 4) * (random.random(3) < 0.7)
        velocity = [fresh, fresh, fresh * 5, -velocity, velocity, np.zeros(3)][random.integers(6)]
        if random.random() < 0.5:
            gait = random.choice(gaits)
        sequence += [(velocity, gait)] * random.choice([1, 3, 15, 45, 120])
    return sequence[:ticks]


def risen(robot, stance):
    engine = GaitEngine(robot, robot.stances[stance])
    rising = State(mode=Mode.RISING, body=Body(joints=np.zeros(len(robot.joint_names))))
    while engine.step(rising, Command())[0].activity != Activity.STANDING:
        pass
    return engine


def on_paper(robot, stance, sequence, out="", from_tick=0):
    """The plans of a robot that does exactly as it is told."""
    engine, plans = risen(robot, stance), []
    legs = np.isin(LEG_NAMES, out.split(","))
    for tick, (velocity, gait) in enumerate(sequence):
        state = State(mode=Mode.WALKING, body=Body(out=legs & (tick >= from_tick)))
        command = Command(velocity=np.array(velocity), gait=GAIT_NAMES.index(gait))
        plans.append(engine.step(state, command)[0])
    return plans


def assert_sound(robot, plans, smooth):
    """A feeling foot stops dead on the ground, so only timed gaits have a `smooth` velocity."""
    body = BodyKinematics(robot)
    for plan in plans:
        ring = [leg for leg in body.ring if not plan.body.out[leg]]
        lifted = ~plan.stance[ring]
        assert not (lifted & np.roll(lifted, 1)).any(), "neighbours swing together"
        assert stability_margin(plan.feet[plan.stance, :2], (0, 0)) > 0.05 * robot.gait.stroke
        feet = plan.feet[ring, 0] + 1j * plan.feet[ring, 1]
        assert all(0 < phase(turn) < 2 * tau / len(ring) for turn in feet / np.roll(feet, 1)), (
            "legs cross"
        )
    joints = np.array([body.inverse(plan.feet)[0] for plan in plans[::3]])
    missed = np.array([body.forward(row) for row in joints]) - [plan.feet for plan in plans[::3]]
    # The posture stage moves a feeling gait's feet before they are solved.
    allowed = (0.01 if smooth else 0.1) * robot.gait.stroke
    assert np.abs(missed).max() < allowed, "a target is beyond the joint limits"
    velocities = np.diff([plan.feet for plan in plans], axis=0) / TICK / robot.gait.max_speed
    # A swing at top speed itself peaks near 3, and changes by 1.5 in a tick.
    assert np.linalg.norm(velocities, axis=2).max() < 3.6
    assert not smooth or np.linalg.norm(np.diff(velocities, axis=0), axis=2).max() < 2.2


def test_a_step_that_never_ends_does_not_keep_the_robot_from_sitting(phantomx):
    class Endless(Swing):
        def step(self, velocity, state):
            return False

        def put_down(self):
            pass

    engine = risen(phantomx, "normal")
    engine.stepper.lift(Endless(engine.stepper.feet[0]))
    plans = [engine.step(State(mode=Mode.SITTING), Command())[0] for _ in range(round(15 / TICK))]
    assert plans[round(3 / TICK)].activity == Activity.WALKING, "a slow step gets its time"
    assert plans[-1].activity == Activity.SEATED


@pytest.mark.parametrize("seed", range(12))
def test_timed_gaits_under_random_orders(phantomx, seed):
    sequence = orders(seed, TIMED_GAITS, 1500, 0.2)
    plans = on_paper(phantomx, ("normal", "rough")[seed // 4 % 2], sequence)
    assert_sound(phantomx, plans, smooth=True)
    assert sum(plan.activity == Activity.WALKING for plan in plans) > 500


@pytest.mark.parametrize("out", ["", "rf"])
@pytest.mark.parametrize("name", ["hantr", "tigerbug", "hexplorer"])
def test_the_other_robots_under_random_orders(name, out):
    robot = load_robot(name)
    sequence = orders(1, TIMED_GAITS, 900, 0.6 * robot.gait.max_speed)
    assert_sound(robot, on_paper(robot, "normal", sequence, out), smooth=not out)


@pytest.mark.parametrize(("seed", "out"), list(enumerate([*LEG_NAMES, "lm,rm", "lf,rr", "lr,rm"])))
def test_legs_leave_at_any_moment_of_random_orders(phantomx, seed, out):
    leaves = 60 + 7 * seed
    sequence = orders(seed, TIMED_GAITS, 1200, 0.2)
    plans = on_paper(phantomx, ("normal", "rough")[seed % 2], sequence, out, leaves)[leaves + 20 :]
    assert_sound(phantomx, plans, smooth=False)
    assert {GAIT_NAMES[plan.gait] for plan in plans} == {"ripple"}
    assert not any((plan.stance & plan.body.out).any() for plan in plans)
    assert plans[-1].tuck.tolist() == plans[-1].body.out.tolist()


@pytest.mark.parametrize("command", [(1, 0, 0), (-1, 0, 0), (0, 1, 0), (0, -1, 0), (0, 0, 4)])
@pytest.mark.parametrize(("out", "least"), [("lf", 0.11), ("lm", 0.11), ("lm,rm", 0.015)])
def test_with_legs_out_it_goes_every_way_from_any_stride(phantomx, out, least, command):
    for leaves in (47, 58):
        plans = on_paper(phantomx, "normal", [(command, "tripod")] * 560, out, leaves)
        mean = np.mean([plan.velocity for plan in plans[-300:]], axis=0) / (1, 1, 4)
        along = mean @ np.sign(command)
        assert along > least
        assert np.linalg.norm(mean - along * np.sign(command)) < 0.25 * along


@pytest.mark.parametrize("gait", TIMED_GAITS)
def test_standing_feet_do_not_slide(phantomx, gait):
    plans = on_paper(phantomx, "normal", orders(3, [gait], 600, 0.2))
    for before, after in pairwise(plans):
        down = before.stance & after.stance
        spans = [np.linalg.norm(p.feet[down, None] - p.feet[down], axis=2) for p in (before, after)]
        assert spans[0] == pytest.approx(spans[1], abs=1e-9)


@pytest.mark.parametrize("gait", TIMED_GAITS)
def test_too_fast_a_command_keeps_its_curve_and_a_stop_is_clean(phantomx, gait):
    command = np.array([0.9, -0.6, 2.0])
    plans = on_paper(phantomx, "normal", [(command, gait)] * 200 + [((0, 0, 0), gait)] * 150)
    shares = np.array([plan.velocity for plan in plans[:200]]) / command
    assert np.ptp(shares, axis=1).max() < 1e-9
    assert 0.05 < shares[100:].mean() < 0.3
    home = BodyKinematics(phantomx).stance_feet(phantomx.stances["normal"])
    assert plans[-1].activity == Activity.STANDING
    assert plans[-1].feet == pytest.approx(home, abs=0.1 * phantomx.gait.stroke)


@pytest.mark.parametrize(("old", "new"), permutations(TIMED_GAITS, 2))
def test_a_change_of_gait_does_not_stop_the_body(phantomx, old, new):
    for wait in range(100, 130, 6):
        plans = on_paper(
            phantomx, "normal", [((0.06, 0, 0), old)] * wait + [((0.06, 0, 0), new)] * 90
        )
        assert GAIT_NAMES[plans[wait].gait] == new
        assert np.mean([plan.velocity[0] for plan in plans[wait:]]) > 0.054


@pytest.mark.parametrize("seed", range(6))
def test_every_gait_under_random_orders_in_physics(phantomx, seed):
    pytest.importorskip("mujoco")
    from hexapod_control.sim.rig import Rig
    from hexapod_control.sim.world import World

    sensors = [(), ("imu",), ("imu", "force")][seed % 3]
    settings = Settings(stance=("normal", "rough")[seed % 2])
    rig = Rig(World(phantomx, seed=seed), settings, sensors, seed)
    rig.stand()
    lower, upper = np.array([(joint.lower, joint.upper) for joint in phantomx.joint_specs]).T
    plans = []
    for velocity, gait in orders(seed, (*GAIT_NAMES, "adaptive", "blind_tread"), 1100, 0.15):
        tick, truth = rig.step(velocity, gait=gait), rig.world.truth()
        plans.append(tick.plan)
        assert tick.reading.mode in (Mode.STANDING, Mode.WALKING)
        assert not tick.progress.notice and not tick.joints.colliding.any()
        assert ((lower < rig.world.joint_positions) & (rig.world.joint_positions < upper)).all()
        assert stability_margin(truth.feet[tick.plan.stance, :2], truth.centre_of_mass) > 0
        assert np.degrees(np.abs(truth.rpy[:2]).max()) < 9
    assert_sound(phantomx, plans, smooth=False)
    rig.sit()
    assert rig.servos.mode == Mode.LIMP


@pytest.mark.parametrize(("seed", "out"), list(enumerate(["lf", "rm", "rr"])))
def test_five_worn_legs_under_random_orders_on_uneven_ground(phantomx, seed, out):
    pytest.importorskip("mujoco")
    from hexapod_control.sim.rig import Rig
    from hexapod_control.sim.world import World

    sensors = [("imu", "force"), (), ("imu",)][seed]
    rig = Rig(World(phantomx, f"blocks:{seed}", seed), Settings(without_leg=out), sensors, seed)
    rig.stand()
    plans = []
    onto_the_field = [((0.1, 0, 0), "adaptive")] * 300
    for velocity, gait in onto_the_field + orders(seed, ("adaptive", "blind_tread"), 400, 0.1):
        tick, truth = rig.step(velocity, gait=gait), rig.world.truth()
        plans.append(tick.plan)
        assert tick.reading.mode.is_up and not tick.joints.colliding.any()
        assert stability_margin(truth.feet[tick.plan.stance, :2], truth.centre_of_mass) > 0
        assert np.degrees(np.abs(truth.rpy[:2]).max()) < 12
    assert {GAIT_NAMES[plan.gait] for plan in plans} == {"adaptive"}
    assert_sound(phantomx, plans, smooth=False)
    rig.sit()
    assert rig.servos.mode == Mode.LIMP


@pytest.mark.parametrize("old", ["adaptive", "blind_tread"])
def test_a_feeling_gait_can_be_left_and_entered_at_any_moment(phantomx, old):
    pytest.importorskip("mujoco")
    from hexapod_control.sim.rig import Rig
    from hexapod_control.sim.world import World

    rig = Rig(World(phantomx), sensors=("imu", "force"))
    rig.stand()
    others = [gait for gait in GAIT_NAMES if gait != old]
    for wait in range(45, 75, 2):
        for gait, ticks in ((old, wait), (others[wait % 5], 60)):
            plans = [rig.step((0.05, 0, 0), gait=gait).plan for _ in range(ticks)]
            assert {GAIT_NAMES[plan.gait] for plan in plans} == {gait}
        assert not np.all([plan.stance for plan in plans[-30:]]), "it no longer steps"
        assert np.degrees(np.abs(rig.world.truth().rpy[:2]).max()) < 5


@pytest.mark.parametrize("gait", GAIT_NAMES)
def test_a_negligible_command_moves_nothing(phantomx, gait):
    engine = GaitEngine(phantomx, phantomx.stances["normal"])
    feet = engine.stepper.body.stance_feet(phantomx.stances["normal"])
    body = Body(joints=np.zeros(18), weight=20.0, feet=feet, contact=np.ones(6, bool))
    state = State(mode=Mode.STANDING, body=body)
    command = Command(velocity=np.array((1e-5, 0, 1e-4)), gait=GAIT_NAMES.index(gait))
    activities = {engine.step(state, command)[0].activity for _ in range(300)}
    assert Activity.STANDING in activities and Activity.WALKING not in activities
