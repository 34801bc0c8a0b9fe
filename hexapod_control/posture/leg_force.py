"""The force loop of each leg (Tikam 2018, equation 7.21), which moves its foot up or down."""

from collections.abc import Sequence

from hexapod_control.posture.offsets import FootOffsets
from hexapod_control.robot.model import TICK
from hexapod_control.robot.tuning import PostureTuning
from hexapod_control.signals import Activity, Plan

_SEEKING = 0.8  # of the fastest move, for a standing foot that hangs in the air
_MOST_GAIN = 0.45  # of a force error that one tick's move may remove; more, and the leg rings


def stable_shares(plan: Plan, move: float) -> list[float]:
    """The share that each leg can take of a gain of `move` m/N a tick. A straight leg is stiff."""
    return [
        _MOST_GAIN * give / move if 0.0 < _MOST_GAIN * give < move else 1.0
        for give in plan.body.give.tolist()
    ]


class LegForceLoops:
    """PI loops in incremental form, so a change of gain or mode moves nothing by itself."""

    def __init__(self) -> None:
        self._errors = [0.0] * 6
        self._hanging = [0] * 6
        self._landed = [True] * 6

    def step(
        self, plan: Plan, errors: Sequence[float], offsets: FootOffsets, tuning: PostureTuning
    ) -> None:
        """Work on each foot's error: its set-point less its load, in newtons."""
        stance, contact = plan.stance.tolist(), plan.body.contact.tolist()
        supports = sum(s and c for s, c in zip(stance, contact, strict=True))
        walking = plan.activity == Activity.WALKING
        for leg, error in enumerate(errors):
            previous, self._errors[leg] = self._errors[leg], error
            move = -tuning.force_kp * (error - previous) - tuning.force_ki * TICK * error
            hanging = stance[leg] and not contact[leg]
            self._hanging[leg] = self._hanging[leg] + 1 if hanging else 0
            self._landed[leg] = stance[leg] and (self._landed[leg] or contact[leg])
            descending = offsets.rises[leg] < 0.0
            if plan.feels_ground and not stance[leg]:
                offsets.relax(leg, tuning.swing_relax)
            elif stance[leg]:
                # A hurried foot lands hard and lifts others, which must not then hurry in turn.
                needed = walking and (supports < 3 or not self._landed[leg])
                if self._hanging[leg] > 1 and needed and not plan.feels_ground:
                    move = min(move, -_SEEKING * offsets.step)
                offsets.push(leg, move)
            elif contact[leg] and descending:
                offsets.halt(leg)
                offsets.push(leg, move)
            elif not descending:
                offsets.push(leg, max(move, 0.0))
                offsets.relax(leg, tuning.swing_relax)
