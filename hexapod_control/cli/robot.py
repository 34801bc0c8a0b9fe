"""`hexapod robot`: check a robot file, print it in full, or import another description."""

import argparse
import re
from collections import Counter
from hashlib import sha256
from pathlib import Path

from hexapod_control.control.loading import check_geometry, load_robot
from hexapod_control.errors import OptionError
from hexapod_control.files import checksum, replacing
from hexapod_control.importing.hexapod_ros import import_hexapod_ros
from hexapod_control.importing.safe_xml import MAX_BYTES
from hexapod_control.importing.urdf import import_urdf
from hexapod_control.kinematics.proportions import with_proportions
from hexapod_control.robot.checks import check_models_have_driver
from hexapod_control.robot.loading import (
    built_in_robots,
    read_robot,
    robot_from_yaml,
    robot_to_yaml,
)
from hexapod_control.robot.model import Robot
from hexapod_control.robot.scalars import suggestion
from hexapod_control.robot.servo_models import MODELS, ServoModel, find_model
from hexapod_control.robot.text import read_bytes, yaml_text

_MARKUP = re.compile(rb"[^!-~]*<")  # after any byte-order mark and blanks


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the actions and their arguments."""
    actions = parser.add_subparsers(dest="action", required=True, metavar="ACTION")
    actions.add_parser("list", help="name the built-in robots")
    for name, summary in (
        ("check", "say what is wrong with a robot file, if anything"),
        ("show", "print every value, including those inherited or left at their default"),
    ):
        actions.add_parser(name, help=summary).add_argument("robot", metavar="NAME_OR_FILE")
    convert = actions.add_parser("import", help="convert a URDF, a xacro or a hexapod_ros file")
    convert.add_argument("file", type=Path, metavar="FILE")
    convert.add_argument("macros", nargs="*", metavar="NAME:=VALUE", help="a xacro's arguments")
    convert.add_argument("--servo", metavar="MODEL", help="a URDF's bus servos, such as XL430")
    convert.add_argument("--output", type=Path, metavar="FILE", help="a new file (default: print)")


def run(arguments: argparse.Namespace) -> int:
    """Do the action."""
    if arguments.action == "list":
        for name in built_in_robots():
            print(f"{name}: {_describe(load_robot(name))}")
    elif arguments.action == "check":
        robot = read_robot(arguments.robot, _check_all, with_proportions)
        print(f"{arguments.robot} is valid: {_describe(robot)}")
    elif arguments.action == "show":
        print(robot_to_yaml(load_robot(arguments.robot)), end="")
    else:
        _deliver(*_convert(arguments), arguments.output)
    return 0


def _check_all(robot: Robot) -> None:
    check_geometry(robot)
    check_models_have_driver(robot)


def _convert(arguments: argparse.Namespace) -> tuple[str, list[str]]:
    """The robot file's text, and what was guessed."""
    path, macros = arguments.file, arguments.macros
    if stray := [word for word in macros if not re.match(r"\w+:=", word)]:
        raise OptionError(f"{stray[0]!r} is not NAME:=VALUE; to name the new file, use --output")
    data = read_bytes(path, MAX_BYTES)
    if _MARKUP.match(data) or path.suffix.lower() in (".urdf", ".xacro", ".xml"):
        result = import_urdf(data, path, macros, _servo_model(arguments.servo))
        return result.text, result.guesses
    if macros or arguments.servo:
        raise OptionError(f"{path} is no URDF or xacro, so it takes only --output")
    return import_hexapod_ros(yaml_text(data, str(path)), path), []


def _servo_model(name: str | None) -> ServoModel | None:
    if name is None:
        return None
    if model := find_model(name):
        return model
    choice = suggestion(name.upper(), [model.name for model in MODELS])
    raise OptionError(f"--servo {name} is not a known bus servo; {choice}")


def _deliver(text: str, guesses: list[str], output: Path | None) -> None:
    # The result is given before it is checked, so that a fault in it can be mended there.
    if output is None:
        print(text, end="")
        robot_from_yaml(text, "the converted file", check_geometry)
        return
    data = text.encode()
    with replacing(output, lambda old: checksum(old) == sha256(data).hexdigest()) as draft:
        draft.write_bytes(data)
    print(f"wrote {output}: {_describe(load_robot(output.absolute()))}")
    if guesses:
        print("\n  - ".join(["Guessed:", *guesses]))


def _describe(robot: Robot) -> str:
    sensors = [name for name, spec in (("IMU", robot.imu), ("foot forces", robot.force)) if spec]
    sensors += [f"sight ({spec.kind})" for spec in robot.sight.values()]
    models = Counter(actuator.name for actuator in robot.actuators)
    servos = " and ".join(f"{count} x {name}" for name, count in models.items())
    return (
        f"{robot.mass:.2f} kg, {robot.leg.kind} legs,"
        f" {servos}, {' and '.join(sensors) or 'no sensors'}"
    )
