"""`hexapod calibrate`: measure joint offsets, and what the sensors need."""

import argparse
import shlex
from pathlib import Path

from hexapod_control.cli.options import add_robot_option
from hexapod_control.cli.wiring import add_wiring_options, look, wiring_from
from hexapod_control.devices.port import SerialPort
from hexapod_control.devices.servos.links import require_hardware_driver
from hexapod_control.workshop.calibration import PARTS, calibrate
from hexapod_control.workshop.overlay import Overlay
from hexapod_control.workshop.person import Terminal


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the command's options."""
    add_robot_option(parser)
    add_wiring_options(parser)
    parser.add_argument(
        "--only", action="append", default=[], choices=PARTS, help="measure just this; repeatable"
    )
    parser.add_argument(
        "--output",
        type=Path,
        metavar="FILE",
        help="the overlay to write or update (default: ROBOT-calibrated.yaml)",
    )


def run(arguments: argparse.Namespace) -> int:
    """Guide the user through the measurements. Only hobby servos are given torque."""
    overlay = Overlay(arguments.robot, arguments.output)
    require_hardware_driver(overlay.robot)
    wiring = wiring_from(arguments, overlay.robot)
    calibrate(overlay, wiring, SerialPort, Terminal(), arguments.only, look)
    if overlay.previous.exists():
        print(f"The earlier calibration is in {overlay.previous}")
    print(f"From now on use --robot {shlex.quote(str(overlay.path))}")
    return 0
