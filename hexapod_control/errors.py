"""Errors that a user can cure. Each message is one line: the cause, then the cure."""

import shlex
import sys
from pathlib import Path


class HexapodError(Exception):
    """Root of every error that the `hexapod` command prints without a traceback."""


class RobotFileError(HexapodError):
    """A robot file cannot be read, or describes an impossible robot."""


class OptionError(HexapodError):
    """An option or parameter has a value that this robot cannot use."""


class OutputError(OptionError):
    """A file cannot be written, or would replace one that is not ours."""


class DeviceError(HexapodError):
    """A serial device is absent, refuses to open, or answers wrongly."""


class BagError(HexapodError):
    """A bag cannot be written or read."""


class StudyError(HexapodError):
    """The files of a search cannot be written, or belong to another search."""


class WorkerError(HexapodError):
    """The processes or the cluster that should run trials cannot do so."""


class MissingExtraError(HexapodError):
    """An optional dependency is not installed."""

    def __init__(self, module: str, extra: str) -> None:
        cure = f'in the source folder run: pip install ".[{extra}]"'
        if not (Path(__file__).parents[1] / "setup.py").is_file():  # from a wheel or a git URL
            cure = f'run: {shlex.quote(sys.executable)} -m pip install "hexapod_control[{extra}]"'
        if extra == "ros":
            cure = f"source the setup.bash of your ROS 2 or, on x86-64 Linux, {cure}"
        super().__init__(f"{module} is not installed; {cure}")


class MotionError(HexapodError):
    """The robot did not do what a script asked. The message is the robot's reason."""


class RefusedError(MotionError):
    """It cannot or may not do that, and did not begin."""


class BlockedError(MotionError):
    """Something is in the way of the body, or of a foot."""


class NoGroundError(MotionError):
    """It has found a drop, and goes no further."""


class StoppedError(MotionError):
    """A stop, a fault, the pad or another program has ended the motion."""


class TimedOutError(MotionError):
    """It did not get there in time, and has stopped."""
