import itertools
import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hexapod_control.devices.operator.gamepad import Gamepad
from hexapod_control.devices.operator.gamepad_layouts import LAYOUTS
from hexapod_control.devices.operator.intent import Intent
from hexapod_control.errors import OptionError
from hexapod_control.robot.loading import with_overrides
from hexapod_control.status import Level

# Each pad's axes and buttons in the order of its messages, written apart from the product's table.
PADS = {
    "game_controller": (
        "lx ly rx ry lt0 rt0",
        "south east west north back guide start l3 r3 lb rb up down left right - - - - - -",
    ),
    "xbox": ("lx ly lt rx ry rt hx hy", "south east west north lb rb back start guide l3 r3"),
    "xbox_bluetooth": (
        "lx ly rx ry rt lt hx hy",
        "south east - west north - lb rb - - back start guide l3 r3",
    ),
    "f710_d": ("lx ly rx ry hx hy", "west south east north lb rb - - back start l3 r3"),
    "ps4": ("lx ly lt rx ry rt hx hy", "south east north west lb rb - - back start guide l3 r3"),
    "ps4_old": (
        "lx ly rx lt rt ry hx hy",
        "west south east north lb rb - - back start l3 r3 guide touchpad",
    ),
    "ps3": (
        "lx ly lt rx ry rt",
        "south east north west lb rb - - back start guide l3 r3 up down left right",
    ),
    "ps3_old": (
        "lx ly rx ry",
        "back l3 r3 start up right down left - - lb rb north east south west guide",
    ),
}
NO_POSE = (0.0,) * 6
every_layout = pytest.mark.parametrize("layout", LAYOUTS)


def joy(pad, held="", **deflections):
    held = held.split()
    hat = {"hx": ("left" in held) - ("right" in held), "hy": ("up" in held) - ("down" in held)}
    values = {"lt": 1.0, "rt": 1.0, **hat, **deflections}
    axes, buttons = (names.split() for names in PADS[pad])
    return [float(values.get(name, 0)) for name in axes], [int(name in held) for name in buttons]


def play(gamepad, pad, held="", gait="tripod", at=0.0, **deflections):
    return gamepad.update(*joy(pad, held, **deflections), gait, at)


@every_layout
@pytest.mark.parametrize("reading", [0.99, -1.0, 0.3])
def test_an_axis_counts_once_it_was_seen_centred_since_the_pad_came(phantomx, layout, reading):
    pad = Gamepad(phantomx, layout)
    stuck = dict.fromkeys(("lx", "ly", "rx", "ry", "hx", "hy"), reading)
    for at in (0.0, 1.0):  # it drops out in between
        for held in ("lb", "", "lb", "lb rb"):
            intent = play(pad, layout, held, at=at, **stuck)
            assert not any((*(intent.velocity or ()), *(intent.body_pose or ())))
            assert pad.statuses()[0].level == Level.WARN
        play(pad, layout, "lb", at=at, **stuck | {"ly": 0.05})
        forward, *others = play(pad, layout, "lb", at=at, **stuck).velocity
        assert forward * reading > 0 and not any(others)
        assert "ignoring axis 0, axis" in pad.statuses()[0].message
        play(pad, layout, at=at + 0.2)
        assert all(play(pad, layout, "lb", at=at + 0.4, lx=1, ly=1, rx=-1).velocity)
        assert pad.statuses()[0].level == Level.OK


@every_layout
def test_sticks_drive_along_rep_103_axes(phantomx, layout):
    pad = Gamepad(phantomx, layout)
    speed = phantomx.gait.max_speed / 2
    assert play(pad, layout, "lb") == Intent((0, 0, 0), NO_POSE)
    assert play(pad, layout, "lb", ly=1).velocity == pytest.approx((speed, 0, 0))
    assert play(pad, layout, "lb", lx=-1).velocity == pytest.approx((0, -speed, 0))
    assert play(pad, layout, "lb", rx=1).velocity == pytest.approx((0, 0, speed / 0.2762), rel=1e-3)
    assert math.hypot(*play(pad, layout, "lb", lx=1, ly=1).velocity) == pytest.approx(speed)
    assert play(pad, layout, "lb", ly=0.08).velocity == (0, 0, 0)
    assert play(pad, layout, "lb", ly=1e30).velocity == pytest.approx((speed, 0, 0))
    assert pad.statuses()[0].level == Level.OK


@every_layout
def test_all_six_axes_of_the_body_pose(phantomx, layout):
    pad = Gamepad(phantomx, layout)
    play(pad, layout)
    shift, turn = 0.097 / 4, math.radians(10)
    posed = play(pad, layout, "lb rb down left", ly=1, lx=-1, rx=1, ry=1)
    assert posed.velocity == (0, 0, 0)
    assert posed.body_pose == pytest.approx((shift, -shift, -shift, -turn, turn, turn))
    walking = play(pad, layout, "lb up right", ly=1)
    assert walking.velocity[0] > 0
    assert walking.body_pose == pytest.approx((0, 0, shift, 0, 0, -turn))


@every_layout
def test_buttons_ask_once_a_press_and_only_estop_needs_no_deadman(phantomx, layout):
    pad = Gamepad(phantomx, layout)
    for button, request in (("south", "stand"), ("west", "sit"), ("start", "reset")):
        assert play(pad, layout, button).requests == ()
        assert play(pad, layout, f"lb {button}").requests == ()  # it was down before the deadman
        play(pad, layout, "lb")
        assert play(pad, layout, f"lb {button}").requests == (request,)
        assert play(pad, layout, f"lb {button}").requests == ()
    play(pad, layout)
    assert play(pad, layout, "east") == Intent(requests=("estop",))


def test_estop_outranks_everything_pressed_with_it(phantomx):
    pad = Gamepad(phantomx, "xbox")
    play(pad, "xbox")
    play(pad, "xbox", "lb", ly=1)
    assert play(pad, "xbox", "lb east start south", ly=1) == Intent((0, 0, 0), NO_POSE, ("estop",))


def test_release_sends_one_stop_and_then_nothing(phantomx):
    pad = Gamepad(phantomx, "ps4")
    play(pad, "ps4", "lb", ly=1)
    assert play(pad, "ps4", ly=1) == Intent((0, 0, 0), NO_POSE)
    assert play(pad, "ps4", ly=1) == Intent()


@pytest.mark.parametrize(
    ("driver", "cycle"),
    [
        ("dynamixel", ["ripple", "wave", "blind_tread", "free", "adaptive", "tripod"]),
        ("ssc32", ["ripple", "wave", "free", "tripod"]),
    ],
)
def test_gait_button_cycles_through_the_gaits_the_robot_allows(phantomx, driver, cycle):
    pad, gait = Gamepad(with_overrides(phantomx, {"servos.driver": driver}), "xbox"), "tripod"
    for expected in cycle:
        play(pad, "xbox", "lb")
        gait = play(pad, "xbox", "lb north", gait).gait
        assert gait == expected


@every_layout
@pytest.mark.parametrize("rest", [-1.0, 0.0, 0.37, 1.0])
def test_triggers_move_nothing_wherever_they_rest(phantomx, layout, rest):
    pad = Gamepad(phantomx, layout)
    triggers = dict.fromkeys(("lt", "rt", "lt0", "rt0"), rest)
    assert play(pad, layout, **triggers) == Intent()
    assert play(pad, layout, "lb", **triggers) == Intent((0, 0, 0), NO_POSE)
    assert play(pad, layout, "lb", rx=1, **triggers).velocity[2] > 0


@pytest.mark.parametrize(("layout", "actual"), itertools.permutations(LAYOUTS, 2))
def test_no_wrong_layout_moves_the_robot_with_the_sticks_at_rest(phantomx, layout, actual):
    pad = Gamepad(phantomx, layout)
    axes, buttons = joy(actual)
    pad.update(axes, buttons, "tripod")
    for held in range(len(buttons)):
        intent = pad.update(axes, [int(i == held) for i in range(len(buttons))], "tripod")
        assert not any((*(intent.velocity or ()), *(intent.body_pose or ())))
        assert set(intent.requests) <= {"estop"}


@pytest.mark.parametrize(("layout", "actual"), itertools.permutations(LAYOUTS, 2))
def test_nor_does_a_trigger_that_is_first_touched_under_the_deadman(phantomx, layout, actual):
    untouched, buttons = joy(actual, lt=0, rt=0)
    deadman = [int(i == PADS[layout][1].split().index("lb")) for i in range(len(buttons))]
    for trigger in ("lt", "rt"):
        pad = Gamepad(phantomx, layout)
        pad.update(untouched, buttons, "tripod")
        pad.update(untouched, deadman, "tripod")
        pull = [(value, deadman) for value in (0.97, 0.3, 0.0, -1.0, 1.0)]
        for value, held in (*pull, (1.0, buttons), (1.0, deadman)):
            axes = joy(actual, **{"lt": 0, "rt": 0, trigger: value})[0]
            intent = pad.update(axes, held, "tripod")
            assert not any((*(intent.velocity or ()), *(intent.body_pose or ())))


def test_a_late_trigger_is_reported(phantomx):
    pad = Gamepad(phantomx, "f710_d")
    play(pad, "xbox", "lb", lt=0, rt=0)
    assert pad.statuses()[0].level == Level.OK
    play(pad, "xbox", "lb", lt=1, rt=0)
    assert "axis 2 rests off centre" in pad.statuses()[0].message


def test_only_a_message_that_shows_the_deadman_up_releases_it(phantomx):
    pad = Gamepad(phantomx, "xbox")
    play(pad, "xbox", "lb", ly=math.nan)
    pad.update([], [], "tripod")
    assert pad.deadman_held
    play(pad, "xbox")
    assert not pad.deadman_held


def test_a_trigger_in_the_place_of_a_stick_is_reported(phantomx):
    pad = Gamepad(phantomx)
    play(pad, "ps3")
    assert "axis 2 rests off centre" in pad.statuses()[0].message


@pytest.mark.parametrize(
    ("axes", "cause"), [([0.0, 1.0], "has 2 axes"), ([0, math.nan, 0, 0, 0, 0], "NaN")]
)
def test_an_unusable_message_stops_the_robot_but_estop_still_works(phantomx, axes, cause):
    pad = Gamepad(phantomx)
    play(pad, "game_controller")
    assert play(pad, "game_controller", "lb", ly=1).velocity[0] > 0
    assert pad.update(axes, joy("game_controller", "lb")[1], "tripod").velocity == (0, 0, 0)
    first = pad.statuses()
    assert pad.update(axes, joy("game_controller", "east")[1], "tripod").requests == ("estop",)
    assert pad.statuses() == first
    assert (first[0].level, cause in first[0].message) == (Level.WARN, True)


@settings(max_examples=150, derandomize=True, deadline=None)
@given(
    st.sampled_from(sorted(LAYOUTS)),
    st.lists(
        st.tuples(
            st.lists(st.floats(-1, 1) | st.floats(), min_size=3, max_size=9),
            st.lists(st.integers(0, 1), min_size=10, max_size=21),
        ),
        max_size=4,
    ),
)
def test_any_messages_give_bounded_motion_and_none_without_the_deadman(phantomx, layout, messages):
    pad, deadman = Gamepad(phantomx, layout, speed=1.0), PADS[layout][1].split().index("lb")
    for axes, buttons in messages:
        intent = pad.update(axes, buttons, "tripod")
        motion = (*(intent.velocity or ()), *(intent.body_pose or ()))
        assert all(abs(value) < 2 for value in motion)
        if not any(buttons[deadman : deadman + 1]):
            assert not any(motion)
            assert set(intent.requests) <= {"estop"}


def test_bad_options_list_the_choices(phantomx):
    with pytest.raises(OptionError, match=r"unknown pad layout 'wii'.*xbox"):
        Gamepad(phantomx, "wii")
    with pytest.raises(OptionError, match="speed nan"):
        Gamepad(phantomx, speed=math.nan)
