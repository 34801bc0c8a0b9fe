"""What is to be tuned, and for what."""

from collections.abc import Callable
from dataclasses import asdict, dataclass, fields, replace
from functools import cached_property, partial

from hexapod_control.control.settings import sensor_set
from hexapod_control.errors import OptionError
from hexapod_control.robot.model import Robot
from hexapod_control.robot.writing import robot_to_yaml
from hexapod_control.sim.trial import Trial
from hexapod_control.tuner.population import MOST_RUNS, Population
from hexapod_control.tuner.scoring import Scoring, Walk, Walker, take_walk
from hexapod_control.tuner.space import Knob, search_space


@dataclass(frozen=True)
class Task:
    """A candidate that is never pruned walks each terrain with `runs` robots."""

    population: Population
    scoring: Scoring = Scoring()
    runs: int = 6
    walker: Walker = take_walk

    def __post_init__(self) -> None:
        if not 1 <= self.runs <= MOST_RUNS:
            raise OptionError(f"runs {self.runs} is out of range; give 1 to {MOST_RUNS}")

    @property
    def robot(self) -> Robot:
        """With its own values."""
        return self.population.spec.robot

    @property
    def sensors(self) -> frozenset[str]:
        """Those that it walks with."""
        chosen = self.population.spec.sensors
        return sensor_set("all", self.robot) if chosen is None else frozenset(chosen)

    @cached_property
    def space(self) -> dict[str, Knob]:
        """The values to search, by dotted key."""
        return search_space(self.robot, self.population.spec.settings, self.sensors)

    def check(self) -> None:
        """Raise here whatever an option would raise in every worker."""
        for spec in self.population.walks(self.robot, 0):
            terrain = Trial(spec).world.terrain
            if terrain.touring_time or terrain.wall:
                raise OptionError(
                    f"terrain '{spec.terrain}' has no course to score a walk by; tune on another,"
                    " and then try the values there with `hexapod trial`"
                )

    def jobs(self, robot: Robot, seed: int, brief: bool = False) -> list[Callable[[], Walk]]:
        """For workers: the walks of one worn robot, one on each terrain.

        A `brief` walk ends at the finish line. It has the same figures, but misses a later fall.
        """
        specs = self.population.walks(robot, seed)
        return [partial(self.walker, replace(spec, comes_to_rest=not brief)) for spec in specs]

    def terms(self) -> dict[str, str]:
        """All that a cost depends on. Costs under other terms cannot be set beside these."""
        population, spec = self.population, self.population.spec
        terms = {
            "robot": robot_to_yaml(self.robot),
            **asdict(spec.settings),
            "terrain": population.terrains,
            "sensors": None if spec.sensors is None else sorted(spec.sensors),
            **{name: getattr(spec, name) for name in ("speed", "duration", "payload", "wear")},
            "bag": population.likeness,
            "seed": population.seed,
            "runs": self.runs,
            "speed weight": self.scoring.speed_weight,
            "set of values to search": self.space,
            "kind of record": [field.name for field in fields(Walk)],
        }
        return {name: str(value) for name, value in terms.items()}
