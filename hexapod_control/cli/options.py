"""Options that several commands share."""

import argparse
from collections.abc import Iterable
from typing import Any

from hexapod_control.errors import OptionError
from hexapod_control.nodes.graph.options import DEFAULT_ROBOT, OPTIONS


class _Joining(argparse.Action):
    """An option that is given twice counts as one list."""

    def __call__(self, parser: Any, given: Any, value: Any, flag: str | None = None) -> None:
        setattr(given, self.dest, ",".join(filter(None, (getattr(given, self.dest), value))))


def add_robot_option(parser: argparse.ArgumentParser) -> None:
    """Add `--robot`."""
    parser.add_argument(
        "--robot",
        default=DEFAULT_ROBOT,
        metavar="NAME_OR_FILE",
        help=f"a built-in robot or a robot file (default: {DEFAULT_ROBOT})",
    )


def add_scheduler_option(parser: argparse.ArgumentParser) -> None:
    """Add `--scheduler`."""
    parser.add_argument(
        "--scheduler", metavar="ADDRESS", help="hand the trials to the Dask cluster at this address"
    )


def add_set_option(parser: argparse.ArgumentParser) -> None:
    """Add `--set`."""
    parser.add_argument(
        "--set",
        action="append",
        default=[],
        metavar="KEY=VALUE",
        help="change a key of the robot file (gait.stroke=0.1), or gait, posture or stance;"
        " may be repeated",
    )


def chosen_changes(arguments: argparse.Namespace) -> dict[str, str]:
    """What `--set` chose."""
    changes = {}
    for text in arguments.set:
        key, equals, value = (part.strip() for part in text.partition("="))
        if not (key and equals and value):
            raise OptionError(f"--set {text} is not KEY=VALUE; write it like --set gait.stroke=0.1")
        changes[key] = value
    return changes


def add_options(parser: argparse.ArgumentParser, names: Iterable[str]) -> None:
    """Add these fields of `GraphOptions`."""
    for option in (OPTIONS[name] for name in names):
        flag, words = f"--{option.name.replace('_', '-')}", option.metadata["description"]
        words = words[0].lower() + words[1:]
        if option.default is True:
            parser.add_argument(
                f"--no-{flag[2:]}", dest=option.name, action="store_false", help=f"do not {words}"
            )
        elif option.default is False:
            parser.add_argument(flag, action="store_true", help=words)
        else:
            parser.add_argument(
                flag,
                action=_Joining if "repeats" in option.metadata else "store",
                type=type(option.default),
                default=option.default,
                nargs="?" if "alone" in option.metadata else None,
                const=option.metadata.get("alone"),
                metavar=option.metadata.get("metavar"),
                help=words if option.default == "" else f"{words} (default: {option.default})",
            )
