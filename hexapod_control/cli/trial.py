"""`hexapod trial`: walk a simulated robot in lockstep, and judge it by the simulator's truth."""

import argparse
import json
import sys
from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import fields, replace
from functools import partial

from tqdm import tqdm

from hexapod_control.cli.options import (
    add_options,
    add_robot_option,
    add_scheduler_option,
    add_set_option,
    chosen_changes,
)
from hexapod_control.cli.workers import chosen_workers
from hexapod_control.control.controller import Tick
from hexapod_control.control.loading import load_robot
from hexapod_control.control.settings import Settings, sensor_set, with_changes
from hexapod_control.errors import OptionError
from hexapod_control.sim.courses.files import names_a_file
from hexapod_control.sim.courses.named import TERRAIN_CHOICES
from hexapod_control.sim.trial import Trial, TrialResult, TrialSpec, run_trial
from hexapod_control.sim.trials.spec import CUSTOM
from hexapod_control.sim.trials.summary import describe, summarise

_SETTINGS = [field.name for field in fields(Settings)]
_NUMBERS = (
    ("speed", float, "M_S", "forward command (default: 0.1, or 0 on rocks and boards)"),
    ("sideways", float, "M_S", "command to the left"),
    ("turn", float, "RAD_S", "counter-clockwise command"),
    ("duration", float, "S", "time to walk for (default: to the finish line, or 10 on the flat)"),
    ("seed", int, "N", "picks the start, the wear and the noise (default: 0)"),
    ("payload", float, "KG", "mass on the body that the robot file does not mention"),
    ("friction_scale", float, "X", "multiplies the servos' dry friction"),
    ("stiffness_scale", float, "X", "multiplies the servos' stiffness"),
    ("armature_scale", float, "X", "multiplies the servos' inertia"),
    ("extra_delay_ticks", int, "N", "further delay between the controller and the servos"),
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the command's options."""
    add_robot_option(parser)
    add_options(parser, ("gait", "posture", "stance", "without_leg", "sensors", "wear", "record"))
    add = parser.add_argument
    add("--terrain", help=f"{TERRAIN_CHOICES} (default: flat)")
    for name, kind, unit, text in _NUMBERS:
        option = "--" + name.replace("_", "-")
        add(option, type=kind, default=getattr(TrialSpec, name), metavar=unit, help=text)
    add_set_option(parser)
    add(
        "--commands",
        metavar="BAG",
        help="drive as this run was driven; it gives the robot, settings, sensors and terrain too",
    )
    add("--namespace", help="the robot whose commands to take, if that bag holds several")
    parser.set_defaults(robot=None, sensors=None, **dict.fromkeys(_SETTINGS))  # not given
    add("--runs", type=int, default=1, metavar="N", help="run N seeds in a row, on all cores")
    add_scheduler_option(parser)
    add("--json", action="store_true", help="print the result as JSON")
    add("--video", metavar="FILE", help="draw the run into an .mp4 or .gif")


def run(arguments: argparse.Namespace) -> int:
    """Exit with 0 whenever the trial ran, whether or not the robot completed it."""
    spec = _spec_of(arguments)
    if not 1 <= arguments.runs <= 100_000:
        raise OptionError(f"runs {arguments.runs} is out of range; give 1 to 100000")
    if arguments.runs > 1 and (arguments.video or arguments.record):
        raise OptionError("--video and --record take one run; choose it with --seed, not --runs")
    on_a_cluster = arguments.scheduler is not None
    if on_a_cluster and (arguments.video or arguments.record):
        raise OptionError("--video and --record run on this machine; leave out --scheduler")
    trial = Trial(spec)
    if arguments.runs == 1 and not on_a_cluster:
        results = [_run_one(trial, arguments.video, arguments.record)]
    else:
        specs = [replace(spec, seed=spec.seed + run) for run in range(arguments.runs)]
        with chosen_workers(None, arguments.scheduler) as workers:
            done = workers.in_order([partial(run_trial, spec) for spec in specs])
            results = list(tqdm(done, total=len(specs), unit="run", file=sys.stderr))
    print(json.dumps(summarise(results), indent=2) if arguments.json else describe(results))
    return 0


def _spec_of(arguments: argparse.Namespace) -> TrialSpec:
    given = {name: getattr(arguments, name) for name in _SETTINGS}
    changes = {name: value for name, value in given.items() if value is not None}
    changes |= chosen_changes(arguments)
    if arguments.commands is not None:
        usual = _as_recorded(arguments, changes.get("gait"))
    elif arguments.namespace:
        raise OptionError("--namespace picks a robot in the bag of --commands; add that option")
    else:
        usual = TrialSpec(load_robot() if arguments.robot is None else load_robot(arguments.robot))
    robot, settings = with_changes(usual.robot, usual.settings, changes)
    return TrialSpec(
        robot,
        settings,
        usual.terrain if arguments.terrain is None else arguments.terrain,
        usual.sensors if arguments.sensors is None else sensor_set(arguments.sensors, robot),
        wear=arguments.wear,
        commands=usual.commands,
        **{name: getattr(arguments, name) for name, *_ in _NUMBERS},
    )


def _as_recorded(arguments: argparse.Namespace, gait: str | None) -> TrialSpec:
    from hexapod_control.analysis.replay.driving import read_driving

    robot = None if arguments.robot is None else load_robot(arguments.robot)
    run = read_driving(arguments.commands, robot, gait, arguments.namespace)
    terrain = run.terrain or "flat"
    if arguments.terrain is None and (terrain == CUSTOM or names_a_file(terrain)):
        raise OptionError(f"the run was on the user's own ground, {terrain!a}; give --terrain")
    return TrialSpec(run.robot, run.settings, terrain, run.sensors, commands=run.commands)


def _run_one(trial: Trial, video_path: str | None, bag_path: str | None) -> TrialResult:
    watchers: list[Callable[[Tick], None]] = []

    def on_tick(tick: Tick) -> None:
        for watcher in watchers:
            watcher(tick)

    with ExitStack() as stack:
        if video_path:
            from hexapod_control.sim.views.video import Video

            video = stack.enter_context(Video(video_path, trial.world))
            watchers.append(lambda _: video.add())
        if not bag_path:
            return trial.run(on_tick)
        from hexapod_control.cli.trial_bag import TrialBag

        bag = TrialBag(trial, bag_path)
        stack.callback(bag.close)
        watchers.append(bag.add)
        result = trial.run(on_tick)
        bag.conclude(result)
        return result
