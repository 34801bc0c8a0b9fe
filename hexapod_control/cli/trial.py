"""`hexapod trial`: walk a simulated robot in lockstep, and judge it by the simulator's truth."""

import argparse
import json
import sys
from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import replace
from functools import partial

from tqdm import tqdm

from hexapod_control.cli.options import add_options, add_robot_option, add_scheduler_option
from hexapod_control.control.controller import Tick
from hexapod_control.control.loading import load_robot
from hexapod_control.control.settings import Settings, sensor_set
from hexapod_control.errors import OptionError
from hexapod_control.sim.courses import TERRAIN_CHOICES
from hexapod_control.sim.summary import describe, summarise
from hexapod_control.sim.trial import Trial, TrialResult, TrialSpec, run_trial
from hexapod_control.sim.workers import open_workers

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
    add("--terrain", default="flat", help=f"{TERRAIN_CHOICES} (default: flat)")
    for name, kind, unit, text in _NUMBERS:
        option = "--" + name.replace("_", "-")
        add(option, type=kind, default=getattr(TrialSpec, name), metavar=unit, help=text)
    add("--runs", type=int, default=1, metavar="N", help="run N seeds in a row, on all cores")
    add_scheduler_option(parser)
    add("--json", action="store_true", help="print the result as JSON")
    add("--video", metavar="FILE", help="draw the run into an .mp4 or .gif")


def run(arguments: argparse.Namespace) -> int:
    """Exit with 0 whenever the trial ran, whether or not the robot completed it."""
    robot = load_robot(arguments.robot)
    spec = TrialSpec(
        robot,
        Settings(arguments.gait, arguments.posture, arguments.stance, arguments.without_leg),
        arguments.terrain,
        sensor_set(arguments.sensors, robot),
        wear=arguments.wear,
        **{name: getattr(arguments, name) for name, *_ in _NUMBERS},
    )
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
        with open_workers(scheduler=arguments.scheduler) as workers:
            done = workers.in_order([partial(run_trial, spec) for spec in specs])
            results = list(tqdm(done, total=len(specs), unit="run", file=sys.stderr))
    print(json.dumps(summarise(results), indent=2) if arguments.json else describe(results))
    return 0


def _run_one(trial: Trial, video_path: str | None, bag_path: str | None) -> TrialResult:
    watchers: list[Callable[[Tick], None]] = []

    def on_tick(tick: Tick) -> None:
        for watcher in watchers:
            watcher(tick)

    with ExitStack() as stack:
        if video_path:
            from hexapod_control.sim.video import Video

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
