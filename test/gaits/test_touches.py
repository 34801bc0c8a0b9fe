"""A low touch is made again further in, which tells a step from a shin on an edge."""

import pytest

from hexapod_control.gaits.feeling.touches import Touches
from hexapod_control.gaits.stepping.stepper import Stepper
from hexapod_control.ground.map import Kind, Place
from hexapod_control.signals import Body, State

FLOOR, LOW = -0.097, -0.13


def touch_twice(robot, came_in, height, on_a_floor=True, downhill=0.0):
    """Whether the left middle foot believes its second touch, and the voids that it leaves."""
    stepper = Stepper(robot, robot.stances["normal"])
    stepper.ground.map.add(Place(Kind.FOOTHOLD, 0j, FLOOR, 0.0))
    touches, feet = Touches(stepper, stepper.feet[1]), stepper.body.stance_feet(stepper.stance)
    touches.doubts_below = FLOOR - 0.007
    state = State(body=Body(feet=feet))
    state.body.balance[1] = downhill * stepper.stance.depth
    assert not touches.believes(LOW, state, on_a_floor)
    assert touches.next_try[0].imag < feet[1, 1] - 0.03
    feet[1, 1] -= came_in
    return touches.believes(height, state, on_a_floor), len(stepper.ground.ends)


@pytest.mark.parametrize(
    ("came_in", "height", "believed", "voids"),
    [
        (0.035, LOW + 0.003, True, 0),  # a step
        (0.035, FLOOR, True, 1),  # back on the floor
        (0.005, LOW, False, 1),  # against a face
        (0.035, LOW + 0.02, False, 1),  # the same edge, further down the shin
    ],
)
def test_only_ground_is_as_high_further_in(phantomx, came_in, height, believed, voids):
    assert touch_twice(phantomx, came_in, height) == (believed, voids)


def test_among_steps_a_shin_on_an_edge_is_no_sign_of_a_drop(phantomx):
    assert touch_twice(phantomx, 0.005, LOW, on_a_floor=False) == (False, 0)


def test_a_level_stair_is_believed_under_a_tilted_body(phantomx):
    assert touch_twice(phantomx, 0.035, LOW - 0.015, downhill=0.4) == (True, 0)
    assert touch_twice(phantomx, 0.035, LOW - 0.015) == (False, 1)
