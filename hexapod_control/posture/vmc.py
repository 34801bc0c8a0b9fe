"""Virtual model control (Tikam 2018, chapter 7): from the body's errors to each foot's force."""

from hexapod_control.posture.distribution import distribute
from hexapod_control.posture.leg_force import LegForceLoops
from hexapod_control.posture.offsets import FootOffsets
from hexapod_control.posture.virtual_model import VirtualModel
from hexapod_control.robot.tuning import PostureTuning
from hexapod_control.signals import Plan

_LEAST_FORCE = 0.2  # of the weight, so that the feet keep their grip


class Vmc:
    """Horizontal points are x + iy in metres, and a tilt is a slope towards the higher side."""

    def __init__(self, offsets: FootOffsets) -> None:
        self._offsets, self._model, self._legs = offsets, VirtualModel(), LegForceLoops()

    def step(
        self,
        plan: Plan,
        points: list[complex],
        height_error: float,
        tilt_error: complex,
        tuning: PostureTuning,
    ) -> None:
        """Move the feet for a tick. Errors are set-point less measurement, in m and rad."""
        about_x, about_y, _ = plan.body.rate.tolist()
        tilting = complex(-about_y, about_x)
        force, moment = self._model.step(height_error, tilt_error, tilting, tuning)
        bearing, weight = plan.bearing.tolist(), plan.body.weight
        # The gains are a tripod's. More feet share the same error, so it is scaled up for them.
        scale = sum(bearing) / 3
        force = max(weight + scale * force, _LEAST_FORCE * weight)
        moment = force * complex(*plan.body.balance.tolist()) + scale * moment
        self._legs.step(plan, distribute(points, bearing, force, moment), self._offsets, tuning)
