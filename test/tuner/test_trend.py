from dataclasses import replace
from math import log

import numpy as np
import pytest

pytest.importorskip("mujoco")

from hexapod_control.tuner.scoring import Scoring, Walk
from hexapod_control.tuner.space import Knob
from hexapod_control.tuner.trend import Trend, Visit

SPACE = {name: Knob(own=1.0, low=0.5, high=2.0) for name in ("matters", "idle", "also idle")}
HARD_SEED = 3


def visits(count, luck, failing=lambda values: False):
    """Tilt is least where `matters` is 1.4, and one robot tilts twice as much as the others."""
    dice = np.random.default_rng(0)
    for number in range(count):
        values = dict(zip(SPACE, 2 ** dice.uniform(-1, 1, len(SPACE)), strict=True))
        seed = number % 10
        tilt = 10 * np.exp(log(values["matters"] / 1.4) ** 2 + luck * dice.normal())
        tilt *= 2 if seed == HARD_SEED else 1
        yield Visit(values, seed, [Walk(failing(values), False, tilt, tilt, None, 0.2)])


def test_the_best_value_and_the_hard_robot_show_through_luck():
    trend = Trend(SPACE, Scoring(), list(visits(1000, luck=0.3)))
    best = trend.best()
    assert best["matters"] == pytest.approx(1.4, rel=0.1)
    assert best["idle"] == pytest.approx(1.0, rel=0.25)
    assert trend.hardness(HARD_SEED) - trend.hardness(0) == pytest.approx(log(2), abs=0.2)


def test_it_keeps_away_from_values_that_fail():
    walks = list(visits(300, luck=0.3, failing=lambda values: values["idle"] > 1.3))
    assert Trend(SPACE, Scoring(), walks).best()["idle"] < 0.9


def test_without_walks_the_robots_own_values_are_best():
    trend = Trend(SPACE, Scoring(), [])
    assert trend.best() == dict.fromkeys(SPACE, 1.0)
    assert trend.hardness(HARD_SEED) == 0.0


def test_a_slight_gain_in_speed_is_taken_where_speed_is_wanted():
    def faster(visit):
        speed = 0.1 * visit.values["idle"] ** 0.03
        return visit._replace(walks=[replace(visit.walks[0], speed=speed)])

    steady = [visit._replace(walks=[replace(visit.walks[0], speed=0.1)]) for visit in visits(99, 1)]
    scoring = Scoring(speed_weight=0.99)
    assert Trend(SPACE, scoring, [faster(visit) for visit in steady]).best()["idle"] > 1.9
    assert Trend(SPACE, scoring, steady).best()["idle"] < 1.5


def test_guesses_close_in_on_a_known_value_and_roam_where_none_is_known():
    trend, dice = Trend(SPACE, Scoring(), list(visits(300, luck=0.1))), np.random.default_rng(0)
    known, idle = ([trend.guess(key, dice) for _ in range(200)] for key in ("matters", "idle"))
    assert np.median(known) == pytest.approx(1.4, rel=0.1)
    assert 0.15 < np.log(known).std() < 0.8 * np.log(idle).std(), "and it is still tried elsewhere"
    assert 0.5 <= min(idle) < max(idle) <= 2
