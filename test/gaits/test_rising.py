"""Sitting and rising among blocks, on a heavily worn robot."""

import numpy as np
import pytest

pytest.importorskip("mujoco")

from hexapod_control.control.settings import Settings
from hexapod_control.gaits.engine import GaitEngine
from hexapod_control.kinematics.body import seated_pose
from hexapod_control.robot.model import TICK
from hexapod_control.signals import Activity, Body, Command, Mode, State
from hexapod_control.sim.rig import Rig
from hexapod_control.sim.world import World


def laid_on_the_blocks(robot, seed, sensors):
    world = World(robot, f"blocks:{seed}", seed, wear="heavy")
    world.hold_body((0.8, 0.0, 0.1))
    world.release_body()
    rig = Rig(world, Settings(gait="adaptive", stance="rough"), sensors, seed)
    for _ in range(20):
        rig.step()
    return rig


@pytest.mark.parametrize(("seed", "sensors"), [(1, ("imu", "force")), (4, ())])
def test_it_rises_sits_and_is_reset_among_blocks_without_a_stall(phantomx, seed, sensors):
    rig = laid_on_the_blocks(phantomx, seed, sensors)
    world, currents, gaps = rig.world, [], {}

    def see(tick):
        if not tick.plan.activity.is_up:
            currents.append(world.motors.currents)
            if tick.plan.activity is Activity.RAISING:
                truth = world.truth()
                heights = [z - world.terrain.height(x, y) for x, y, z in truth.feet]
                gaps[rise] = heights * (truth.foot_loads == 0.0)  # one may stand on an edge

    rise = "first"
    rig.stand(see), rig.sit(see)
    rise = "second"
    rig.stand(see)
    rise = "reset"
    rig.servos.request("estop"), rig.step()
    assert rig.servos.request("reset")[0]
    while rig.servos.mode is Mode.RISING:
        see(rig.step())
    assert rig.servos.mode.is_up
    assert (np.array(currents) > 0.7).sum(axis=0).max() * TICK < 0.5
    assert max(map(max, gaps.values())) < 0.022, "a foot is left in the air"


@pytest.mark.parametrize(("newtons", "tared"), [(1.0, True), (5.0, False)])
def test_the_feet_are_not_tared_while_one_is_pressed(phantomx, newtons, tared):
    engine, activities = GaitEngine(phantomx, phantomx.stances["normal"]), []
    body = Body(joints=seated_pose(phantomx), weight=21.0)
    body.feet = engine.stepper.body.forward(body.joints)
    state = State(mode=Mode.RISING, body=body, fresh=np.ones(6, bool))
    state.servo_forces[1, 1] = newtons
    while Activity.RAISING not in activities:
        activities.append(engine.step(state, Command())[0].activity)
    assert (activities[-2] is Activity.FEET_CLEAR) == tared
