"""The port options of the commands that look for the robot's devices themselves."""

import argparse
import importlib.util
from collections.abc import Mapping, Sequence

from hexapod_control.devices.usb import usb_ports
from hexapod_control.errors import MissingExtraError
from hexapod_control.robot.model import Robot
from hexapod_control.sight.frames import Frame
from hexapod_control.workshop.ports import Wiring, complete


def add_wiring_options(parser: argparse.ArgumentParser) -> None:
    """Add `--servo-port`, `--imu-port` and `--force-ports`."""
    found = "default: from the robot file, or found by its USB ID"
    parser.add_argument("--servo-port", metavar="PORT", help=found)
    parser.add_argument("--imu-port", metavar="PORT", help=found)
    parser.add_argument("--force-ports", metavar="LEFT,RIGHT", default="", help=found)


def wiring_from(arguments: argparse.Namespace, robot: Robot) -> Wiring:
    """The ports that were given, and the rest as far as they can be found."""
    forces = tuple(path.strip() for path in arguments.force_ports.split(",") if path.strip())
    return complete(Wiring(arguments.servo_port, arguments.imu_port, forces), robot, usb_ports())


def look(robot: Robot, seconds: float) -> Mapping[str, Sequence[Frame] | str]:
    """Look through the range sensors, whose drivers are ROS 2 nodes."""
    if importlib.util.find_spec("rclpy") is None:
        return dict.fromkeys(robot.sight, str(MissingExtraError("rclpy", "ros")))
    from hexapod_control.nodes import looking

    return looking.look(robot, seconds)
