from dataclasses import replace

import numpy as np
import pytest

from hexapod_control.control.settings import Settings
from hexapod_control.estimation.estimator import Estimator
from hexapod_control.estimation.judge.hazards import HazardWatch
from hexapod_control.signals import Hazard, Mode


def walk(robot, sensors, speed=0.06, **world):
    pytest.importorskip("mujoco")
    from hexapod_control.sim.rig import Rig
    from hexapod_control.sim.world import World

    rig, ticks = Rig(World(robot, **world), Settings("adaptive"), sensors), []
    rig.stand(ticks.append)
    loads = [
        ticks.append(rig.step((speed, 0, 0))) or rig.world.truth().foot_loads for _ in range(300)
    ]
    return ticks, np.array(loads)


@pytest.mark.parametrize(
    "world", [{}, {"stiffness_scale": 0.5}, {"friction_scale": 2.0}, {"armature_scale": 1.4}]
)
def test_the_servos_feel_the_load_but_not_their_own_lag(phantomx, world):
    ticks, true = walk(phantomx, (), 0.05, **world)
    felt = np.array([tick.state.body.loads for tick in ticks[-200:]])
    true = (true[-200:] + true[-201:-1]) / 2
    # Half of what counts as a touch. Heavier motors give 0.9 to 1.15 N, by the seed.
    assert np.median(np.abs(felt[true == 0])) < (1.2 if "armature_scale" in world else 0.9)
    assert np.median(np.abs(felt - true)[true > 3]) < 1.7


def test_a_bad_reading_is_replaced_and_marked(phantomx):
    ticks, _ = walk(phantomx, ("imu", "force"))
    estimator, misses = Estimator(phantomx), []
    for index, tick in enumerate(ticks):
        reading = tick.reading
        if bad := index > 200 and index % 7 == 0:
            fresh = np.arange(18) != index % 18
            reading = replace(reading, fresh=fresh, positions=np.where(fresh, reading.positions, 9))
        state = estimator.step(reading, tick.sensors)
        assert state.fresh.sum() == 6 - bad
        misses.append(np.abs(state.body.feet - tick.state.body.feet).max())
    assert 0 < max(misses) < 0.01


def test_a_robot_on_a_stand_is_not_picked_up_but_one_that_stood_is():
    watch = HazardWatch(max_tilt=0.8, usual_height=0.1)

    def step(carried, tilt=0j, soft=False, height=0.1):
        return watch.step(Mode.WALKING, tilt, carried, carried, -0.1, height, soft)

    assert {step(0.0) for _ in range(50)} == {Hazard.NONE}
    assert {step(float(tick % 9 < 7)) for tick in range(50)} == {Hazard.NONE}
    assert {step(float(tick % 50 > 11), soft=True) for tick in range(50)} == {Hazard.NONE}
    assert [step(0.0) for _ in range(6)][-1] == Hazard.PICKED_UP
    assert step(0.0, 0.3j) == Hazard.STRANDED
    assert {step(1.0, height=0.05) for _ in range(50)} == {Hazard.NONE}
    assert [step(0.0) for _ in range(6)][-1] == Hazard.STRANDED  # so low, it is on its belly
    assert [step(1.0, 1j) for _ in range(2)] == [Hazard.NONE, Hazard.TIPPED_OVER]


@pytest.mark.parametrize(("by_servos", "ticks"), [(False, 6), (True, 12)])
def test_walking_servos_must_miss_the_weight_for_longer_than_soles(by_servos, ticks):
    watch = HazardWatch(max_tilt=1.0, usual_height=0.1)
    hazards = [
        watch.step(Mode.WALKING, 0j, share, share, -0.1, 0.1, False, by_servos)
        for share in [1.0] * 20 + [0.1] * 20
    ]
    assert hazards.count(Hazard.NONE) == 20 + ticks - 1
