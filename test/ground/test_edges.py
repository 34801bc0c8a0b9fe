"""The map and its two rules, on paper: a robot has walked along +x, and met something at 0.3 m."""

import pytest

from hexapod_control.gaits.feeling.going_back import GoingBack
from hexapod_control.gaits.feeling.probe import Probe
from hexapod_control.gaits.guard import Guard
from hexapod_control.gaits.stepping.stepper import Stepper
from hexapod_control.gaits.stepping.twist import STILL, Twist
from hexapod_control.ground.map import Kind, Place
from hexapod_control.robot.model import TICK
from hexapod_control.signals import Body, Hazard, Mode, Notice, State

AHEAD, BACK = Twist(0.1 + 0j), Twist(-0.1 + 0j)


@pytest.fixture
def stepper(phantomx):
    stepper = Stepper(phantomx, phantomx.stances["normal"])
    for behind in (0.4, 0.2, 0.0):
        for home in stepper.homes:
            stepper.ground.map.add(Place(Kind.FOOTHOLD, home - behind, 0.0, 0.0))
    return stepper


def miss(stepper, *sides, weight=1.0):
    for y in sides:
        stepper.ground.note(Kind.VOID, complex(0.3, y), -0.2, complex(0.3, y), weight)


def verdict(stepper, command, state=None):
    guard = Guard(stepper)
    return guard.filter(command, state or State()), guard.notice


def test_one_void_is_a_hole_that_a_foot_goes_round(stepper):
    miss(stepper, 0.16)
    assert stepper.ground.is_unsure_of_a_drop
    assert verdict(stepper, AHEAD) == (AHEAD, Notice.NONE)
    assert 0.04 < abs(stepper.foothold(stepper.feet[0], 0.3 + 0.16j) - (0.3 + 0.16j)) < 0.08
    assert stepper.foothold(stepper.feet[3], 0.25 - 0.16j) == 0.25 - 0.16j


def test_two_voids_are_an_edge_that_bars_a_timed_gait_but_lets_it_leave(stepper):
    miss(stepper, 0.16, -0.16)
    assert not stepper.ground.is_unsure_of_a_drop
    assert verdict(stepper, AHEAD) == (STILL, Notice.NO_GROUND)
    assert verdict(stepper, BACK) == (BACK, Notice.NONE)
    assert stepper.foothold(stepper.feet[0], 0.26 + 0.2j).real < stepper.homes[0].real + 0.005


def test_a_feeling_gait_backs_away_from_an_edge_that_it_has_just_found(stepper):
    stepper.ground.blind = False
    miss(stepper, 0.16, -0.16)
    backing, notice = verdict(stepper, AHEAD)
    assert notice == Notice.NO_GROUND and backing.linear.real < -0.9 * abs(backing.linear)


def test_slips_may_be_a_stair_so_a_foot_steps_past_them_until_they_are_many(stepper):
    miss(stepper, *[0.16, -0.16] * 3, weight=0.3)
    assert verdict(stepper, AHEAD) == (AHEAD, Notice.NONE)
    wish = 0.29 - 0.16j
    assert abs(stepper.foothold(stepper.feet[3], wish, lambda anywhere, _: anywhere)) > abs(wish)
    miss(stepper, 0.16, weight=0.3)
    assert verdict(stepper, AHEAD) == (STILL, Notice.NO_GROUND)


def test_a_foot_going_back_waits_until_the_body_has_brought_its_goal_within_reach(stepper):
    foot, going_back = stepper.feet[0], GoingBack(stepper)
    stepper.lift(probe := Probe(stepper, foot, foot.xy, foot.z))
    probe.divert(foot.home - 0.12, foot.z + 0.03)
    gone = 0.0
    while (velocity := going_back.step([probe], foot.rest_z)) is not None:
        stepper.drive(velocity)
        stepper.advance_swings(State(body=Body(weight=21.0)))
        gone -= stepper.velocity.linear.real * TICK
    assert gone > 0.05 and abs(foot.xy - probe.goal) < 0.06


def test_ground_beyond_the_voids_shows_that_they_were_holes(stepper):
    miss(stepper, 0.16, -0.16)
    for y in (0.2, -0.2):
        stepper.ground.map.add(Place(Kind.FOOTHOLD, complex(0.4, y), 0.0, 0.0))
    assert verdict(stepper, AHEAD) == (AHEAD, Notice.NONE)


@pytest.mark.parametrize(
    ("hazard", "rate", "is_kept"),
    [
        (Hazard.NONE, 0.0, True),
        (Hazard.STRANDED, 0.0, True),
        (Hazard.PICKED_UP, 0.0, False),
        (Hazard.NONE, 1.0, False),
    ],
)
def test_the_map_lasts_until_a_hand_moves_the_robot(stepper, hazard, rate, is_kept):
    state = State(mode=Mode.LIMP, hazard=hazard)
    state.body.rate[2] = rate
    stepper.ground.follow(state, [None] * 6, 0.0)
    assert bool(stepper.ground.map.places) == is_kept


def test_what_blocks_a_timed_gait_is_left_for_a_feeling_gait_to_climb(stepper):
    assert verdict(stepper, AHEAD, State(blocked=True)) == (STILL, Notice.BLOCKED)
    assert verdict(stepper, BACK) == (BACK, Notice.NONE)
    stepper.ground.blind = False
    assert verdict(stepper, AHEAD) == (AHEAD, Notice.NONE)


def test_a_poor_foothold_on_the_way_does_not_end_the_backing(stepper):
    stepper.ground.blind = False
    miss(stepper, 0.16, -0.16)
    stepper.ground.note(Kind.VOID, 0.25 + 0.16j, -0.1, 1 + 0j, 0.05)
    assert verdict(stepper, AHEAD)[0].linear.real < 0.0
