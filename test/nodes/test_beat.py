"""Sending a sensor's sample just before the tick's reading."""

import time
from types import SimpleNamespace

import pytest

pytest.importorskip("rclpy")

from hexapod_control.nodes.parts.beat import Beat, expected_readings, time_to_next
from hexapod_control.robot.model import TICK


def turns(beat, now, count, sending):
    found = []
    for _ in range(count):
        turn = beat.next_turn(now)
        found.append(turn)
        beat.sent(0.0 if turn is None else sending)
        now = now + 0.01 if turn is None else turn + sending
    return found


@pytest.mark.parametrize("sending", [0.0, 0.0004, 0.004])
def test_one_sample_is_on_its_way_a_millisecond_before_each_reading(sending):
    beat = Beat()
    beat.hear(100.02)
    later = turns(beat, 100.0, 50, sending)[5:]
    readings = [100.02 + TICK * tick for tick in range(5, 50)]
    assert [turn + sending + 0.001 for turn in later] == pytest.approx(readings, abs=1e-6)


@pytest.mark.parametrize("heard", [None, 96.0, float("nan"), 1e300])
def test_without_a_recent_beat_every_sample_is_sent(heard):
    beat = Beat()
    if heard is not None:
        beat.hear(heard)
    assert beat.next_turn(100.0) is None


def test_one_stall_changes_little_but_a_slow_computer_sends_every_sample_for_a_while():
    beat = Beat()
    beat.hear(100.02)
    beat.sent(0.02)
    assert beat.next_turn(100.0) == pytest.approx(100.018)
    assert None in turns(beat, 100.0, 8, sending=0.02)
    assert turns(beat, 100.3, 30, sending=0.0004)[-1] is not None


def test_the_beat_is_that_of_the_prompt_readings_even_when_the_last_was_late():
    delays = [0.004, 0.005, 0.009] * 10
    times = [50.0 + TICK * tick + delay for tick, delay in enumerate(delays)]
    assert times[-1] + time_to_next(times) == pytest.approx(50.0 + 30 * TICK + 0.004)


def test_a_beat_counts_from_its_arrival_and_not_from_when_it_is_read():
    arrival, before = time.time_ns() - 2 * 10**9, time.monotonic()
    waiting = SimpleNamespace(with_arrival_times=lambda: [(arrival, SimpleNamespace(data=0.5))])
    assert expected_readings(waiting) == pytest.approx([before - 1.5], abs=0.2)
