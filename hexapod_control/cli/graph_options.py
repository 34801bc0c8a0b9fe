"""What `hexapod run` and `hexapod sim` share."""

import argparse

from hexapod_control.cli.options import add_options
from hexapod_control.nodes.graph.options import GraphOptions, options_of


def add_graph_options(parser: argparse.ArgumentParser, kind: str) -> None:
    """Add the options of the graph `robot` or `sim`."""
    add_options(parser, (option.name for option in options_of(kind) if option.name != "record"))
    parser.add_argument(
        "--record",
        nargs="+",
        metavar=("DIR", "TOPIC"),
        help="a new folder to write a rosbag2 into, and any further topics for it, such as /scan",
    )
    parser.set_defaults(**{option.name: None for option in options_of(kind)})  # not given
    parser.add_argument(
        "--ros-args",
        nargs=argparse.REMAINDER,
        default=[],
        help="pass everything after this to each node, such as -p height_stiffness:=800.0",
    )


def graph_options_from(arguments: argparse.Namespace, kind: str) -> GraphOptions:
    """The options that `add_graph_options` parsed."""
    values = {option.name: getattr(arguments, option.name) for option in options_of(kind)}
    if arguments.record:
        values["record"], *topics = arguments.record
        values["record_topics"] = ",".join(filter(None, (*topics, values["record_topics"]))) or None
    given = {name: value for name, value in values.items() if value is not None}
    return GraphOptions(**given, given=frozenset(given))
