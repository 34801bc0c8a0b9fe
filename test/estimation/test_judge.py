"""The world is weighed before the robot, and a sound robot blames no part."""

from dataclasses import replace
from math import radians

import pytest

pytest.importorskip("mujoco")

from hexapod_control.robot.model import TICK
from hexapod_control.signals import Mode
from hexapod_control.sim import world as worlds
from hexapod_control.sim.rig import Rig
from hexapod_control.sim.terrain import Slab, Terrain
from hexapod_control.status import Level


def standing(robot, terrain, sensors=(), seed=0):
    rig = Rig(worlds.World(robot, terrain, seed), sensors=sensors, seed=seed)
    rig.stand()
    return rig


def walk(rig, seconds, velocity, **more):
    return [rig.step(velocity, **more).state for _ in range(round(seconds / TICK))]


def warnings(rig):
    return [row.message for row in rig.statuses() if row.level > Level.OK and row.name != "mode"]


@pytest.mark.parametrize(("terrain", "sensors"), [("wall", ()), ("stairs:5", ("imu",))])
def test_pushing_in_vain_is_blocked_and_is_not_counted(phantomx, terrain, sensors):
    rig = standing(phantomx, terrain, sensors)
    start = rig.world.truth().position[0] - rig.step().state.odometry.pose[0]
    assert any(state.blocked for state in walk(rig, 10, (0.1, 0, 0)))
    assert not any(state.blocked for state in walk(rig, 1.5, (0, 0, 0))[-15:])
    backing = walk(rig, 2, (-0.1, 0, 0))
    assert not any(state.blocked for state in backing[-45:])
    assert start + backing[-1].odometry.pose[0] == pytest.approx(
        rig.world.truth().position[0], abs=0.1
    )
    assert not warnings(rig)


def test_a_slope_is_not_a_blockage(phantomx):
    assert not any(s.blocked for s in walk(standing(phantomx, "slope:15"), 9, (0.1, 0, 0)))


def test_a_belly_on_a_stone_is_not_picked_up(phantomx, monkeypatch):
    stone = Terrain((Slab((0.30, 0.45), (-0.04, 0.04), 0.06, 0.06),))
    monkeypatch.setattr(worlds, "make_terrain", lambda *_: stone)
    rig = standing(phantomx, "stone", ("imu", "force"))
    rig.world.hold_body((0.375, 0, rig.world.truth().position[2]))
    rig.world.release_body()
    walk(rig, 1, (0, 0, 0))
    states = walk(rig, 2, (0, 0, 0), body_pose=(0, 0, -0.04, 0, 0, 0))
    assert min(state.support.sum() for state in states) < 0.1
    assert rig.servos.mode is Mode.STANDING


@pytest.mark.parametrize("sensors", [("imu", "force"), ("imu",)])
def test_a_ledge_stops_it_and_no_part_is_blamed(phantomx, monkeypatch, sensors):
    ledge = replace(worlds.make_terrain("ledge", phantomx), heading=radians(-90))
    monkeypatch.setattr(worlds, "make_terrain", lambda *_: ledge)
    rig = standing(phantomx, "ledge", sensors, seed=5)
    for _ in range(24):
        walk(rig, 0.5, (0, 0.12, 0))
        assert not [words for words in warnings(rig) if "IMU" in words]
    assert "no ground" in rig.servos.reason or "tipped over" in rig.servos.reason
