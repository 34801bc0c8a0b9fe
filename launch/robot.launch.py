"""The graph on real devices. `--show-args` lists the arguments."""

from hexapod_control.nodes.graph.launching import launch_description


def generate_launch_description():
    return launch_description("robot")
