"""A gait as a package: `pip install ./examples/tetrapod`, then `hexapod sim --gait tetrapod`."""

from hexapod_control.extend import Pattern


class Tetrapod(Pattern):
    """Three diagonal pairs of legs take turns, so four feet always stand."""

    duty = 2 / 3
    touchdowns = {"lf": 0, "rm": 0, "lr": 1 / 3, "rf": 1 / 3, "lm": 2 / 3, "rr": 2 / 3}
