"""The one description of the graph, which `hexapod` and the launch files both start.

It needs no ROS, so that a wrong option is refused before anything runs.
"""

import importlib.util
import json
import os
import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from hexapod_control.analysis.rosbag.folder import require_new
from hexapod_control.control.settings import has_imu, with_sensors
from hexapod_control.devices.operator.gamepad_layouts import DEFAULT_LAYOUT, layout_named
from hexapod_control.errors import MissingExtraError, OptionError
from hexapod_control.kinematics.urdf import robot_urdf
from hexapod_control.nodes.graph.log_files import logging_arguments
from hexapod_control.nodes.graph.names import CHAIN, ESSENTIAL
from hexapod_control.nodes.graph.options import OPTIONS, PARTS, GraphOptions
from hexapod_control.nodes.graph.parameter_file import overruled
from hexapod_control.nodes.graph.sources import SOURCES
from hexapod_control.robot.model import Robot
from hexapod_control.tasks.sequences import load_sequences

# The disk, the physics, a browser and images must never hold the tick up, even with `one_process`.
_ALWAYS_APART = ("recorder", "simulator", "cockpit", "sight")
# The watchdog must outlive whatever befalls another node. The player stands in for that node.
_PACEMAKERS = ("servos", "player")
_EXTRAS = {
    "simulator": ("mujoco", "sim"),
    "recorder": ("mcap", "bags"),
    "cockpit": ("tornado", "web"),
}
_NAMESPACE = re.compile(r"([A-Za-z_]\w*(/[A-Za-z_]\w*)*)?", re.ASCII)
_NOT_PARAMETERS = (
    "part",
    "one_process",
    "process_per_node",
    "namespace",
    "params_file",
    "joy",
    "web",
    "robot_state_publisher",
)
_START_PATIENCE = 15.0  # s; all the processes import at once
# `game_controller_node` repeats its state only after a whole period without any event, and takes
# a tremor inside its dead zone for an event that needs no message. Without a dead zone every tremor
# is published, and coalescing keeps that to 50 Hz.
_KEEP_PUBLISHING = {"deadzone": 0.0, "autorepeat_rate": 50.0, "coalesce_interval_ms": 20}


@dataclass(frozen=True)
class Process:
    """Some of our nodes. When an `essential` process ends, so does the graph."""

    nodes: tuple[str, ...]

    @property
    def essential(self) -> bool:
        return any(node in ESSENTIAL for node in self.nodes)

    @property
    def has_servos(self) -> bool:
        return "servos" in self.nodes

    @property
    def name(self) -> str:
        """What a message calls it."""
        return self.nodes[0] if len(self.nodes) == 1 else f"the process of {', '.join(self.nodes)}"

    @property
    def executable(self) -> str:
        """What `ros2 run` knows it by."""
        return self.nodes[0] if len(self.nodes) == 1 else "nodes"


@dataclass(frozen=True)
class Companion:
    """A node of another package, which is started where it is installed."""

    package: str
    executable: Path
    arguments: list[str]


@dataclass(frozen=True)
class Graph:
    """What to start. `arguments` follow `--ros-args` for each of our processes."""

    processes: list[Process]
    arguments: list[str]
    companions: list[Companion]


def describe(kind: str, options: GraphOptions, scratch: Path, more: Sequence[str] = ()) -> Graph:
    """The graph `robot`, `sim` or `replay`, with `more` nodes that the first tick does not await.

    `scratch` must last as long as it runs.
    """
    _check(options)
    source = SOURCES[kind](options, scratch)
    options, sensors = source.options, source.sensors
    options.settings.check(
        with_sensors(source.robot, sensors), has_imu(sensors), "force" in sensors
    )
    nodes = [*source.nodes] if options.part != "controllers" else []
    # Beside the drivers, so that no image has to cross the network.
    nodes += ["sight"] if nodes and source.robot.sight and kind != "replay" else []
    if options.part != "drivers":
        nodes += [*CHAIN] if kind == "replay" else [*CHAIN, "teleop"]
    nodes += ["recorder"] if options.record else []
    nodes += ["cockpit"] if options.web_port is not None else []
    for module, extra in [("rclpy", "ros"), *(_EXTRAS[node] for node in nodes if node in _EXTRAS)]:
        if importlib.util.find_spec(module) is None:
            raise MissingExtraError(module, extra)

    awaited = {*CHAIN, *nodes} - {"servos", "player"}
    options = replace(options, sensors=",".join(sorted(sensors)) or "none")
    chosen = {
        name: getattr(options, name)
        for name, option in OPTIONS.items()
        if name not in _NOT_PARAMETERS
        and (name in options.given or getattr(options, name) != option.default)
    }
    chosen |= {"web_port": options.web_port} if options.web_port else {}
    parameters = {"awaits": ",".join(sorted(awaited)), "start_patience": _START_PATIENCE}
    arguments = _arguments(options, chosen | parameters | source.parameters)
    if options.params_file:
        file = overruled(Path(options.params_file), chosen, scratch)
        arguments = ["--params-file", str(file), *arguments]
    companions = _companions(source.robot, options, nodes)
    return Graph(_processes([*nodes, *more], options), arguments, companions)


def _check(options: GraphOptions) -> None:
    if options.part not in PARTS:
        raise OptionError(f"unknown part '{options.part}'; choose one of {', '.join(PARTS)}")
    if options.one_process and options.process_per_node:
        raise OptionError("one process and a process per node cannot both be had; leave one out")
    if not _NAMESPACE.fullmatch(options.namespace.strip("/")):
        raise OptionError(
            f"'{options.namespace}' is not a ROS namespace; use letters, digits and _,"
            " and begin with a letter"
        )
    if options.params_file and not Path(options.params_file).is_file():
        raise OptionError(f"{options.params_file} does not exist; name a ROS 2 parameter file")
    layout_named(options.pad)
    if options.further_topics and not options.record:
        raise OptionError("there is no bag for those topics; give --record DIR (record:=DIR) too")
    load_sequences(options.sequences)
    if options.record:
        with suppress(OSError):  # the recorder has the words for that
            require_new(Path(options.record))


def _processes(nodes: list[str], options: GraphOptions) -> list[Process]:
    """The shared process comes first."""
    alone = _ALWAYS_APART if options.one_process else (*_ALWAYS_APART, *_PACEMAKERS)
    shared = tuple(node for node in nodes if not (options.process_per_node or node in alone))
    apart = [Process((node,)) for node in nodes if node not in shared]
    return [Process(shared), *apart] if shared else apart


def _arguments(options: GraphOptions, parameters: dict[str, Any]) -> list[str]:
    namespace = options.namespace.strip("/")
    arguments = ["-r", f"__ns:=/{namespace}"] if namespace else []
    for name, value in parameters.items():
        # JSON is YAML that keeps `off` and `007` as text.
        arguments += ["-p", f"{name}:={json.dumps(value, ensure_ascii=False)}"]
    return arguments


def _companions(robot: Robot, options: GraphOptions, nodes: list[str]) -> list[Companion]:
    companions = []
    wanted = options.robot_state_publisher and "estimator" in nodes
    if wanted and (path := _installed("robot_state_publisher")):
        parameters = {
            "robot_description": robot_urdf(robot),
            "frame_prefix": f"{options.namespace.strip('/')}/".lstrip("/"),
            "use_sim_time": options.use_sim_time or "player" in nodes,
        }
        arguments = _arguments(options, parameters) + logging_arguments()
        companions.append(Companion("robot_state_publisher", path, arguments))
    mapped = options.pad.lower() == DEFAULT_LAYOUT
    driver = "game_controller_node" if mapped else "joy_node"
    if options.joy and "teleop" in nodes and (path := _installed("joy", driver)):
        arguments = _arguments(options, _KEEP_PUBLISHING if mapped else {}) + logging_arguments()
        companions.append(Companion("joy", path, arguments))
    return companions


def _installed(package: str, executable: str = "") -> Path | None:
    prefixes = filter(None, os.environ.get("AMENT_PREFIX_PATH", "").split(os.pathsep))
    paths = (Path(prefix, "lib", package, executable or package) for prefix in prefixes)
    return next((path for path in paths if path.is_file()), None)
