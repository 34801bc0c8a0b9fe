"""`hexapod doctor`: check the ports, servos and sensors."""

import argparse

from hexapod_control.cli.options import add_robot_option
from hexapod_control.cli.wiring import add_wiring_options, look, wiring_from
from hexapod_control.control.loading import load_robot
from hexapod_control.devices.port import SerialPort
from hexapod_control.devices.servos.links import make_link, require_hardware_driver
from hexapod_control.devices.usb import usb_ports
from hexapod_control.resources import share_directory
from hexapod_control.robot.model import Robot
from hexapod_control.status import Level
from hexapod_control.workshop.doctor import Doctor
from hexapod_control.workshop.findings import Finding
from hexapod_control.workshop.joint_check import check_joints
from hexapod_control.workshop.person import Terminal
from hexapod_control.workshop.ports import describe
from hexapod_control.workshop.renumber import set_baud, set_id
from hexapod_control.workshop.sight import examine_sight
from hexapod_control.workshop.survey import dialect_of


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the command's options."""
    add_robot_option(parser)
    add_wiring_options(parser)
    action = parser.add_mutually_exclusive_group()
    action.add_argument(
        "--all-rates", action="store_true", help="scan every baud rate even if no servo is missing"
    )
    action.add_argument(
        "--check-joints",
        action="store_true",
        help="with the robot on a stand, MOVE one joint at a time to confirm IDs and directions",
    )
    action.add_argument(
        "--set-id", nargs=2, type=int, metavar=("OLD", "NEW"), help="change a servo's ID"
    )
    action.add_argument(
        "--set-baud",
        type=_id_or_all,
        metavar="ID",
        help="bring a servo, or `all` of the robot's, to the robot file's baud rate",
    )
    action.add_argument("--udev", action="store_true", help="print udev rules for the devices")


def run(arguments: argparse.Namespace) -> int:
    """Exit with 1 if anything found would keep the robot from walking."""
    if arguments.udev:
        print((share_directory() / "udev" / "99-hexapod.rules").read_text(), end="")
        return 0
    robot = load_robot(arguments.robot)
    require_hardware_driver(robot)
    wiring = wiring_from(arguments, robot)
    if arguments.set_id or arguments.set_baud is not None:
        _renumber(arguments, robot, wiring.servo_port())
        return 0
    if arguments.check_joints:
        return _conclude(
            check_joints(make_link(robot, wiring.servo_port(), SerialPort), Terminal())
        )
    ports = [
        f"  {port.path}: {describe(port)} {port.serial_number}" for port in sorted(usb_ports())
    ]
    print("USB serial ports:", *(ports or ["  none"]), sep="\n")
    findings = Doctor(robot, wiring, SerialPort, Terminal()).examine(arguments.all_rates)
    return _conclude(findings + (examine_sight(robot, look, Terminal()) if robot.sight else []))


def _id_or_all(text: str) -> int | str:
    if text.lower() == "all":
        return "all"
    try:
        return int(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"'{text}' is neither a servo's ID nor `all`") from None


def _renumber(arguments: argparse.Namespace, robot: Robot, path: str) -> None:
    dialect = dialect_of(robot)
    if arguments.set_id:
        old, new = arguments.set_id
        print(set_id(path, robot.servos.baud, SerialPort, old, new, dialect))
        return
    every = [servo.id for servo in robot.servo_specs]
    for servo in every if arguments.set_baud == "all" else [arguments.set_baud]:
        print(set_baud(path, robot.servos.baud, SerialPort, servo, dialect), flush=True)


def _conclude(findings: list[Finding]) -> int:
    print()
    for level, text in sorted(findings, key=lambda finding: -finding[0]):
        print(f"{'error' if level is Level.ERROR else 'warning'}: {text}")
    if not findings:
        print("Nothing is wrong.")
    return int(any(level is Level.ERROR for level, _ in findings))
