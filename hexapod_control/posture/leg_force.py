"""The force loop of each leg (Tikam 2018, equation 7.21), which moves its foot up or down."""

from collections.abc import Sequence

from hexapod_control.posture.offsets import FootOffsets
from hexapod_control.robot.model import TICK
from hexapod_control.robot.tuning import PostureTuning
from hexapod_control.signals import Plan

_SEEKING = 0.8  # of the fastest move, for a standing foot that hangs in the air
_MOST_GAIN = 0.55  # of a force error that one tick's move may remove; more, and the leg rings


def stable_shares(plan: Plan, tuning: PostureTuning) -> list[float]:
    """The share of the force gains that each leg can take. A straighter leg is a stiffer one."""
    move = tuning.force_kp + tuning.force_ki * TICK
    return [
        1.0 if give == 0.0 or move <= _MOST_GAIN * give else _MOST_GAIN * give / move
        for give in plan.body.give.tolist()
    ]


class LegForceLoops:
    """PI loops in incremental form, so a change of gain or mode moves nothing by itself."""

    def __init__(self) -> None:
        self._errors = [0.0] * 6
        self._hanging = [0] * 6

    def step(
        self, plan: Plan, setpoints: Sequence[float], offsets: FootOffsets, tuning: PostureTuning
    ) -> None:
        """Drive each foot's load towards its set-point, in newtons."""
        loads = plan.body.loads.tolist()
        stance, contact = plan.stance.tolist(), plan.body.contact.tolist()
        for leg, (setpoint, share) in enumerate(
            zip(setpoints, stable_shares(plan, tuning), strict=True)
        ):
            error = min(setpoint, tuning.max_force) - loads[leg]
            previous, self._errors[leg] = self._errors[leg], error
            move = -share * (tuning.force_kp * (error - previous) + tuning.force_ki * TICK * error)
            hanging = stance[leg] and not contact[leg]
            self._hanging[leg] = self._hanging[leg] + 1 if hanging else 0
            descent = -offsets.rises[leg]
            if plan.feels_ground and not stance[leg]:
                offsets.relax(leg, tuning.swing_relax)
            elif stance[leg]:
                if self._hanging[leg] > 1 and not plan.feels_ground:
                    move = min(move, -_SEEKING * offsets.step)
                offsets.push(leg, move)
            elif contact[leg] and descent > 0.0:
                offsets.halt(leg)
                offsets.push(leg, move)
            elif descent <= 0.0:
                offsets.push(leg, max(move, 0.0))
                offsets.relax(leg, tuning.swing_relax)
