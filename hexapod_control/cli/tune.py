"""`hexapod tune`: search the gait, posture and stance values for one robot, in simulation."""

import argparse
import sys
from collections.abc import Iterable
from dataclasses import replace
from math import inf, isfinite
from pathlib import Path

from tqdm import tqdm

from hexapod_control.cli.options import add_options, add_robot_option, add_scheduler_option
from hexapod_control.cli.workers import chosen_workers
from hexapod_control.control.loading import load_robot
from hexapod_control.control.settings import Settings, sensor_set
from hexapod_control.errors import OptionError
from hexapod_control.sim.courses.named import TERRAIN_CHOICES
from hexapod_control.sim.trial import TrialSpec
from hexapod_control.sim.workers.base import Workers
from hexapod_control.tuner.comparison import check_run_count, choose, compare
from hexapod_control.tuner.drops import check_drops
from hexapod_control.tuner.output import Output
from hexapod_control.tuner.population import Population
from hexapod_control.tuner.scoring import Scoring, Walk
from hexapod_control.tuner.search import Budget, Search
from hexapod_control.tuner.space import Values
from hexapod_control.tuner.study_file import open_study
from hexapod_control.tuner.summary import describe_comparison, describe_drops, describe_values
from hexapod_control.tuner.task import Task

_TRIALS = 200
_NUMBERS = (
    ("speed", float, None, "M_S", "forward command (default: 0.1, or 0 on rocks and boards)"),
    ("duration", float, None, "S", "cut each walk short (default: the course, or 10 on the flat)"),
    ("payload", float, 0.0, "KG", "mass on the body that the robot file does not mention"),
    ("speed-weight", float, Scoring.speed_weight, "W", "0 wants only steadiness, 1 only speed"),
    ("runs", int, Task.runs, "N", "worn robots on which a candidate is scored"),
    ("check-runs", int, 20, "N", "other worn robots for the check, and for the one at a ledge"),
    ("seed", int, 0, "N", "picks the robots, the fields and the candidates"),
    ("workers", int, None, "N", "processes on this machine (default: one a core)"),
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the command's options."""
    add = parser.add_argument
    add_robot_option(parser)
    add("--output", type=Path, required=True, metavar="FILE", help="the robot file to write")
    add_options(parser, ("gait", "posture", "stance", "sensors", "wear"))
    terrains = f"one or more of {TERRAIN_CHOICES} (default: flat)"
    add("--terrain", nargs="+", action="extend", metavar="T", help=terrains)
    budget = parser.add_mutually_exclusive_group().add_argument
    budget("--trials", type=int, metavar="N", help=f"candidates to try (default: {_TRIALS})")
    budget("--minutes", type=float, metavar="M", help="search for this long instead")
    for name, kind, default, unit, text in _NUMBERS:
        text += f" (default: {default})" if default else ""
        add(f"--{name}", type=kind, default=default, metavar=unit, help=text)
    add_scheduler_option(parser)
    add("--from-bag", metavar="BAG", help="a walk on a flat floor, whose servos to imitate")
    add("--namespace", help="the robot to read, if that bag holds several")


def run(arguments: argparse.Namespace) -> int:
    """Exit with 0 whenever the search ran, whether or not it found better values."""
    budget = _budget(arguments)
    check_run_count(arguments.check_runs)
    task = _task(arguments)
    output = Output(arguments.output, arguments.robot)
    with chosen_workers(arguments.workers, arguments.scheduler) as workers:
        if arguments.from_bag is not None:
            task = _in_the_likeness(task, arguments)
        terms = task.terms() | {"path to the robot": output.extends}
        with open_study(output.study, terms) as study:
            try:
                leaders = _search(Search(task, study), workers, budget)
                values = _judge(task, leaders, arguments.check_runs, workers, output)
            except KeyboardInterrupt:
                print(f"Stopped. The same command goes on from {output.study}.", file=sys.stderr)
                raise
            _write(output, values, task)
    return 0


def _budget(arguments: argparse.Namespace) -> Budget:
    if arguments.minutes is None:
        return Budget(trials=_TRIALS if arguments.trials is None else arguments.trials)
    if arguments.minutes == inf:
        raise OptionError("minutes inf is not finite; give a number")
    return Budget(minutes=arguments.minutes)


def _task(arguments: argparse.Namespace) -> Task:
    if arguments.from_bag is not None and arguments.wear != "typical":
        raise OptionError("--from-bag says how worn the robot is; leave out --wear")
    if arguments.from_bag is None and arguments.namespace is not None:
        raise OptionError("--namespace picks a robot in a bag; add --from-bag, or leave it out")
    robot = load_robot(arguments.robot)
    spec = TrialSpec(
        robot,
        Settings(arguments.gait, arguments.posture, arguments.stance),
        sensors=sensor_set(arguments.sensors, robot),
        **{name: getattr(arguments, name) for name in ("speed", "duration", "payload", "wear")},
    )
    population = Population(spec, tuple(arguments.terrain or ["flat"]), seed=arguments.seed)
    task = Task(population, Scoring(arguments.speed_weight), arguments.runs)
    task.check()
    return task


def _in_the_likeness(task: Task, arguments: argparse.Namespace) -> Task:
    # Imported here so that only --from-bag needs the extra for bags.
    from hexapod_control.cli.terminal import progress_bar
    from hexapod_control.tuner.likeness import measure_likeness

    with progress_bar(arguments.from_bag) as on_progress:
        like = measure_likeness(
            arguments.from_bag, task.robot, arguments.payload, arguments.namespace, on_progress
        )
    print(
        f"Beside the simulator's usual servos, those in the bag have {like.stiffness:.2f} times the"
        f" stiffness, {like.friction:.2f} times the friction and {like.power:.2f} times the power."
    )
    return replace(task, population=replace(task.population, likeness=like))


def _search(search: Search, workers: Workers, budget: Budget) -> list[Values]:
    timed, start = isfinite(budget.minutes), search.progress
    if start.trials:
        print(f"Going on after {start.trials} candidates.", file=sys.stderr)
    total = round(60 * budget.minutes) if timed else budget.trials
    form = "Search {percentage:3.0f}%|{bar}| {elapsed}<{remaining}{postfix}"
    done = min(round(start.seconds) if timed else start.trials, total)
    with tqdm(total=total, initial=done, bar_format=form, mininterval=_pause(), miniters=0) as bar:
        for now in search.run(workers, budget):
            costs = f", cost {now.own_cost:.3f} to {now.best_cost:.3f}" * isfinite(now.own_cost)
            bar.set_postfix_str(f"{now.trials} tried, {now.pruned} pruned{costs}", refresh=False)
            bar.update(min(round(now.seconds) if timed else now.trials, total) - bar.n)
    end = search.progress
    print(
        f"Tried {end.trials} candidates in {end.walks} walks and {end.seconds / 60:.1f} minutes;"
        f" {end.pruned} were pruned."
    )
    return search.leaders()


def _judge(
    task: Task, leaders: list[Values], runs: int, workers: Workers, output: Output
) -> Values:
    """The values to write; none if the robot's own are to stay."""
    if not leaders:
        print("None was better than the robot's own values.")
        return {}
    comparison = compare(task, choose(task, leaders, workers, _watch), runs, workers, _watch)
    print("\n".join(describe_comparison(comparison)))
    if not comparison.is_better:
        return {}
    robot = output.robot() or task.robot
    drops = check_drops(task, robot, comparison.values, runs, workers, _watch)
    for line in describe_drops(drops):
        print(line)
    return {} if any(check.is_worse for check in drops) else comparison.values


def _write(output: Output, values: Values, task: Task) -> None:
    if values:
        output.write(values)
        print("\n".join((f"Wrote {output.path}:", *describe_values(values, task.space))))
    elif output.path.exists():
        print(f"{output.path} stays as the last run left it.")
    else:
        output.write({})
        print(f"Wrote {output.path}, which keeps the old values.")


def _watch(walks: Iterable[Walk], label: str, total: int) -> Iterable[Walk]:
    return tqdm(walks, label, total, unit="walk", mininterval=_pause())


def _pause() -> float:
    return 0.1 if sys.stderr.isatty() else 10.0  # a log keeps every redraw
