"""Every choice made when a graph starts.

The options of `hexapod run` and `hexapod sim`, the launch arguments and the nodes' start-up
parameters are all made from these fields.
"""

import re
from dataclasses import Field, dataclass, field, fields
from typing import Any

from hexapod_control.control.settings import POSTURE_CHOICES, Settings
from hexapod_control.errors import OptionError
from hexapod_control.robot.checks import TOPIC_NAME
from hexapod_control.signals import GAIT_NAMES

DEFAULT_ROBOT = "phantomx"
SIT_LIMIT = 30.0
"""Seconds after which a robot that was told to sit loses its torque anyway."""
LAST_PORT = 65535
PARTS = ("all", "drivers", "controllers")
KIND_NAMES = {bool: "true or false", int: "a whole number", float: "a number", str: "a text"}
_ANY, _LIVE = ("robot", "sim", "replay"), ("robot", "sim")


def _option(default: Any, graphs: tuple[str, ...], description: str, **more: Any) -> Any:
    return field(default=default, metadata={"graphs": graphs, "description": description, **more})


@dataclass(frozen=True)
class GraphOptions:
    """An empty text means that the option is not given."""

    robot: str = _option(
        "",
        _ANY,
        "A built-in robot or a robot file; without it phantomx, or the robot of the bag",
        metavar="NAME_OR_FILE",
    )
    gait: str = _option(
        Settings.gait,
        _LIVE,
        f"The gait: {', '.join(GAIT_NAMES)}, one that a package offers, or module:Class",
    )
    posture: str = _option(
        Settings.posture,
        _LIVE,
        f"Posture control: {', '.join(POSTURE_CHOICES)}; auto is the best that the sensors allow",
    )
    stance: str = _option(Settings.stance, _LIVE, "A stance of the robot file: normal, rough")
    without_leg: str = _option(
        Settings.without_leg,
        _LIVE,
        "Walk without this leg, or without two, such as lm,rm",
        metavar="LEG",
        repeats=True,
    )
    sequences: str = _option("", _LIVE, "A YAML file of named sequences to play", metavar="FILE")
    record: str = _option("", _ANY, "A new folder to write a rosbag2 into", metavar="DIR")
    record_topics: str = _option(
        "", _ANY, "Further topics for the bag, such as /scan,/map", metavar="TOPIC", repeats=True
    )

    servo_port: str = _option("", ("robot",), "The servo bus's serial port", metavar="PORT")
    imu_port: str = _option("", ("robot",), "The IMU's serial port", metavar="PORT")
    force_ports: str = _option(
        "", ("robot",), "The serial ports of the force sensors' DAQs", metavar="LEFT,RIGHT"
    )
    use_sim_time: bool = _option(
        False, ("robot",), "Take the time from /clock; with joints on topics the tick follows it"
    )

    terrain: str = _option(
        "flat", ("sim",), "The ground, such as flat, slope:10, stairs:5, blocks, hills.png:2x1x0.05"
    )
    sensors: str = _option(
        "all", ("sim",), "Some of imu,force,touch,raw_imu; none; or all that the robot file has"
    )
    wear: str = _option("typical", ("sim",), "How worn the robot is: none, typical, heavy")
    seed: int = _option(
        0, ("sim",), "Seed of the start, the wear and the noise", limits=(0, 2**31 - 1)
    )
    viewer: bool = _option(False, ("sim",), "Show the robot in a 3D window")

    bag: str = _option("", ("replay",), "The bag to play")
    rate: float = _option(1.0, ("replay",), "Speed of play; 1 is real time", limits=(0.01, 10.0))

    pad: str = _option("game_controller", _LIVE, "The layout of the axes and buttons on joy")
    web: str = _option(
        "",
        _LIVE,
        "Serve the cockpit, a page to drive from; a launch file takes true or the port",
        metavar="PORT",
        alone="true",
    )
    network: bool = _option(False, _ANY, "Let other machines find the graph and open the cockpit")
    cmd_vel_stamped: bool = _option(False, _LIVE, "Take TwistStamped on cmd_vel, not Twist")
    part: str = _option("all", _LIVE, f"What runs on this machine: {', '.join(PARTS)}")
    one_process: bool = _option(
        False, _ANY, "Save memory: run the servos node, and its watchdog, with the controllers"
    )
    process_per_node: bool = _option(False, _ANY, "Give each node a process of its own")
    namespace: str = _option("", _ANY, "The namespace of the nodes, and prefix of the frames")
    params_file: str = _option("", _ANY, "A ROS 2 parameter file for the nodes", metavar="FILE")
    joy: bool = _option(True, _LIVE, "Start the joy package's driver, where it is installed")
    robot_state_publisher: bool = _option(
        True, _ANY, "Start robot_state_publisher, where it is installed"
    )

    given: frozenset[str] = frozenset()
    """The options that the user named. Even at their default they win over the parameter file."""

    @property
    def settings(self) -> Settings:
        """The controller's share of the options."""
        return Settings(self.gait, self.posture, self.stance, self.without_leg)

    @property
    def further_topics(self) -> list[str]:
        """Those of `record_topics`. Raises `OptionError`."""
        names = list(dict.fromkeys(self.record_topics.replace(",", " ").split()))
        if wrong := [name for name in names if not TOPIC_NAME.fullmatch(name)]:
            raise OptionError(f"{wrong[0]!r} is not a topic's name; use letters, digits, _ and /")
        return names

    @property
    def web_port(self) -> int | None:
        """None without the cockpit, and 0 leaves the choice to it. Raises `OptionError`."""
        text = self.web.lower()
        if text in ("", "false"):
            return None
        if text == "true":
            return 0
        if not (re.fullmatch("[0-9]{1,5}", text) and int(text) <= LAST_PORT):
            raise OptionError(f"web must be a port up to {LAST_PORT}, or true, not '{self.web}'")
        return int(text)


OPTIONS = {option.name: option for option in fields(GraphOptions) if option.metadata}


def options_of(graph: str) -> list["Field[Any]"]:
    """The options that the graph `robot`, `sim` or `replay` takes."""
    return [option for option in OPTIONS.values() if graph in option.metadata["graphs"]]


def parse_option(option: "Field[Any]", text: str) -> Any:
    """A launch argument as its option's type."""
    kind: type = type(option.default)
    try:
        if kind is bool:
            return {"true": True, "1": True, "false": False, "0": False}[text.lower()]
        return kind(text)
    except (KeyError, ValueError):
        raise OptionError(f"{option.name} must be {KIND_NAMES[kind]}, not '{text}'") from None
