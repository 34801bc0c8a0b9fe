from math import dist

import numpy as np
import pytest

from hexapod_control.control.settings import Settings
from hexapod_control.estimation.sensors.zeros import SoleZeros
from hexapod_control.robot.model import TICK
from hexapod_control.signals import Mode, Reading, Sensors

BIAS = (0.8, 0.0, -1.2)


def read(zeros, forces, *, mode=Mode.WALKING, airborne=True, moving=True, noise=0.01):
    """What comes out for the first foot after it has felt each of these forces for a tick."""
    for tick, force in enumerate(forces):
        reading = Reading(mode=mode, positions=np.full(18, 0.05 * tick * moving))
        reading.airborne = np.full(6, airborne)
        sensors = Sensors(forces_ok=np.ones(6, bool), forces=np.tile(force, (6, 1)))
        sensors.forces = sensors.forces + noise * (-1) ** tick
        corrected = zeros.correct(sensors, reading).forces[0]
    return corrected


def test_one_flight_shows_a_wrong_zero_and_rubbing_does_not_undo_it(phantomx):
    zeros = SoleZeros(phantomx)
    assert read(zeros, [BIAS] * 4) == pytest.approx(0.0, abs=0.03)
    read(zeros, [BIAS] * 20)
    rubbing = np.add(BIAS, (3.0, 0.0, 0.0))
    assert read(zeros, [rubbing] * 10) == pytest.approx((3.0, 0.0, 0.0), abs=0.03)
    assert read(zeros, [BIAS], mode=Mode.RISING) == pytest.approx(BIAS, abs=0.03)


@pytest.mark.parametrize("how", [{"airborne": False}, {"moving": False}, {"noise": 0.0}])
def test_a_standing_foot_a_held_one_and_a_stuck_sensor_keep_their_load(phantomx, how):
    assert read(SoleZeros(phantomx), [BIAS] * 10, **how) == pytest.approx(BIAS, abs=0.03)


def test_a_foot_that_was_tared_on_a_stone_meets_no_wall_on_a_floor(phantomx):
    pytest.importorskip("mujoco")
    from hexapod_control.sim.rig import Rig
    from hexapod_control.sim.world import World

    rig = Rig(World(phantomx), Settings("adaptive"), ("imu", "force"))
    assert rig.servos.request("stand")[0]
    while rig.step().plan.feet[:, 2].max() > -0.03:
        pass
    foot = rig.forces.feet["lf"]
    foot.zero = tuple(np.subtract(foot.zero, np.multiply(BIAS, 400)))
    while not rig.servos.mode.is_up:
        rig.step()
    start = rig.world.truth().position[:2].copy()
    ticks = [rig.step((0.08, 0.0, 0.0)) for _ in range(round(4.0 / TICK))]
    assert np.median([t.state.body.pressed[0] for t in ticks if t.reading.airborne[0]]) < 0.1
    assert dist(start, rig.world.truth().position[:2]) > 0.25
