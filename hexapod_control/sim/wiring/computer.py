"""The timing of a busy computer, for runs in lockstep."""

import random

from hexapod_control.sim.physics.wear import Wear

# Measured on our own graph: a timer's mean lateness beside the median latency.
_LATENESS = 1 / 6
_LONGEST = 0.05  # s


class BusyComputer:
    """Each call draws a new time, in seconds. Without wear the times never vary."""

    def __init__(self, wear: Wear, seed: int) -> None:
        self._wear, self._random = wear, random.Random(seed)

    def lateness(self) -> float:
        """By how much a tick starts after it was due."""
        if not self._wear.latency_spread:
            return 0.0
        return _LATENESS * self._wear.latency * self._random.expovariate(1.0)

    def latency(self) -> float:
        """From a read to its goal write."""
        factor = self._random.lognormvariate(0.0, self._wear.latency_spread)
        return min(self._wear.latency * factor, _LONGEST)
