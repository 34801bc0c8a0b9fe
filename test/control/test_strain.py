"""A robot that stands must not wear itself out."""

import numpy as np
import pytest

pytest.importorskip("mujoco")

from hexapod_control.control.loading import load_robot
from hexapod_control.control.settings import sensor_set
from hexapod_control.robot.loading import with_overrides
from hexapod_control.robot.model import TICK
from hexapod_control.signals import Activity, Mode
from hexapod_control.sim.physics.wear import draw_wear
from hexapod_control.sim.rig import Rig
from hexapod_control.sim.world import World

COOL = 0.3  # of the stall current; at 0.35 an emulated servo settles at its warning of 60 °C


def stood(robot, sensors="all", seed=0, payload=0.0):
    rig = Rig(World(robot, seed=seed, payload=payload), None, sensor_set(sensors, robot), seed)
    rig.stand()
    return rig


def run(rig, seconds, velocity=(0, 0, 0), pose=None):
    return [rig.step(velocity, pose) for _ in range(round(seconds / TICK))]


def hardest(rig):
    return rig.world.motors.currents.max()


@pytest.mark.parametrize(
    ("name", "sensors", "seed", "payload"),
    [("phantomx", "all", 1, 1.5), ("phantomx", "none", 4, 1.0), ("hantr", "all", 1, 0.0)],
)
def test_the_servos_stay_cool_after_rising_and_after_a_walk(name, sensors, seed, payload):
    rig = stood(load_robot(name), sensors, seed, payload)
    run(rig, 6)
    risen = hardest(rig)
    run(rig, 1.5, (0.1, 0, 0)), run(rig, 6)
    assert rig.servos.mode is Mode.STANDING and max(risen, hardest(rig)) < COOL


def test_a_load_that_the_posture_lifts_against_friction_is_not_too_heavy(phantomx):
    wear = draw_wear("typical", len(phantomx.joint_names), 4)
    rig = Rig(World(phantomx, seed=4, payload=1.0, wear=wear), None, sensor_set("all", phantomx), 4)
    rig.stand()
    run(rig, 8)
    assert rig.servos.mode is Mode.STANDING and hardest(rig) < COOL


def test_two_legs_that_prop_the_body_up_give_way_to_the_others():
    rig = stood(with_overrides(load_robot("hantr"), {"servos.compliance.slope": 16}), "none", 2)
    run(rig, 2)
    for leg in (0, 5):
        rig.controller.gait.stepper.feet[leg].z -= 0.009
    run(rig, 0.3)
    propping = hardest(rig)
    ticks = run(rig, 6)
    assert {tick.progress.activity for tick in ticks} == {Activity.STANDING}
    assert rig.servos.mode is Mode.STANDING and hardest(rig) < COOL < propping


def test_hobby_servos_are_eased_without_feeling_it():
    rig = stood(load_robot("freenove"), payload=0.3)
    run(rig, 1)
    risen = hardest(rig)
    run(rig, 1.5, (0.05, 0, 0)), run(rig, 2)
    assert risen < 1.2 * hardest(rig)


@pytest.mark.parametrize("error", [(0.03j, 0.0), (0j, -0.03)])
def test_a_leg_that_has_come_to_fight_the_others_is_eased(phantomx, error):
    rig = stood(phantomx, "none", payload=1.5)
    rig.step(gait="adaptive"), run(rig, 3)
    foot = rig.controller.gait.stepper.feet[1]
    foot.xy, foot.z = foot.xy - error[0], foot.z + error[1]
    run(rig, 0.3)
    fighting = hardest(rig)
    run(rig, 8)
    assert rig.servos.mode is Mode.STANDING and hardest(rig) < COOL < 0.5 < fighting


def test_a_robot_that_is_too_heavy_sits_and_says_so_before_a_servo_shuts_down(phantomx):
    rig = stood(phantomx, payload=8.0)
    run(rig, 6)
    assert rig.servos.mode is Mode.LIMP and "too heavy" in rig.servos.reason


def test_a_robot_on_a_stand_leaves_its_feet_alone(phantomx):
    rig, activities = Rig(World(phantomx)), set()
    rig.world.hold_body((0, 0, 0.5))
    rig.stand(lambda tick: activities.add(tick.plan.stance.all()))
    ticks = run(rig, 1)
    assert all(t.progress.activity is Activity.STANDING and t.plan.stance.all() for t in ticks)


@pytest.fixture
def hobbyist():
    return stood(with_overrides(load_robot("freenove"), {"safety.idle_time": 2}))


def test_a_robot_that_cannot_feel_its_heat_sits_when_it_is_idle(hobbyist):
    assert load_robot("freenove").safety.idle_time == 60
    run(hobbyist, 1.5), run(hobbyist, 1.5, (0.05, 0, 0))
    for rise in np.linspace(0, 0.02, 4):
        run(hobbyist, 1, pose=(0, 0, rise, 0, 0, 0))
    assert hobbyist.servos.mode is Mode.STANDING
    run(hobbyist, 4)
    assert hobbyist.servos.mode is Mode.LIMP and "idle for 2 s" in hobbyist.servos.reason
    hobbyist.stand()
    assert hobbyist.servos.mode is Mode.STANDING


def test_it_does_not_hold_for_ever_after_a_stop_either(hobbyist):
    hobbyist.servos.request("estop")
    run(hobbyist, 1.5)
    assert hobbyist.servos.has_torque
    run(hobbyist, 1)
    assert hobbyist.servos.mode is Mode.STOPPED and not hobbyist.servos.has_torque


def test_servos_that_report_their_heat_may_stand_for_long(phantomx):
    rig = stood(with_overrides(phantomx, {"safety.idle_time": 1}), "none")
    run(rig, 2)
    assert rig.servos.mode is Mode.STANDING
