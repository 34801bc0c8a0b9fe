"""`hexapod urdf`: print a robot's URDF."""

import argparse

from hexapod_control.cli.options import add_robot_option
from hexapod_control.control.loading import load_robot
from hexapod_control.kinematics.urdf import robot_urdf


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the command's options."""
    add_robot_option(parser)


def run(arguments: argparse.Namespace) -> int:
    """Print the URDF."""
    print(robot_urdf(load_robot(arguments.robot)), end="")
    return 0
