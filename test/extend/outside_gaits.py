"""Gaits as a user would write them, good and bad."""

import sys

import numpy as np

from hexapod_control.extend import CLOCK, LOADS, TILT, Pattern, Policy

PAIRS = {"lf": 0, "rm": 0, "lr": 0.33, "rf": 0.33, "lm": 0.67, "rr": 0.67}


class Wobble(Policy):
    """Feeds back what it senses, so that any difference in that shows in its actions."""

    def act(self, observation):
        felt = np.repeat(observation[LOADS], 3) + observation[TILT].sum()
        return 0.3 * (observation[CLOCK][0] + felt - observation[-18:])


class Paddle(Policy):
    """A tripod made of joint goals alone."""

    actions, scale = "joints", 0.2

    def act(self, observation):
        sine, cosine = observation[CLOCK]
        turns, sides = np.array((1, -1, 1, -1, 1, -1)), np.repeat((1, -1), 3)
        return np.column_stack((sine * turns * sides, -cosine * turns, 0 * turns))


class Lunge(Policy):
    gait, scale = None, 1.0

    def act(self, observation):
        return np.tile((1e9, 0, 0), 6)


class Breaks(Paddle):
    """Fails in its tenth tick, as `failure` says."""

    failure = None

    def reset(self, robot):
        self.ticks = 0

    def act(self, observation):
        self.ticks += 1
        return super().act(observation) if self.ticks < 10 else self.failure()


class Raises(Breaks):
    actions, scale = "feet", None

    def failure(self):
        sys.exit("out of ideas")


class SendsNan(Breaks):
    def failure(self):
        return [np.nan] * 18


class Hops(Pattern):
    duty, touchdowns = 0.67, PAIRS | {"lm": 0.1}


class Flies(Pattern):
    duty, touchdowns = float("nan"), PAIRS


class FiveLegs(Pattern):
    duty, touchdowns = 0.67, {"lf": 0}


class OnAFeelingGait(Wobble):
    gait = "adaptive"


class NoWeights(Wobble):
    def __init__(self):
        raise FileNotFoundError("weights.zip")
