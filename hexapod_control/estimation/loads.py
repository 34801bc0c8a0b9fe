"""What each foot bears and touches, from all the senses that work."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import hypot, inf, sqrt
from statistics import median

import numpy as np

from hexapod_control.estimation.contact import Verdicts, score
from hexapod_control.estimation.servo_sense import Felt
from hexapod_control.robot.model import GRAVITY, Robot
from hexapod_control.signals import Sensors
from hexapod_control.smoothing import lag_gain

# The least noise that is assumed, as shares of the weight. A sole's zero drifts, and in a standing
# leg friction holds what its servos do not show.
LEAST_SOLE_NOISE, _LEAST_SERVO_NOISE = 0.008, 0.02
_LIGHT_LOAD = 0.1  # of the weight: a standing foot seldom bears less
_HEAVY_LOAD = 0.2  # on a landing foot, which counts even if its joints do not show a landing
_SOLE_NOISE_GAIN = lag_gain(3.0)
_LANDING_NOISE_GAIN, _LEAST_LANDING_NOISE = 1 / 30, 0.6
_HOOKED = 3.0  # times the usual noise of a leg; what pulls harder at a foot is no noise
_LONGEST_FLIGHT = 45  # ticks; a foot that is neither said to be lifted nor felt has landed softly
# Shares of the evidence that settles a touch: what servos may add in a tick beside each kind of
# sole, and what an open switch takes away.
_OVER_A_SOLE, _OVER_A_SWITCH, _OPEN_SWITCH = 0.7, 1.2, 0.5
_WEIGHING_GAIN = lag_gain(1.5)
_LEAST_CARRIED = 0.3  # of the weight; with less the robot is on a stand, or in a hand


@dataclass
class FootLoads:
    """One item a foot, for one tick."""

    loads: list[float]  # N
    contact: list[bool]
    touch_ticks: list[int]  # by which the news of a new contact is late
    snagged: list[bool]
    carried: float  # the most of the weight that any sense finds on the feet, 0 to about 1


class LoadEstimator:
    """A sole's sensor is quick and sure, but blind to a shin on an edge, which the servos feel."""

    def __init__(self, robot: Robot) -> None:
        self._expected, self._tuning = robot.mass * GRAVITY, robot.gait.feel
        self.reset()

    def reset(self) -> None:
        """Forget the past."""
        self.weight = self._expected
        """In newtons: measured where there are force sensors, else the robot file's."""
        self.ticks_in_the_air = [0] * 6
        self.on_soles = False
        """Whether force sensors bore all the load in the last tick."""
        self._weighings = 0
        self._sole_noise = [LEAST_SOLE_NOISE * self._expected] * 6
        self._landing_noise = [1.0] * 6
        self._contact = Verdicts(self._tuning.certainty)
        self._snags = Verdicts(self._tuning.certainty)

    def step(
        self,
        sensors: Sensors,
        felt: Felt | None,
        upright: list[float],
        airborne: list[bool],
        idle: list[bool],
    ) -> FootLoads:
        """`upright` is the cosine of each last link from the vertical; `idle` legs are numb."""
        faintest, sure = self._tuning.faintest_touch, self._tuning.certainty
        by_servos, touches, snags = self._score_servos(felt, airborne)
        loads, working = list(by_servos), sensors.forces_ok.tolist()
        soles = [_vertical(*pair) for pair in zip(sensors.forces.tolist(), upright, strict=True)]
        self.on_soles, by_sole_alone = all(sensors.forces_ok | idle), [False] * 6
        for leg in (leg for leg in range(6) if sensors.touch_ok[leg] and not working[leg]):
            by_sole_alone[leg] = closed = bool(sensors.touching[leg])
            touches[leg] = sure if closed else min(max(touches[leg], 0.0), _OVER_A_SWITCH * sure)
            touches[leg] -= 0.0 if closed else _OPEN_SWITCH * sure
            snags[leg] = sure if closed else snags[leg]
        for leg in (leg for leg in range(6) if working[leg]):
            noise = self._sole_noise[leg]
            by_sole = score(soles[leg] / noise, faintest)
            # The servos may overrule a sole that feels nothing, but not in a single tick.
            touches[leg] = by_sole + min(
                max(touches[leg], 0.0), faintest**2 / 2 + _OVER_A_SOLE * sure
            )
            by_sole_alone[leg] = by_sole > 0.0
            pressed = hypot(*sensors.forces[leg].tolist()) / noise
            snags[leg] = max(snags[leg], score(pressed, self._tuning.faintest_snag))
            if by_sole < 0.0 and self._contact.values[leg] and touches[leg] > 0.0:
                self.on_soles = False
            else:
                loads[leg] = soles[leg]
            if self.ticks_in_the_air[leg] and by_sole < 0.0:
                variance = noise**2 + _SOLE_NOISE_GAIN * (soles[leg] ** 2 - noise**2)
                self._sole_noise[leg] = max(sqrt(variance), LEAST_SOLE_NOISE * self.weight)
        for leg in (leg for leg in range(6) if idle[leg]):
            loads[leg], touches[leg], snags[leg] = 0.0, -sure, -sure
        contact = self._contact.step(touches)
        snagged = self._snags.step(
            [s if up else -sure for s, up in zip(snags, airborne, strict=True)]
        )
        late = [
            0 if sole else n for sole, n in zip(by_sole_alone, self._contact.ticks, strict=True)
        ]
        if felt is None and not any(working):
            loads = [down * self.weight / max(sum(contact), 1) for down in contact]
        self._count_flights(airborne, snagged, idle)
        standing = [leg for leg in range(6) if not airborne[leg]]
        carried = max(
            sum(max(forces[leg], 0.0) for leg in standing) for forces in (by_servos, loads)
        )
        return FootLoads(loads, contact, late, snagged, carried / self.weight)

    def weigh(self, loads: list[float]) -> None:
        """Take a tick in which the robot is up."""
        if self.on_soles and (total := sum(loads)) > _LEAST_CARRIED * self._expected:
            self._weighings += 1
            self.weight += max(1 / self._weighings, _WEIGHING_GAIN) * (total - self.weight)

    def _score_servos(
        self, felt: Felt | None, airborne: list[bool]
    ) -> tuple[list[float], list[float], list[float]]:
        """Each foot's load, and the scores for a touch and for a snag."""
        if felt is None:
            return [0.0] * 6, [0.0] * 6, [-self._tuning.certainty] * 6
        loads, tuning = felt.forces[:, 2], self._tuning
        noises = np.maximum(felt.noise, _LEAST_SERVO_NOISE * self.weight)
        deviations = (loads / noises).tolist()
        # Servos too noisy to show a standing foot's load are no evidence that it has none.
        light = np.minimum(_LIGHT_LOAD * self.weight / noises, tuning.faintest_touch)
        standing = np.array(self._contact.values) & ~np.array(airborne)
        faintest = np.where(standing, light, tuning.faintest_touch).tolist()
        for leg, landing in enumerate(felt.landing.tolist()):
            if self.ticks_in_the_air[leg] and not airborne[leg]:
                noise = self._landing_noise[leg]
                heavy = loads[leg] > _HEAVY_LOAD * self.weight
                deviations[leg] = max(landing / noise, deviations[leg] if heavy else -inf)
                if landing < 0.0:  # ground never pulls, so this half of the noise is pure
                    square = max(landing, -_HOOKED * median(self._landing_noise)) ** 2
                    variance = noise**2 + _LANDING_NOISE_GAIN * (square - noise**2)
                    self._landing_noise[leg] = max(sqrt(variance), _LEAST_LANDING_NOISE)
        rows = list(zip(deviations, faintest, felt.resistance.tolist(), felt.fresh, strict=True))
        return (
            loads.tolist(),
            [fresh * score(load, least) for load, least, _, fresh in rows],
            [fresh * score(resistance, tuning.faintest_snag) for _, _, resistance, fresh in rows],
        )

    def _count_flights(self, airborne: list[bool], snagged: list[bool], idle: list[bool]) -> None:
        """The gait knows when a foot has left; only the foot knows when it is back."""
        for leg, ticks in enumerate(self.ticks_in_the_air):
            falling = 0 < ticks < _LONGEST_FLIGHT and not self._contact.values[leg]
            free = (airborne[leg] and not snagged[leg]) or (falling and not airborne[leg])
            self.ticks_in_the_air[leg] = ticks + 1 if free and not idle[leg] else 0


def _vertical(force: Sequence[float], upright: float) -> float:
    """Exact for a vertical force, however the sensor is turned about its link."""
    x, y, z = force
    return z * upright + hypot(x, y) * sqrt(max(1.0 - upright * upright, 0.0))
