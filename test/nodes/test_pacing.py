"""Which ticks are sent round the chain, and how a replay pairs their signals."""

import pytest

pytest.importorskip("rclpy")

from hexapod_control.nodes.base.arrivals import Arrivals
from hexapod_control.nodes.tick.pacing import Pacing
from hexapod_control.nodes.tick.pairing import Pairing
from hexapod_control.signals import Command, Mode, State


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


def test_a_replayed_signal_waits_for_what_was_latched_but_not_for_ever():
    steps = []
    pairing = Pairing(lambda state, command: steps.append((state.stamp, command.stamp)))
    pairing.put_signal(State(1))
    for stamp in (1, 3):
        pairing.put_latched(Command(stamp))
    for stamp in range(2, 10):
        pairing.put_signal(State(stamp))
    assert steps == [(1, 1), (2, 1), (3, 3)]
    pairing.put_signal(State(10))
    assert steps[3:] == [(4, 3)]


@pytest.mark.parametrize("lead", [0, 4])
def test_a_replay_pairs_its_ticks_across_jumps_of_the_clock(lead):
    steps, stamps = [], [500, 501, 502, 7, 8, 9, 9000, 9001]
    pairing = Pairing(lambda state, command: steps.append((state.stamp, command.stamp)))
    for signal, latched in zip([0] * lead + stamps, stamps + [0] * lead, strict=True):
        if signal:
            pairing.put_signal(State(signal))
        if latched:
            pairing.put_latched(Command(latched))
    assert steps == list(zip(stamps, stamps, strict=True))


@pytest.mark.parametrize("jump", [3e8, 5.0, -0.5, -3600.0])
def test_a_recorders_times_run_on_when_the_clock_is_set(jump):
    def time_of(arrived, taken):
        def wall(steady):
            return round((1e9 + steady + jump * (steady > 11.0)) * 1e9)

        return arrivals.time_of(wall(arrived), wall(taken), round(taken * 1e9)) / 1e9 - 1e9

    arrivals = Arrivals(10**18 + 10**10, 10**10)
    for arrived, taken in ((10.9, 10.95), (10.98, 11.02), (11.01, 11.03), (12.0, 20.0)):
        assert time_of(arrived, taken) == pytest.approx(arrived, abs=1e-3)
