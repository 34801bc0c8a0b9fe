"""Walks that cost no physics, for testing the search itself. As a script: `hexapod` with them."""

import os
import sys
import time
from functools import partial
from math import log
from pathlib import Path

import numpy as np

from hexapod_control.tuner.scoring import Walk

BEST_STROKE = 0.095


def bowl(spec):
    """Tilt is least at `BEST_STROKE`, and each robot has a roughness of its own."""
    roughness = np.random.default_rng(spec.seed).uniform(1, 2)
    tilt = roughness * (1 + 30 * log(spec.robot.gait.stroke / BEST_STROKE) ** 2)
    return Walk(False, False, tilt, tilt / 2, 0.1, 0.2)


def luck(spec):
    """No value matters, but each change shakes the dice."""
    dice = np.random.default_rng((spec.seed, round(1e6 * spec.robot.gait.stroke)))
    tilt = dice.uniform(1, 5)
    return Walk(False, False, tilt, tilt / 2, 0.1, 0.2)


def slow_bowl(spec):
    time.sleep(0.03)
    return bowl(spec)


def bowl_that_kills_once(mark, spec):
    """The first worker to meet a changed stroke dies in mid-walk."""
    if spec.robot.gait.stroke != 0.12:
        try:
            Path(mark).touch(exist_ok=False)
        except FileExistsError:
            return bowl(spec)
        os._exit(9)
    return bowl(spec)


if __name__ == "__main__":
    from toy_walks import slow_bowl as importable

    from hexapod_control.cli import tune
    from hexapod_control.cli.main import main

    tune.Task = partial(tune.Task, walker=importable)
    sys.exit(main())
