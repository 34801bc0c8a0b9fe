"""A robot that may not sit loses its torque little by little."""

import numpy as np
import pytest
from servo_harness import Stand

from hexapod_control.control.settings import Settings
from hexapod_control.devices.servos.links import make_link
from hexapod_control.robot.model import TICK
from hexapod_control.safety.fade import LONGEST_FADE, TorqueFade
from hexapod_control.sim.rig import Rig
from hexapod_control.sim.world import World

GENTLE = 0.15  # m/s; a free fall from a standing height would land at over 1 m/s


def shares(speed):
    fade = TorqueFade()
    return np.array([fade.step(np.full(18, speed * TICK * tick)) for tick in range(300)])


def test_the_fade_waits_for_moving_joints_but_not_for_ever():
    still, moving = shares(0.0), shares(1.0)
    assert 1.5 < np.count_nonzero(still) * TICK < 2.5
    assert moving[100] > 0.7
    assert abs(np.count_nonzero(moving) * TICK - LONGEST_FADE) < TICK
    assert (np.diff(moving) <= 0).all()


def test_a_weakened_bus_leaves_a_servo_that_shut_down_without_torque(phantomx):
    stand = Stand(phantomx)
    link = make_link(phantomx, "servos", stand.open_port)
    link.engage(link.connect())
    stand.bench.advance(stand.bench.time + TICK)
    stand.servos["lm_femur"].raise_alarm()
    link.read()
    assert link.weaken(0.5)
    link.read()
    assert stand.servos["lm_femur"]["torque_limit"] == 0
    assert sorted(stand.registers("torque_limit")) == [0] + [511] * 17


def overheat(rig):
    rig.bench.lines["servos"].emulator.chain.temperatures[:] = 68.0
    refusals = set()
    while rig.servos.has_torque and rig.bench.time < 30:
        rig.step()
        if "torque released" in rig.servos.reason and rig.servos.has_torque:
            refusals.add(rig.servos.request("reset"))
    assert refusals == {(False, "the torque is fading; wait until the body is down")}


def sink(rig, end):
    """After an emergency stop and `end`: heights, a femur's torque, and the fastest descent."""
    rig.servos.request("estop")
    servo = rig.bench.lines["servos"].emulator.chain.servos["lm_femur"]
    goal, track, advance = servo["goal"], [], rig.bench.advance

    def watched(until):
        advance(until)
        torque = servo["torque_enable"] * servo["torque_limit"]
        track.append((rig.bench.time, rig.world.truth().position[2], torque))

    rig.bench.advance = watched
    end(rig)
    for _ in range(60):
        watched(rig.bench.time + TICK)
    times, heights, torques = np.array(track).T
    assert (servo["goal"], torques[-1]) == (goal, 0)
    assert (np.diff(torques) <= 0).all()
    speeds = np.diff(np.interp(np.arange(times[0], times[-1], 0.1), times, heights)) / 0.1
    return heights, torques, -speeds.min()


@pytest.mark.parametrize("end", [lambda rig: rig.servos.close(), overheat])
def test_a_stopped_robot_is_on_the_ground_before_its_torque_is_gone(phantomx, end):
    rig = Rig(World(phantomx, wear="none"))  # worn gears hold the body up by themselves
    rig.stand()
    heights, torques, speed = sink(rig, end)
    assert heights[torques > 0][-1] < phantomx.body.size[2]
    assert speed < GENTLE


def test_a_robot_that_its_worn_gears_hold_up_comes_down_gently_when_limp(phantomx):
    rig = Rig(World(phantomx, seed=2, wear="heavy"), Settings(stance="rough"))
    rig.stand()
    for _ in range(47):
        rig.step((0.1, 0, 0))
    heights, _, speed = sink(rig, lambda rig: rig.servos.close())
    assert heights[-1] < heights[0] - 0.05
    assert speed < GENTLE
