"""An episode's robot with its real drivers and controller, paused where a policy would be asked."""

from collections.abc import Sequence

from hexapod_control.control.controller import Tick
from hexapod_control.extend.kinds import Policy
from hexapod_control.signals import Floats
from hexapod_control.sim.trial import Trial, TrialSpec


class DrivenRobot:
    """Goes tick for tick as a trial does whose gait gives the same actions."""

    def __init__(self, spec: TrialSpec, _: Policy, velocity: Sequence[float]) -> None:
        trial = Trial(spec)
        trial.get_ready()
        self.world, self._rig, self._velocity = trial.world, trial.rig, velocity
        self._policies = self._rig.controller.gait.policies
        self._policies.asks_the_policy = False
        self._observe()

    @property
    def has_stopped(self) -> bool:
        """Whether the safety layer has ended the walk."""
        return not self._rig.servos.mode.is_up

    def step(self, action: Floats) -> None:
        """End this tick, and begin the next."""
        controller = self._rig.controller
        reading, sensors, command, seen = self._inputs
        plan, progress = self._policies.apply(action, *self._planned)
        targets = controller.posture.step(plan)
        outputs = self._state, plan, progress, targets, controller.kinematics.step(targets)
        self._rig.end_tick(Tick(reading, sensors, command, *outputs, seen))
        self._observe()

    def _observe(self) -> None:
        controller = self._rig.controller
        reading, sensors, command, seen = self._inputs = self._rig.begin_tick(self._velocity)
        self._state = controller.estimator.step(reading, sensors)
        self._planned = controller.plan(self._state, command, seen)
        self.observation = self._policies.observe(self._state, self._planned[0])
