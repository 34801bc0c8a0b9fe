"""An episode's robot whose joint goals go straight to its motors, which is quick.

The real drivers stand it up, and so set its servos and show how late its goals come. From then on
the limits, the rounding and the sensors' errors stay, and the bytes and the estimator go.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from hexapod_control.control.controller import Tick
from hexapod_control.envs.quick_sensors import QuickSensors
from hexapod_control.extend.actions import Offsets
from hexapod_control.extend.kinds import Policy
from hexapod_control.extend.observation import observation_of
from hexapod_control.robot.model import TICK
from hexapod_control.safety.joints import GoalGuard
from hexapod_control.signals import Floats
from hexapod_control.sim.physics.mjcf import STEP
from hexapod_control.sim.trial import Trial, TrialSpec


class DirectRobot:
    """No watchdog stops it."""

    has_stopped = False

    def __init__(self, spec: TrialSpec, policy: Policy, velocity: Sequence[float]) -> None:
        robot, ticks = spec.robot, list[Tick]()
        trial = Trial(replace(spec, sensors=(), settings=replace(spec.settings, posture="off")))
        trial.get_ready(ticks.append)
        self.world = world = trial.world
        self._policy, self._velocity, self._offsets = policy, velocity, Offsets(robot)
        self._random = np.random.default_rng(spec.seed)
        self._sensors = QuickSensors(world, spec.sensors or (), spec.seed)
        readings = [tick.reading for tick in ticks if tick.reading.goal_age]
        self._delays = [reading.interval - reading.goal_age for reading in readings]
        self._time, self._ticks, self._goals = world.time, 0, ticks[-1].reading.goals
        self._solver = trial.rig.controller.kinematics
        self._rest = self._solver.body.inverse(ticks[-1].targets.feet)[0]
        self._counts = np.array([servo.count for servo in robot.actuators]) / world.motors.turns
        self._measures = trial.rig.servos.measures
        lower, upper = np.array([(joint.lower, joint.upper) for joint in robot.joint_specs]).T
        margin = robot.limit_margin / world.motors.turns
        limits = lower + margin, upper - margin
        speeds = np.array([servo.no_load_speed for servo in robot.actuators])
        self._guard = GoalGuard(limits, robot.limit_margin, speeds, self._goals)
        self._fresh, self._lifted = np.ones(len(speeds), bool), np.zeros(6, bool)
        self._observe(np.zeros(len(speeds)))

    def step(self, action: Floats) -> None:
        """Run one tick."""
        self._offsets.follow(self._policy, action)
        wanted, _ = self._solver.kept_apart(self._solver.within(self._rest + self._offsets.joints))
        self._goals = self._rounded(self._guard.limit(wanted))
        delay = self._delays[int(self._random.random() * len(self._delays))]
        written = self._time + delay
        self._time, self._ticks = max(self._time + TICK, written + STEP), self._ticks + 1
        self.world.advance(self._time, self._goals, written)
        self._observe(action)

    def _observe(self, action: Floats) -> None:
        motors = self.world.motors
        joints = self._rounded(motors.read_positions()) if self._measures else self._goals
        self._guard.start_tick(joints, self._fresh)
        senses = self._sensors.read(joints)
        self.observation = observation_of(
            self._velocity, self._ticks, senses, self._lifted, self._rest, action
        )

    def _rounded(self, joints: Floats) -> Floats:
        rounded: Floats = np.rint(joints / self._counts) * self._counts
        return rounded
