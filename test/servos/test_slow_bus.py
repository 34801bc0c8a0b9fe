"""A bus that cannot read every servo in a tick, under the gaits that need it to."""

import math

import pytest

pytest.importorskip("mujoco")

from hexapod_control.control.settings import Settings
from hexapod_control.robot.loading import with_overrides
from hexapod_control.signals import FEELING_GAITS, GAIT_NAMES, Activity
from hexapod_control.sim.emulators.servos.adapters import FtdiAdapter
from hexapod_control.sim.emulators.servos.dynamixel_ax import AxChain
from hexapod_control.sim.rig import Rig
from hexapod_control.sim.wiring.bench import Bench
from hexapod_control.sim.world import World


def standing(robot, latency, gait="tripod", sensors=()):
    world = World(robot)
    adapter = FtdiAdapter(AxChain(world), latency)
    rig = Rig(world, Settings(gait), bench=Bench(world, sensors, servos=adapter))
    rig.stand()
    return rig, adapter


def walk(rig, ticks, speed=0.08):
    for _ in range(ticks):
        tick = rig.step((speed, 0, 0))
        assert rig.world.truth().rotation[2, 2] > math.cos(math.radians(6))
    return tick


def warnings(rig):
    return {status.name: status.message for status in rig.statuses() if status.level}


@pytest.mark.parametrize("gait", FEELING_GAITS)
def test_a_feeling_gait_stays_where_it_is_until_a_gait_is_chosen(phantomx, gait):
    rig, _ = standing(phantomx, 0.016, gait)
    start = rig.world.truth().position[0]
    walk(rig, 30), walk(rig, 30, speed=0.0)
    assert GAIT_NAMES[walk(rig, 30).plan.gait] == gait
    assert abs(rig.world.truth().position[0] - start) < 0.01
    assert "a latency of 16 ms" in warnings(rig)["servo bus"]
    assert "--udev" in warnings(rig)["servo bus"]
    assert "choose a gait" in warnings(rig)["commands"] and "choose a gait" in rig.servos.reason
    rig.step(gait="tripod"), walk(rig, 90)
    assert rig.world.truth().position[0] > start + 0.15


def test_joints_that_are_only_guessed_are_not_taken_for_strained(phantomx):
    rig, _ = standing(phantomx, 0.016, "blind_tread")
    for _ in range(150):
        assert walk(rig, 1, speed=0.0).progress.activity is Activity.STANDING
    assert rig.world.motors.currents.max() < 0.3


def test_a_low_rate_is_named_instead(phantomx):
    rig = Rig(World(with_overrides(phantomx, {"servos.baud": 57_600})))
    walk(rig, 15)
    assert "57600 baud" in warnings(rig)["servo bus"]


def test_a_bus_that_slows_down_stops_the_walk_also_after_it_has_recovered(phantomx):
    rig, adapter = standing(phantomx, 0.001, "adaptive")
    assert walk(rig, 5).command.velocity[0] > 0
    adapter.latency = 0.004
    for _ in range(60):
        command = rig.step((0.05, 0, 0)).command
    assert (GAIT_NAMES[command.gait], command.velocity[0]) == ("adaptive", 0)
    adapter.latency = 0.001
    assert not walk(rig, 130, speed=0.0).reading.slow_bus
    assert rig.step((0.05, 0, 0)).command.velocity[0] == 0
    assert rig.step((0.05, 0, 0), gait="adaptive").command.velocity[0] == 0.05
