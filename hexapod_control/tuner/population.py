"""The worn robots and the fields on which candidates are tried."""

from dataclasses import dataclass, replace

import numpy as np

from hexapod_control.errors import OptionError
from hexapod_control.robot.model import Robot
from hexapod_control.sim.physics.wear import Wear, draw_wear
from hexapod_control.sim.trial import TrialSpec

# No seed serves two purposes, whatever `--seed` is. Those from 10000 up are left to benchmarks.
SEARCH_SEEDS, FINAL_SEEDS, CHECK_SEEDS = range(4000), range(4000, 7000), range(7000, 10_000)
MOST_RUNS = 1000
# Seconds for which a halted robot is watched. At a drop it may yet creep and fall; on any other
# ground the halt is a failure already.
_HALT_AT_A_DROP, _HALT_ELSEWHERE = 10.0, 3.0


@dataclass(frozen=True)
class Likeness:
    """A robot's servos, each figure over that of the average robot with `typical` wear."""

    stiffness: float = 1.0
    friction: float = 1.0
    power: float = 1.0  # torque and speed together, as the supply sets them


@dataclass(frozen=True)
class Population:
    """`spec` has the robot as it is, and the options that all walks share."""

    spec: TrialSpec
    terrains: tuple[str, ...]
    likeness: Likeness = Likeness()
    seed: int = 0

    def __post_init__(self) -> None:
        if self.seed < 0:
            raise OptionError(f"seed {self.seed} is negative; give a whole number from 0 up")

    def seeds(self, pool: range, count: int) -> list[int]:
        """The same ones each time."""
        order = np.random.default_rng((self.seed, pool.start)).permutation(len(pool))
        return [pool[index] for index in order[:count]]

    def walks(self, robot: Robot, seed: int) -> list[TrialSpec]:
        """One worn robot, once on each terrain. Plain `blocks` is another field for each seed."""
        like, wear = self.likeness, self.spec.wear
        if not isinstance(wear, Wear):
            wear = draw_wear(wear, len(robot.joint_names), seed)
        spec = replace(
            self.spec,
            robot=robot,
            seed=seed,
            wear=replace(wear, supply=wear.supply * like.power),
            stiffness_scale=like.stiffness,
            friction_scale=like.friction,
        )
        names = (f"blocks:{seed}" if name == "blocks" else name for name in self.terrains)
        return [replace(spec, terrain=name, halt_time=_halt_time(name)) for name in names]


def _halt_time(terrain: str) -> float:
    return _HALT_AT_A_DROP if terrain.partition(":")[0] in ("ledge", "gap") else _HALT_ELSEWHERE
