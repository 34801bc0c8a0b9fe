"""Foot switches and force-sensing resistors."""

from dataclasses import replace

import numpy as np
import pytest

from hexapod_control.control.loading import load_robot
from hexapod_control.control.settings import Settings, sensor_set, with_sensors
from hexapod_control.errors import OptionError, RobotFileError
from hexapod_control.estimation.sensors.latch import SensorLatch
from hexapod_control.robot.hardware import TouchSpec
from hexapod_control.robot.loading import with_overrides
from hexapod_control.robot.model import LEG_NAMES, TICK
from hexapod_control.safety.commands import usable_gaits
from hexapod_control.signals import Mode, Reading

TRIPOD = np.array([True, False] * 3)


def walk(robot, seconds, pressed):
    """`pressed` is given the leg and whether it is in the air, and may give None for silence."""
    latch, ticks = SensorLatch(with_sensors(robot, {"touch"}), False, False), []
    for time in np.arange(0.0, seconds, TICK):
        airborne = TRIPOD if time % 1.0 < 0.5 else ~TRIPOD
        for leg, up in zip(LEG_NAMES, airborne, strict=True):
            if (state := pressed(leg, up)) is not None:
                latch.put_touch(leg, state, time)
        ticks.append(latch.latch(0, time, Reading(mode=Mode.WALKING, airborne=airborne)))
    return ticks, latch.statuses()[0].message


def test_a_touch_counts_at_once_and_outlasts_a_bounce(phantomx):
    states = iter([0, 1, 0, 1, 1, 0, 0])
    ticks, _ = walk(phantomx, 6.5 * TICK, lambda leg, _: leg == "lf" and bool(next(states)))
    assert [tick.touching[0] for tick in ticks] == [0, 1, 1, 1, 1, 0, 0]


@pytest.mark.parametrize(("state", "word"), [(True, "stuck"), (False, "stuck"), (None, "silent")])
def test_a_failed_switch_is_named_and_not_believed(phantomx, state, word):
    ticks, message = walk(phantomx, 4.2, lambda leg, up: state if leg == "lm" else not up)
    assert ticks[-1].touch_ok.tolist() == [True, False, True, True, True, True]
    assert not ticks[-1].touching[1]
    assert message.startswith(f"lm touch {word}")


def test_feet_that_wave_on_a_stand_are_not_stuck(phantomx):
    assert all(tick.touch_ok.all() for tick in walk(phantomx, 8, lambda leg, up: False)[0])


def test_switches_allow_adaptive_on_servos_that_feel_nothing():
    robot = load_robot("tigerbug")
    with pytest.raises(OptionError, match="add foot switches"):
        Settings("adaptive").check(robot, False, False)
    fitted = with_sensors(robot, sensor_set("touch,raw_imu", robot))
    assert set(usable_gaits(fitted)) - set(usable_gaits(robot)) == {"adaptive"}
    assert with_sensors(fitted, ()) == robot


def test_a_boards_inputs_need_that_board(phantomx):
    with pytest.raises(RobotFileError, match=r"touch\.driver.*choose topics"):
        with_overrides(phantomx, {"touch.driver": "servo2040"})


@pytest.mark.parametrize("kind", ["switch", "fsr"])
def test_emulated_feet_follow_the_steps_but_miss_a_light_touch(phantomx, kind):
    pytest.importorskip("mujoco")
    from hexapod_control.sim.rig import Rig
    from hexapod_control.sim.world import World

    rig = Rig(World(replace(phantomx, touch=TouchSpec("topics", kind))), sensors={"touch"})
    assert not rig.step().sensors.touching.any()
    rig.stand()
    loads, felt = [], []
    for _ in range(round(4 / TICK)):
        loads.append(rig.world.truth().foot_loads)
        sensors = rig.step((0.08, 0, 0)).sensors
        assert sensors.touch_ok.all()
        felt.append(sensors.touching)
    loads, felt = np.array(loads), np.array(felt)
    assert felt[loads > 3].mean() > 0.95
    assert felt[loads == 0].mean() < 0.05
    assert felt[(loads > 0) & (loads < 0.5)].mean() < 0.5
