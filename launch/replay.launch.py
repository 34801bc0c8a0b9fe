"""The graph on a bag, on simulated time and without servos. `--show-args` lists the arguments."""

from hexapod_control.nodes.graph.launching import launch_description


def generate_launch_description():
    return launch_description("replay")
