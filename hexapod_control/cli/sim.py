"""`hexapod sim`: the same graph on a simulated robot."""

import argparse
from importlib.util import find_spec

from hexapod_control.cli.graph_options import add_graph_options, graph_options_from
from hexapod_control.control.loading import load_robot
from hexapod_control.control.settings import sensor_set
from hexapod_control.errors import OptionError
from hexapod_control.nodes.graph.options import DEFAULT_ROBOT, GraphOptions
from hexapod_control.nodes.processes.supervisor import run_graph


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
    if arguments.demo and find_spec("rclpy") is None:
        return _demo_without_ros(options)
    return run_graph(options, "sim", arguments.ros_args, arguments.demo)


def _demo_without_ros(options: GraphOptions) -> int:
    # Here, so that a process that only supervises is spared the memory of MuJoCo.
    from hexapod_control.sim.demo.lockstep import run_demo
    from hexapod_control.sim.trial import TrialSpec

    if options.viewer or options.record:
        raise OptionError(
            "--viewer and --record need ROS 2, which is not installed;"
            " `hexapod trial` has --video and --record without it"
        )
    robot = load_robot(options.robot or DEFAULT_ROBOT)
    sensors = sensor_set(options.sensors, robot)
    spec = TrialSpec(
        robot, options.settings, options.terrain, sensors, seed=options.seed, wear=options.wear
    )
    print(
        "ROS 2 is not installed, so the demo runs in lockstep: the same drivers and controller,"
        " without nodes.\nFor the graph, source the setup.bash of ROS 2 from apt;"
        " see docs/raspberry-pi.md.",
        flush=True,
    )
    if options.web_port is not None:
        print("The cockpit is a node too, so it is left out.", flush=True)
    print(run_demo(spec))
    return 0
