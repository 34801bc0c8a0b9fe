"""The environment: its options, its episodes and its reward."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import gymnasium
import numpy as np
from gymnasium.spaces import Box
from numpy.typing import ArrayLike

from hexapod_control.control.loading import load_robot
from hexapod_control.control.settings import Settings, sensor_set
from hexapod_control.envs.direct import DirectRobot
from hexapod_control.envs.driven import DrivenRobot
from hexapod_control.envs.reward import Reward
from hexapod_control.errors import OptionError
from hexapod_control.extend.actions import action_size, read_action
from hexapod_control.extend.kinds import Observation, Policy
from hexapod_control.extend.names import add_gait
from hexapod_control.extend.observation import BOUND, observation_size
from hexapod_control.robot.model import Robot
from hexapod_control.sim.physics.wear import DEFAULT_WEAR
from hexapod_control.sim.terrain import Terrain
from hexapod_control.sim.trial import Trial, TrialSpec
from hexapod_control.sim.trials.referee import Spotter

_SEEDS = 2**31
_TICKS_TO_A_LOOK = 8  # for a fall; the truth about contacts is slow to read


@dataclass
class _Learner(Policy):
    """Stands for whoever calls `step`."""

    actions: str
    gait: str | None
    scale: float | None

    def act(self, observation: Observation) -> ArrayLike:
        raise NotImplementedError("the environment passes its actions on itself")


class HexapodEnv(gymnasium.Env[Observation, ArrayLike]):
    """One step is one tick. docs/extending.md describes the options."""

    def __init__(
        self,
        robot: str | Path | Robot = "phantomx",
        actions: str = Policy.actions,
        gait: str | None = Policy.gait,
        scale: float | None = Policy.scale,
        terrain: str | Terrain | Sequence[str | Terrain] = "blocks",
        velocity: Sequence[float] | None = None,
        sensors: str = "all",
        wear: str = DEFAULT_WEAR,
        stance: str = Settings.stance,
        posture: str = Settings.posture,
        drivers: bool = False,
        render_mode: str | None = None,  # unused; trainers pass it unasked
    ) -> None:
        robot = robot if isinstance(robot, Robot) else load_robot(robot)
        self._learner = _Learner(actions, gait, scale)
        add_gait(name := repr(self._learner), self._learner)
        self._terrains = [terrain] if isinstance(terrain, str | Terrain) else list(terrain)
        settings, fitted = Settings(name, posture, stance), sensor_set(sensors, robot)
        self._spec = TrialSpec(robot, settings, sensors=fitted, wear=wear)
        self._velocity = Reward(robot, velocity).velocity
        direct = actions == "joints" and not drivers
        self._kind: type[DirectRobot | DrivenRobot] = DirectRobot if direct else DrivenRobot
        if direct and "raw_imu" in fitted:
            raise OptionError("raw_imu needs the controller's own filter; add drivers=True")
        if not self._terrains:
            raise OptionError("the list of terrains is empty; give at least one")
        for ground in self._terrains:  # so that a bad option is refused here, and not in some reset
            Trial(replace(self._spec, terrain=ground))
        self._size = action_size(self._learner, robot)
        self.action_space = Box(-1.0, 1.0, (self._size,))
        self.observation_space = Box(-BOUND, BOUND, (observation_size(robot, self._size),))

    def reset(
        self, *, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[Observation, dict[str, Any]]:
        """Stand another robot up on another field. `options` may hold this episode's `velocity`."""
        super().reset(seed=seed)
        self._reward = Reward(self._spec.robot, (options or {}).get("velocity", self._velocity))
        drawn = int(self.np_random.integers(_SEEDS))
        terrain = self._terrains[self.np_random.integers(len(self._terrains))]
        terrain = f"blocks:{drawn}" if terrain == "blocks" else terrain
        spec = replace(self._spec, terrain=terrain, seed=drawn)
        self._robot = self._kind(spec, self._learner, self._reward.velocity)
        self.world = self._robot.world
        """The physics, for a reward of one's own. A policy cannot see it."""
        self._spotter, self._ticks = Spotter(self.world.terrain, self.world.truth()), 0
        self._reward.start(self.world.pose())
        return self._robot.observation, {"seed": drawn, "terrain": spec.terrain_name}

    def step(self, action: ArrayLike) -> tuple[Observation, float, bool, bool, dict[str, Any]]:
        """Raises `ValueError` for an action of the wrong size, or with NaN."""
        numbers = read_action(action, self._size)
        self._robot.step(numbers)
        pose, self._ticks = self.world.pose(), self._ticks + 1
        looks = self._robot.has_stopped or not self._ticks % _TICKS_TO_A_LOOK
        fell = looks and self._spotter.fall(self.world.truth()) is not None
        ended = fell or self._robot.has_stopped
        reward = self._reward.step(pose, numbers, ended)
        return self._robot.observation, reward, ended, False, {"pose": np.array(pose), "fell": fell}
