"""A low touch is made again further in, which tells a step from a shin on an edge."""

import numpy as np
import pytest

from hexapod_control.gaits.feeling.footholds import Footholds
from hexapod_control.gaits.feeling.landing import Landing
from hexapod_control.gaits.feeling.search import Search
from hexapod_control.gaits.feeling.touches import Touches
from hexapod_control.gaits.stepping.stepper import Stepper
from hexapod_control.signals import Body, State

FLOOR, LOW = -0.097, -0.13


def touch_twice(robot, came_in, height, on_a_floor=True, downhill=0.0):
    """Whether the left middle foot believes its second touch, and whether it gives up."""
    stepper = Stepper(robot, robot.stances["normal"])
    touches, feet = Touches(stepper, stepper.feet[1]), stepper.body.stance_feet(stepper.stance)
    touches.doubts_below = FLOOR - 0.007
    state = State(body=Body(feet=feet))
    state.body.balance[1] = downhill * stepper.stance.depth
    assert not touches.believes(LOW, state, on_a_floor)
    assert touches.next_try[0].imag < feet[1, 1] - 0.03
    feet[1, 1] -= came_in
    return touches.believes(height, state, on_a_floor), touches.found_an_edge


@pytest.mark.parametrize(
    ("came_in", "height", "believed"),
    [
        (0.035, LOW + 0.003, True),  # a step
        (0.035, FLOOR, False),  # on the lip
        (0.005, LOW, False),  # against a face
        (0.035, LOW + 0.02, False),  # the same edge, further down the shin
    ],
)
def test_only_ground_is_as_high_further_in(phantomx, came_in, height, believed):
    assert touch_twice(phantomx, came_in, height) == (believed, not believed)


def test_among_steps_a_foot_takes_the_upper_one_or_tries_a_third_time(phantomx):
    assert touch_twice(phantomx, 0.035, FLOOR, on_a_floor=False) == (True, False)
    assert touch_twice(phantomx, 0.005, LOW, on_a_floor=False) == (False, False)


def test_a_level_stair_is_believed_under_a_tilted_body(phantomx):
    assert touch_twice(phantomx, 0.035, LOW - 0.015, downhill=0.4) == (True, False)
    assert touch_twice(phantomx, 0.035, LOW - 0.015) == (False, True)


@pytest.mark.parametrize(("surprising_above", "ticks"), [(FLOOR + 0.02, 1), (FLOOR - 0.02, 4)])
def test_a_touch_well_above_the_floor_must_last(phantomx, surprising_above, ticks):
    stepper = Stepper(phantomx, phantomx.stances["normal"])
    touches, state = Touches(stepper, stepper.feet[1]), State()
    state.body.contact[1] = True
    assert [touches.is_felt(state, surprising_above) for _ in range(5)].index(True) == ticks - 1


@pytest.mark.parametrize(("newtons", "is_stuck"), [((0, 14, 2, 9, 2), False), ((2, 9, 9, 9), True)])
def test_a_lip_holds_a_foot_for_longer_than_a_floor_does(phantomx, newtons, is_stuck):
    foot = Stepper(phantomx, phantomx.stances["normal"]).feet[1]
    state = State(body=Body(weight=21.0))
    landing = Landing(foot, state, 0.3, foot.z, -0.026j, True)
    for outwards in newtons:
        state.servo_forces[1, 1] = outwards
        landing.step(state)
    assert landing.is_stuck == is_stuck


@pytest.mark.parametrize(("out", "leaves"), [((), True), ((1,), False)])
def test_a_foot_that_gives_way_stays_if_the_robot_would_tip_without_it(phantomx, out, leaves):
    stepper = Stepper(phantomx, phantomx.stances["normal"])
    stepper.reset(out)
    state = State(body=Body(weight=21.0, contact=np.ones(6, bool)))
    state.body.feet, state.support = stepper.body.stance_feet(stepper.stance), np.full(6, 0.2)
    for _ in range(10):
        stepper.ground.follow(state, [foot.xy for foot in stepper.feet], 0.0)
    stepper.poise.centre, foot = 0.05 + 0.05j, stepper.feet[0]
    foot.z -= 0.04
    stepper.ground.sunk[foot.leg] = 0.04
    Search(stepper, Footholds(stepper)).watch(state, stumbling=False)
    assert foot.swing
    assert foot.swing.is_going_back == leaves
