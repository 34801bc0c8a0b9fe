"""A robot that walks and does not get on says why."""

import pytest

from hexapod_control.control.settings import Settings
from hexapod_control.gaits.errands import Errands
from hexapod_control.gaits.kinds import gait_class
from hexapod_control.gaits.stepping.stepper import Stepper
from hexapod_control.gaits.stepping.twist import Twist
from hexapod_control.robot.model import TICK
from hexapod_control.signals import Errand, Mode, Notice, State


def test_at_a_ledge_it_never_goes_back_under_as_commanded(phantomx):
    pytest.importorskip("mujoco")
    from hexapod_control.sim.rig import Rig
    from hexapod_control.sim.world import World

    rig = Rig(World(phantomx, "ledge"), Settings("adaptive"), ("imu", "force"))
    rig.stand()
    causes, furthest = [], 0.0
    for tick in range(round(40 / TICK)):
        x = rig.step((0.16, 0.0, 0.0)).state.odometry.pose[0]
        causes.append(rig.servos.reason.cause)
        furthest = max(furthest, x)
        assert x > furthest - 0.03 or "pull the stick back" in rig.servos.reason.cure
        if tick > 30 and rig.servos.mode is Mode.STANDING:
            break
    *_, backing, halted = dict.fromkeys(causes)
    assert "backing away" in backing and "goes no further" in halted


@pytest.mark.parametrize(
    ("gait", "speed", "errand"),
    [
        ("tripod", 0.0, Errand.STUCK),
        ("tripod", 0.02, Errand.NONE),
        ("blind_tread", 0.005, Errand.NONE),
    ],
)
def test_it_is_stuck_once_it_falls_far_short_of_what_its_gait_can_do(phantomx, gait, speed, errand):
    stepper, state = Stepper(phantomx, phantomx.stances["normal"]), State()
    errands, walker = Errands(stepper), gait_class(gait)(stepper)
    for _ in range(round(8 / TICK)):
        state.odometry.pose[0] += speed * TICK
        errands.step(walker, Twist(0.16 + 0j), Notice.NONE, state)
    assert errands.errand is errand
