"""When ticks fall due, and which of them are sent round the chain."""

import random

import pytest

pytest.importorskip("rclpy")

from hexapod_control.nodes.core.loop import Timer
from hexapod_control.nodes.parts.pacing import Pacing
from hexapod_control.robot.model import TICK
from hexapod_control.signals import Mode


def test_late_wakings_do_not_stretch_the_tick():
    calls, chance = [], random.Random(0)
    timer = Timer(TICK, lambda: calls.append(now), due=TICK)
    for _ in range(1000):
        now = timer.due + chance.uniform(0, 0.9 * TICK)
        timer.poll(now)
        timer.poll(now)
    assert len(calls) == 1000
    assert (calls[-1] - calls[0]) / 999 == pytest.approx(0.033, abs=3e-5)


def test_a_stall_is_not_followed_by_a_burst():
    calls = []
    timer = Timer(TICK, lambda: calls.append(1), due=TICK)
    for _ in range(5):
        timer.poll(10.5 * TICK)
    assert (len(calls), timer.due) == (1, pytest.approx(11 * TICK))


@pytest.mark.parametrize("lost", [(), (5,), (5, 9)])
def test_a_chain_that_is_two_ticks_long_gets_every_reading_even_if_some_are_lost(lost):
    pacing = Pacing()
    for tick in range(20):
        assert pacing.admit(tick, Mode.WALKING)
        if tick - 1 not in lost:
            pacing.answered(tick - 1)


def test_a_silent_chain_gets_few_readings_but_every_change_of_mode():
    pacing, modes = Pacing(), [Mode.WALKING] * 15 + [Mode.FAULT] * 12
    sent = [tick for tick, mode in enumerate(modes) if pacing.admit(tick, mode)]
    assert sent == [0, 1, 2, 12, 15, 25]
    pacing.answered(25)
    assert all(pacing.admit(tick, Mode.FAULT) for tick in (27, 28, 29))
