"""`hexapod replay`: the controller again on a bag's inputs."""

import argparse
import dataclasses
import json
from collections.abc import Iterator

from hexapod_control.analysis.replay import TOLERANCE, Replay, replay_bag
from hexapod_control.cli.options import add_set_option, chosen_changes
from hexapod_control.cli.report import add_bag_options, chosen_topics
from hexapod_control.cli.terminal import printable, progress_bar
from hexapod_control.errors import OptionError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the command's options."""
    parser.add_argument("bag", metavar="BAG", help="a rosbag2 folder, or one of its files")
    add_bag_options(parser)
    add_set_option(parser)
    parser.add_argument(
        "--gait",
        action="append",
        default=[],
        help="let a gait from outside be imported, which the run walked with; may be repeated",
    )
    parser.add_argument("--json", action="store_true", help="print the comparison as JSON")
    parser.add_argument(
        "--publish",
        action="store_true",
        help="play the bag into the ROS 2 graph instead, on simulated time and without servos",
    )
    parser.add_argument(
        "--rate", type=float, default=1.0, help="speed of --publish (default: %(default)s)"
    )


def run(arguments: argparse.Namespace) -> int:
    """Replay, and print the comparison. A difference is a result, not a failure."""
    if arguments.publish:
        return _publish(arguments)
    if arguments.rate != 1.0:
        raise OptionError("--rate is the speed of --publish; add that, or leave out --rate")
    bag, changes, topics = arguments.bag, chosen_changes(arguments), chosen_topics(arguments)
    with progress_bar(bag) as on_progress:
        result = replay_bag(
            bag, arguments.robot, changes, arguments.namespace, on_progress, topics, arguments.gait
        )
    if arguments.json:
        print(json.dumps(dataclasses.asdict(result), indent=2))
    else:
        print("\n".join(map(printable, _describe(result))))
    return 0


def _publish(arguments: argparse.Namespace) -> int:
    if arguments.set or arguments.json or arguments.namespace or arguments.topic:
        raise OptionError(
            "--publish takes no --set, --json, --namespace or --topic;"
            " put changes in a file for --robot"
        )
    # Imported here so that a plain replay needs no ROS.
    from hexapod_control.nodes.graph.options import GraphOptions
    from hexapod_control.nodes.processes.supervisor import run_graph

    options = GraphOptions(bag=arguments.bag, rate=arguments.rate, robot=arguments.robot or "")
    if len(arguments.gait) > 1:
        raise OptionError("--publish loads only one outside gait; replay this bag without it")
    if arguments.gait:
        options = dataclasses.replace(options, gait=arguments.gait[0], given=frozenset({"gait"}))
    return run_graph(options)


def _describe(result: Replay) -> Iterator[str]:
    manner = " approximately" if result.approximate else ""
    yield f"Replayed {result.ticks} ticks{manner}."
    first, worst = result.first_command_difference, result.worst_command_difference
    if first and worst:
        yield (
            f"Commands first differ at {first.time_s:.2f} s: {first.name} was"
            f" {first.recorded:.6f} rad and is now {first.replayed:.6f} rad."
        )
        yield (
            f"They differ in {result.differing_commands} ticks, most at {worst.time_s:.2f} s:"
            f" {worst.name} by {result.max_command_error_rad:.3g} rad."
        )
    else:
        yield (
            f"Every command matches to {TOLERANCE:g} rad (largest error"
            f" {result.max_command_error_rad:.3g} rad)."
        )
    if contact := result.first_contact_difference:
        was, now = ("on the ground", "in the air")[:: 1 if contact.recorded else -1]
        yield (
            f"Contact decisions first differ at {contact.time_s:.2f} s: {contact.name} was {was}"
            f" and is now {now}. They differ in {result.differing_contacts} ticks."
        )
    elif result.differing_contacts == 0:
        yield "Every contact decision matches."
    for note in result.notes:
        yield f"Note: {note}."
