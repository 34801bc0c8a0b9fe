"""Options that several commands share."""

import argparse

from hexapod_control.control.settings import POSTURE_CHOICES, Settings
from hexapod_control.signals import GAIT_NAMES


def add_robot_option(parser: argparse.ArgumentParser) -> None:
    """Add `--robot`."""
    parser.add_argument(
        "--robot",
        default="phantomx",
        metavar="NAME_OR_FILE",
        help="a built-in robot or a robot file (default: %(default)s)",
    )


def add_controller_options(parser: argparse.ArgumentParser) -> None:
    """Add `--robot`, `--gait`, `--posture`, `--stance` and `--record`."""
    add_robot_option(parser)
    parser.add_argument(
        "--gait", default=Settings.gait, help=f"{', '.join(GAIT_NAMES)} (default: %(default)s)"
    )
    parser.add_argument(
        "--posture",
        default=Settings.posture,
        help=f"{', '.join(POSTURE_CHOICES)} (default: %(default)s, the best the sensors allow)",
    )
    parser.add_argument(
        "--stance", default=Settings.stance, help="normal, rough (default: %(default)s)"
    )
    parser.add_argument("--record", metavar="DIR", help="write a rosbag2 into this new folder")


def settings_from(arguments: argparse.Namespace) -> Settings:
    """The settings that `add_controller_options` parsed."""
    return Settings(arguments.gait, arguments.posture, arguments.stance)
