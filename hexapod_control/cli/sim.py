"""`hexapod sim`: the same graph on a simulated robot."""

import argparse

from hexapod_control.cli.graph_options import add_graph_options, graph_options_from
from hexapod_control.errors import OptionError
from hexapod_control.nodes.graph.supervisor import run_graph


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the command's options."""
    parser.add_argument(
        "--demo", action="store_true", help="stand, walk forward, sideways and round, sit and exit"
    )
    add_graph_options(parser, "sim")


def run(arguments: argparse.Namespace) -> int:
    """Run until Ctrl-C, the end of the demo or the closing of the viewer."""
    options = graph_options_from(arguments, "sim")
    if arguments.demo and options.part != "all":
        raise OptionError("--demo needs the whole graph; leave out --part")
    return run_graph(options, "sim", arguments.ros_args, arguments.network, arguments.demo)
