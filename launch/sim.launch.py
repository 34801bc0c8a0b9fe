"""The graph on a simulated robot. `--show-args` lists the arguments."""

from hexapod_control.nodes.graph.launching import launch_description


def generate_launch_description():
    return launch_description("sim")
