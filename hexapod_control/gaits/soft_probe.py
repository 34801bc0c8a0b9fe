"""The probing swing of a leg on soft compliance, whose foot trails far behind its target."""

from hexapod_control.gaits.probe import MOST_LAG, ProbeSwing, Touch, ceiling
from hexapod_control.gaits.stepper import Foot, Stepper
from hexapod_control.smoothing import shorten

_HASTE = 1.2  # soft legs can land faster than stiff ones
_SPREAD = 1.4  # of the stance's reach, to which a raised foot may go out
_NEAR_THE_TOP = 0.01  # m


class SoftProbeSwing(ProbeSwing):
    """It waits up to `patience` ticks at the top for the true foot, and lands where that is."""

    def __init__(
        self, stepper: Stepper, foot: Foot, apex: float, touched: Touch, patience: int
    ) -> None:
        super().__init__(stepper, foot, apex, touched)
        self._ceiling = ceiling(stepper, foot.leg, _SPREAD)
        self._patience, self._waited = patience, 0
        self.haste = _HASTE
        self.short_by = 0.0
        """Metres along the ground between the true foot and its target, as it landed."""

    def _land(self, aside: complex, above: float) -> None:
        super()._land(aside, above)
        self.xy += shorten(aside, MOST_LAG)
        self.short_by = abs(aside)

    def _risen(self, apex: float, lag: float) -> bool:
        if not self._patience:
            return super()._risen(apex, lag)
        left = apex - self.foot.z
        self._waited += left < 0.002
        return self._waited > self._patience or left - min(lag, 0.0) <= _NEAR_THE_TOP
