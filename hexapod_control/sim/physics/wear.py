"""How one simulated robot differs from its data sheets, as drawn from a seed.

docs/simulator.md gives the source of each range.
"""

from dataclasses import dataclass
from math import log, radians

import numpy as np

from hexapod_control.errors import OptionError
from hexapod_control.signals import Floats

WEAR_LEVELS = ("none", "typical", "heavy")
DEFAULT_WEAR = "typical"

# Each range runs from its kind end to its hard end.
_PLAY = radians(0.4), radians(1.2)
_LOAD_FRICTION = 0.08, 0.25
_SPREAD = 0.05, 0.15
_SUPPLY = 12.4 / 12, 10.6 / 12
_HORN_SPREAD = 0.0, radians(1)
_READING_AGE = 0.0, 0.008
_FLEX = 0.0, radians(1)
_IMU_SKEW = 0.0, radians(0.5)
_MEDIAN_LATENCY = 0.004, 0.013
_RARE_LATENCY = 0.015, 0.030
_GRIP = 1.0, 0.6

_FURTHEST = 3.0  # standard deviations; a servo beyond that would have been replaced
_ONE_IN_A_HUNDRED = 2.326  # standard deviations
_STREAM = 0x3EA2  # keeps these draws apart from the others of the same seed


@dataclass(frozen=True)
class Wear:
    """Arrays have one item a servo, but `flex` one a leg. Angles are radians at the horn."""

    play: Floats  # in the gears, end to end
    load_friction: Floats  # as a share of the torque that the gears pass on
    strength: Floats  # over the data sheet's
    friction: Floats  # dry friction, over that of a new servo
    horn_errors: Floats  # the joint's true angle less the one that its servo reads
    reading_ages: Floats  # s
    flex: Floats  # of each leg's bracket, under a sixth of the weight
    supply: float = 1.0  # the battery without load, over the servos' rated voltage
    supply_sag: float = 0.0  # of the rated voltage, for each stalled servo
    imu_skew: tuple[float, float] = (0.0, 0.0)  # roll and pitch
    latency: float = 0.004  # median s from a read to its goal write
    latency_spread: float = 0.0  # standard deviation of that time's logarithm
    grip: float = 0.9


def draw_wear(level: str, servos: int, seed: int) -> Wear:
    """`typical` draws from the whole of each range, and `heavy` from its harder half."""
    if level not in WEAR_LEVELS:
        raise OptionError(f"unknown wear '{level}'; choose one of {', '.join(WEAR_LEVELS)}")
    if level == "none":
        zeros, ones = np.zeros(servos), np.ones(servos)
        return Wear(zeros, zeros, ones, ones, zeros, zeros, np.zeros(6))
    random = np.random.default_rng((seed, _STREAM))

    def each(ends: tuple[float, float], count: int) -> Floats:
        return ends[0] + (ends[1] - ends[0]) * random.uniform(0.5 * (level == "heavy"), 1.0, count)

    def one(ends: tuple[float, float]) -> float:
        return float(each(ends, 1)[0])

    def scattered(spread: float) -> Floats:
        draws: Floats = random.standard_normal(servos).clip(-_FURTHEST, _FURTHEST)
        return spread * draws

    skew = one(_IMU_SKEW) * np.exp(1j * random.uniform(0.0, 2 * np.pi))
    latency = one(_MEDIAN_LATENCY)
    return Wear(
        play=each(_PLAY, servos),
        load_friction=each(_LOAD_FRICTION, servos),
        strength=1.0 + scattered(one(_SPREAD)),
        friction=1.0 + scattered(one(_SPREAD)),
        horn_errors=scattered(one(_HORN_SPREAD)),
        reading_ages=each(_READING_AGE, servos),
        flex=each(_FLEX, 6),
        supply=one(_SUPPLY),
        supply_sag=0.08 / 12,
        imu_skew=(float(skew.real), float(skew.imag)),
        latency=latency,
        latency_spread=log(one(_RARE_LATENCY) / latency) / _ONE_IN_A_HUNDRED,
        grip=one(_GRIP),
    )
