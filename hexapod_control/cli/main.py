"""The entry point: picks a command, and prints a user's error as one line."""

import argparse
import importlib
import io
import os
import sys
from collections.abc import Sequence

from hexapod_control import __version__
from hexapod_control.errors import HexapodError, MissingExtraError

# Each is a module of this package with `add_arguments(parser)` and `run(arguments) -> int`.
_COMMANDS = {
    "sim": "run the ROS 2 graph on a simulated robot",
    "run": "run the ROS 2 graph on real devices",
    "trial": "walk a simulated robot faster than real time, and judge it",
    "tune": "search for a robot's best gait, posture and stance values, in simulation",
    "report": "turn bags into an HTML page of findings and plots",
    "replay": "run the controller again on a bag's inputs",
    "doctor": "check the ports, servos and sensors",
    "calibrate": "measure joint offsets, IMU mounting and force zeros",
    "urdf": "print a robot's URDF",
    "robot": "check a robot file, print it in full, or import a URDF",
}
_EXTRAS = {
    "ros": ("rclpy", "sensor_msgs", "geometry_msgs", "std_msgs", "std_srvs", "rcl_interfaces"),
    "sim": ("mujoco", "imageio", "imageio_ffmpeg", "PIL"),
    "bags": ("rosbags", "mcap", "zstandard", "plotly"),
    "tune": ("optuna", "sqlalchemy"),
    "cluster": ("dask", "distributed"),
}


def main(argv: Sequence[str] | None = None) -> int:
    """Run the `hexapod` command and return its exit status."""
    # No matrix here is large. As numpy loads, OpenBLAS would start a busy thread for each core.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # an ASCII terminal has no °
    try:
        status = _dispatch(list(sys.argv[1:] if argv is None else argv))
        sys.stdout.flush()
        return status
    except BrokenPipeError:
        # A reader such as `head` has had enough. Python would flush again at exit, and complain.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except ModuleNotFoundError as error:
        module = (error.name or "").partition(".")[0]
        extra = next((name for name, modules in _EXTRAS.items() if module in modules), None)
        if extra is None:
            raise
        return _fail(MissingExtraError(module, extra))
    except HexapodError as error:
        return _fail(error)
    except KeyboardInterrupt:
        return 130


def _dispatch(argv: list[str]) -> int:
    parser = argparse.ArgumentParser(prog="hexapod", description="Walk a hexapod, real or not.")
    parser.add_argument("--version", action="version", version=__version__)
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for name, summary in _COMMANDS.items():
        subparser = commands.add_parser(name, help=summary, description=summary)
        # Only the chosen command is imported, so each needs only its own extras.
        if argv[:1] == [name]:
            module = importlib.import_module(f"hexapod_control.cli.{name}")
            module.add_arguments(subparser)
            subparser.set_defaults(run=module.run)
    arguments = parser.parse_args(argv)
    return int(arguments.run(arguments))


def _fail(error: HexapodError) -> int:
    print(f"hexapod: {error}", file=sys.stderr)
    return 1
