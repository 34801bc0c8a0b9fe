"""Who drives, and the deadman, on a clock of our own."""

from dataclasses import replace

import pytest

from hexapod_control.cockpit.helm import IDLE, Helm
from hexapod_control.cockpit.orders import Order, parse_order
from hexapod_control.devices.operator.intent import Intent
from hexapod_control.robot.model import TICK
from hexapod_control.safety.commands import CommandLatch
from hexapod_control.signals import Mode
from hexapod_control.tasks.requests import WalkTo

AHEAD, STILL = (1.0, 0.0, 0.0), (0.0, 0.0, 0.0)


@pytest.fixture
def helm(phantomx):
    return helm_of(phantomx)


def helm_of(robot):
    helm = Helm(robot)
    helm.follow(Mode.STANDING)
    return helm


def give(helm, page, now, **order):
    return helm.give(page, Order(seen=now, **order), now)


@pytest.mark.parametrize("timeout", [0.1, 0.35, 0.5])
def test_a_page_that_falls_silent_stops_the_robot_within_the_command_timeout(phantomx, timeout):
    robot = replace(phantomx, safety=replace(phantomx.safety, command_timeout=timeout))
    helm, latch, walking = helm_of(robot), CommandLatch(robot, "tripod"), []
    repeat = int(1000 * helm.repeat)
    for ms in range(2000):
        now = ms / 1000
        if ms < 1000 and ms % repeat == 0:
            give(helm, "a", last := now, sticks=AHEAD)
        if ms % 30 == 0 and (velocity := helm.take(now).velocity):
            latch.put_velocity(*velocity, now)
        walking.append(latch.latch(0, now).velocity.any())
    assert all(walking[:1000])
    assert not any(walking[round(1000 * (last + timeout)) :])


@pytest.mark.parametrize("how", ["lifts", "hides", "closes", "is stopped"])
def test_the_stop_is_sent_at_once_and_then_cmd_vel_is_left_to_others(helm, phantomx, how):
    give(helm, "a", 0.0, sticks=AHEAD)
    assert helm.take(0.0).velocity == (phantomx.gait.max_speed, 0, 0)
    assert helm.take(TICK).velocity is None
    {
        "lifts": lambda: helm.give("a", Order(sticks=STILL), TICK),  # however late it comes
        "hides": lambda: helm.give("a", Order(away=True), TICK),
        "closes": lambda: helm.leave("a"),
        "is stopped": lambda: helm.give("b", Order(request="estop"), TICK),
    }[how]()
    assert [helm.take(2 * TICK).velocity for _ in range(4)] == [STILL, STILL, STILL, None]


@pytest.mark.parametrize(
    "order",
    [
        {"sticks": (-1.0, 0.0, 0.0)},
        {"pose": (1.0,) * 6},
        {"request": "reset"},
        {"gait": "wave"},
        {"posture": "off"},
    ],
)
def test_a_second_page_waits_until_the_first_is_idle_and_no_order_is_obeyed_late(helm, order):
    give(helm, "a", 0.0, request="stand")
    helm.take(0.0)
    assert "Another page" in give(helm, "b", IDLE - 0.1, **order)
    give(helm, "b", IDLE - 0.1, sticks=STILL)
    assert "too slow" in helm.give("b", Order(seen=0.0, **order), IDLE)
    assert helm.take(IDLE) == Intent()
    assert give(helm, "b", IDLE, **order) == ""
    assert helm.take(IDLE) != Intent()
    assert helm.driver(IDLE) == "b"


def test_a_page_that_only_watches_does_not_disturb_the_driver(helm):
    give(helm, "a", 0.0, sticks=AHEAD)
    assert give(helm, "b", 0.0, sticks=STILL) == give(helm, "b", 0.0, away=True) == ""
    assert helm.take(0.0).velocity[0] > 0
    assert helm.driver(0.0) == "a"


@pytest.mark.parametrize("why", ["another page", "its stop", Mode.LIMP, Mode.FAULT, None])
def test_a_press_that_was_refused_or_cut_short_does_nothing_more(helm, why):
    if why == "another page":
        give(helm, "b", 0.0, gait="wave")
    give(helm, "a", 0.0, sticks=AHEAD)
    if why == "its stop":
        give(helm, "b", 0.0, request="estop")
    elif why != "another page":
        helm.follow(why)
        assert helm.driver(0.0) is None
    helm.follow(Mode.STANDING)
    for tick in range(round(2 * IDLE / TICK)):
        assert give(helm, "a", tick * TICK, sticks=AHEAD) == helm.spent["a"]
        assert helm.take(tick * TICK).velocity in (None, STILL)
    give(helm, "a", 2 * IDLE, sticks=STILL)
    assert give(helm, "a", 2 * IDLE, sticks=AHEAD) == ""
    assert helm.take(2 * IDLE).velocity[0] > 0


@pytest.mark.parametrize("then", [{"sticks": STILL}, {"sticks": AHEAD}, {"away": True}, None])
def test_a_goal_is_sent_once_and_lives_only_while_the_deadman_is_heard(helm, phantomx, then):
    intents = []
    for tick in range(3):
        give(helm, "a", tick * TICK, goal=(0.5, 0.0), speed=0.25)
        intents.append(helm.take(tick * TICK))
    first = Intent(walk_speed=phantomx.gait.max_speed / 4, task=WalkTo(0.5, 0.0), keeps_alive=True)
    assert intents == [first, *[Intent(keeps_alive=True)] * 2]
    if then:
        give(helm, "a", 3 * TICK, **then)
    rest = [helm.take(tick * TICK) for tick in range(3, 14)]
    assert sum(intent.cancels for intent in rest) == 1
    assert not any(intent.keeps_alive or intent.task for intent in rest)


def test_quick_requests_are_passed_on_in_their_order_and_the_last_choice_counts(helm):
    for order in ({"request": "reset"}, *[{"gait": "wave"}] * 9, {"gait": "free"}):
        give(helm, "a", 0.0, **order)
    give(helm, "a", 0.0, request="stand")
    intents = [helm.take(tick * TICK) for tick in range(30)]
    calls = [intent.gait or intent.requests[0] for intent in intents if intent != Intent()]
    assert (calls, helm.caller) == (["reset", "free", "stand"], "a")


def test_calls_are_rationed_but_a_stop_never_waits_and_cancels_them(helm):
    calls = 0
    for tick in range(30):
        give(helm, "a", tick * TICK, gait="wave")
        calls += bool(helm.take(tick * TICK).gait)
    assert calls == 6
    helm.give("b", Order(request="estop"), 30 * TICK)
    assert helm.take(30 * TICK) == Intent(requests=("estop",))
    assert helm.take(60 * TICK) == Intent()


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("walk", "JSON"),
        (b"\xff", "JSON"),
        ("[1]", "an object"),
        ('{"topic": "joint_commands"}', "some of seen, sticks"),
        ('{"seen": NaN}', "seen must"),
        ('{"seen": "now"}', "seen must"),
        ('{"sticks": [NaN, 0, 0]}', "3 numbers"),
        ('{"sticks": [1.01, 0, 0]}', "3 numbers"),
        ('{"sticks": [true, 0, 0]}', "3 numbers"),
        (f'{{"sticks": [{"9" * 400}, 0, 0]}}', "3 numbers"),
        ('{"goal": [Infinity, 0]}', "2 numbers"),
        ('{"goal": [1, 0], "speed": 0}', "speed must"),
        ('{"pose": [0, 0, 0]}', "6 numbers"),
        ('{"request": ["stand"]}', "one of stand"),
        ('{"gait": "\\ud800"}', "gait must be a name"),
    ],
)
def test_a_wrong_message_is_refused_with_its_reason(text, words):
    with pytest.raises(ValueError, match=words):
        parse_order(text)
