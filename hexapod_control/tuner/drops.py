"""Whether new values stop the robot at a drop as surely as the old ones did.

The gaits share their values, so this is asked of every gait that feels, whichever was tuned.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

from hexapod_control.control.settings import with_sensors
from hexapod_control.robot.model import Robot
from hexapod_control.safety.commands import usable_gaits
from hexapod_control.signals import FEELING_GAITS
from hexapod_control.sim.trial import TrialSpec
from hexapod_control.sim.workers.base import Workers
from hexapod_control.tuner.comparison import Watcher, is_less_safe
from hexapod_control.tuner.population import CHECK_SEEDS
from hexapod_control.tuner.scoring import Walk
from hexapod_control.tuner.space import Values, with_values
from hexapod_control.tuner.task import Task

# Met in turn: once, at so many degrees; or with any side of the body first, and again and again.
_LEDGES = ("0", "45", "any", "-30", "15", "any", "-45", "30", "-15")


@dataclass(frozen=True)
class DropCheck:
    """One gait's walks at a ledge. The old values walk only if the new ones failed at all."""

    gait: str
    before: Sequence[Walk]
    after: Sequence[Walk]

    @property
    def is_worse(self) -> bool:
        """Whether the new values fell, or failed to stop at the edge, more often."""
        return is_less_safe(self.before, self.after)


def check_drops(
    task: Task, robot: Robot, values: Values, runs: int, workers: Workers, watch: Watcher
) -> list[DropCheck]:
    """Send `runs` worn copies of `robot` at a ledge with each gait, until one gait proves worse."""
    old = with_values(robot, {key: knob.own for key, knob in task.space.items()})
    new = with_values(robot, values)
    sensors = task.sensors | ({"touch"} if robot.touch else set())

    def walks(robot: Robot, gait: str) -> list[Walk]:
        specs = _at_a_ledge(task, robot, gait, sensors, runs)
        done = workers.in_order([partial(task.walker, spec) for spec in specs])
        return list(watch(done, f"Ledge, {gait}", runs))

    checks = []
    for gait in usable_gaits(with_sensors(robot, sensors)):
        if gait in FEELING_GAITS:
            after = walks(new, gait)
            before = walks(old, gait) if any(walk.failed for walk in after) else []
            checks.append(DropCheck(gait, before, after))
            if checks[-1].is_worse:
                break
    return checks


def _at_a_ledge(
    task: Task, robot: Robot, gait: str, sensors: frozenset[str], runs: int
) -> list[TrialSpec]:
    """No `--duration` cuts these short. Every other robot is driven as fast as its file allows."""
    population, asked = task.population, task.population.spec
    speeds = asked.speed if asked.speed and asked.speed > 0 else None, robot.gait.max_speed
    common = replace(asked, settings=replace(asked.settings, gait=gait), sensors=sensors)
    specs = []
    for run, seed in enumerate(population.seeds(CHECK_SEEDS, runs)):
        spec = replace(common, speed=speeds[run % len(speeds)], duration=None)
        ledge = f"ledge:{_LEDGES[run % len(_LEDGES)]}"
        specs += replace(population, spec=spec, terrains=(ledge,)).walks(robot, seed)
    return specs
