"""Small filters and ramps. Those that keep time assume one call a tick."""

from math import exp

from hexapod_control.robot.model import TICK


def clip(value: float, low: float, high: float) -> float:
    """`value`, kept between two bounds."""
    return low if value < low else high if value > high else value


def shorten(vector: complex, length: float) -> complex:
    """`vector`, scaled down to `length` if it is longer."""
    size = abs(vector)
    return vector if size <= length else vector * (length / size)


def approach(value: float, goal: float, step: float) -> float:
    """`value`, moved towards `goal` by at most `step`."""
    return clip(goal, value - step, value + step)


def smoothstep(progress: float) -> float:
    """Rises from 0 to 1 as `progress` does, with no speed at either end."""
    part = clip(progress, 0.0, 1.0)
    return part * part * (3.0 - 2.0 * part)


def lag_gain(time_constant: float) -> float:
    """The share of its error that a first-order lag closes in one tick; the constant is in s."""
    return 1.0 - exp(-TICK / time_constant) if time_constant > 0.0 else 1.0
