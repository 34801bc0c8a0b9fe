"""Running an outside `Policy` on top of the gait stage's plan, and stopping it if it fails."""

import logging
from copy import copy
from dataclasses import replace

import numpy as np

from hexapod_control.extend.actions import Offsets, action_size, read_action
from hexapod_control.extend.kinds import Observation, Policy, gait_under
from hexapod_control.extend.names import gait_name, in_one_line, outside_gait
from hexapod_control.extend.observation import Senses, observation_of
from hexapod_control.gaits.stepping.stepper import Stepper
from hexapod_control.gaits.stepping.twist import STILL, Twist
from hexapod_control.robot.model import GRAVITY
from hexapod_control.signals import Activity, Floats, Hazard, Plan, Progress, State

_log = logging.getLogger(__name__)


class PolicyDriver:
    """A policy acts only in ticks with a velocity, so whatever stops the command stops it too.

    Each tick is `steer` and then `step`.
    """

    def __init__(self, stepper: Stepper) -> None:
        self._stepper = stepper
        self._name, self._command = "", STILL
        self._policy: Policy | None = None  # as it was checked; only its copy runs
        self._actor: Policy | None = None
        self.asks_the_policy = True
        """An environment turns this off, and follows each `step` with `observe` and `apply`."""
        self._offsets, self._ticks, self._failed = Offsets(stepper.robot), 0, False

    @property
    def busy(self) -> bool:
        """Whether a policy moves the legs, or they are still on their way back."""
        return self._command != STILL or not self._offsets.are_gone

    def steer(self, gait: int, wanted: Twist) -> Twist:
        """Take the gait at work and the velocity that the robot may have; give the feet's."""
        if self._failed:
            return STILL
        name = gait_name(gait)
        if not isinstance(chosen := outside_gait(name), Policy):
            return wanted
        if name != self._name:
            if not self._offsets.are_gone:  # those of another policy
                return STILL
            self._name, self._policy, self._actor = name, chosen, None
        self._command = wanted
        return wanted if gait_under(chosen) else STILL

    def step(self, state: State, plan: Plan, progress: Progress) -> tuple[Plan, Progress]:
        """The plan with the policy's action in it, if one is at work."""
        if not self.asks_the_policy:
            return plan, progress
        action, robot = None, self._stepper.robot
        if self._policy and self._command != STILL:
            observation = self.observe(state, plan)
            try:
                if self._actor is None or not self._ticks:
                    self._actor = copy(self._policy)
                    self._actor.reset(robot)
                answer = self._actor.act(observation)
                action = read_action(answer, action_size(self._policy, robot))
            except (Exception, SystemExit) as error:
                self._failed = True
                _log.exception("gait %s failed with %s", self._name, in_one_line(error))
        return self.apply(action, plan, progress)

    def observe(self, state: State, plan: Plan) -> Observation:
        """What the policy is told in this tick."""
        assert self._policy
        stepper, (linear, angular) = self._stepper, self._command
        if not self._ticks:
            self._action = np.zeros(action_size(self._policy, stepper.robot))
            self._rest = stepper.body.inverse(stepper.body.stance_feet(stepper.stance))[0]
        senses = Senses.of(state, stepper.robot.mass * GRAVITY)
        command = linear.real, linear.imag, angular
        return observation_of(command, self._ticks, senses, ~plan.stance, self._rest, self._action)

    def apply(self, action: Floats | None, plan: Plan, progress: Progress) -> tuple[Plan, Progress]:
        """End the tick. A robot whose policy has failed comes to rest, and then stops."""
        (linear, angular), self._command = self._command, STILL
        if plan.activity == Activity.IDLE:
            self._offsets.clear()
            self._failed = False
        elif self._policy and action is not None and (linear or angular):
            self._offsets.follow(self._policy, action)
            self._action, self._ticks = action, self._ticks + 1
        else:
            self._offsets.fade()
        plan.bend = self._offsets.joints
        if self._policy is None or self._offsets.are_gone:
            self._ticks = 0
            if self._failed and plan.stance.all() and not plan.velocity.any():
                progress = replace(progress, hazard=progress.hazard or Hazard.GAIT_FAILED)
            return plan, progress
        plan.feet = self._feet(plan)
        if not gait_under(self._policy):
            # The posture stage cannot tell which feet stand, so it must leave them alone.
            plan.levels_body, plan.velocity = True, np.array((linear.real, linear.imag, angular))
        airborne = progress.airborne & ((self._offsets.feet[:, 2] >= 0.0) | plan.body.out)
        return plan, replace(progress, airborne=airborne)

    def _feet(self, plan: Plan) -> Floats:
        """With their offsets, each inside its own leg's workspace."""
        workspace, feet = self._stepper.workspace, plan.feet + self._offsets.feet
        for leg in np.flatnonzero(self._offsets.feet.any(axis=1)).tolist():
            x, y, z = feet[leg].tolist()
            xy = workspace.clamp(leg, complex(x, y), z)
            feet[leg, :2] = xy.real, xy.imag
        return feet
