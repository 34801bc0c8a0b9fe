"""Where a graph's readings come from: real devices, the simulator or a bag."""

from collections.abc import Callable
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path
from typing import Any

from hexapod_control.control.loading import load_robot
from hexapod_control.control.settings import sensor_set
from hexapod_control.devices.servos.links import require_hardware_driver
from hexapod_control.errors import BagError, MissingExtraError, OptionError
from hexapod_control.nodes.graph.options import DEFAULT_ROBOT, GraphOptions
from hexapod_control.robot.hardware import ForceSpec
from hexapod_control.robot.model import Robot

_SIMULATOR_START = 120.0  # s


@dataclass(frozen=True)
class Source:
    """The nodes that feed the chain, and the options with the robot and the ports filled in."""

    robot: Robot
    options: GraphOptions
    nodes: tuple[str, ...]
    sensors: frozenset[str]
    parameters: dict[str, Any] = field(default_factory=dict)


def _hardware(options: GraphOptions, _: Path) -> Source:
    robot = load_robot(options.robot or DEFAULT_ROBOT)
    require_hardware_driver(robot)
    outside_forces = robot.force is not None and robot.force.driver == "external"
    daqs = robot.force.daqs if robot.force and not outside_forces else ()
    options = replace(
        options,
        servo_port=options.servo_port or robot.servos.port or "",
        imu_port=options.imu_port or (robot.imu and robot.imu.port) or "",
        force_ports=options.force_ports or ",".join(daq.port for daq in daqs if daq.port),
    )
    if not (options.servo_port or robot.servos.on_topics or options.part == "controllers"):
        raise OptionError(
            "no servo port; give --servo-port (servo_port:= to a launch file), or servos.port in"
            " the robot file. `hexapod doctor` finds it"
        )
    has_imu = bool(options.imu_port) or (robot.imu is not None and robot.imu.driver == "external")
    sensors = {"imu"} if has_imu else set()
    sensors |= {"force"} if options.force_ports or outside_forces else set()
    sensors |= {"touch"} if robot.touch else set()
    if options.part == "controllers" and not options.servo_port:
        sensors = set(sensor_set("all", robot))  # the ports are the other machine's business
    return Source(robot, options, _drivers(options), frozenset(sensors))


def _simulation(options: GraphOptions, scratch: Path) -> Source:
    robot = load_robot(options.robot or DEFAULT_ROBOT)
    sensors = sensor_set(options.sensors, robot)
    daqs = (robot.force or ForceSpec()).daqs if "force" in sensors else ()
    options = replace(
        options,
        servo_port="" if robot.servos.on_topics else str(scratch / "servos"),
        imu_port=str(scratch / "imu") if "imu" in sensors else "",
        force_ports=",".join(str(scratch / f"force{index}") for index in range(len(daqs))),
    )
    nodes = "simulator", *_drivers(options)
    return Source(robot, options, nodes, sensors, {"port_wait": _SIMULATOR_START})


def _recording(options: GraphOptions, scratch: Path) -> Source:
    try:
        from hexapod_control.analysis.rosbag.reader import BagReader
    except ModuleNotFoundError as error:
        raise MissingExtraError(str(error.name), "bags") from error
    if not options.bag:
        raise OptionError("no bag; name one with bag:=FOLDER")
    with BagReader(options.bag) as bag:
        setup, topics = bag.setup(), set(bag.topics)
    if missing := sorted({"tick/reading", "tick/sensors", "tick/command"} - topics):
        raise BagError(
            f"{options.bag} lacks {', '.join(missing)}, so it cannot drive the graph;"
            " `hexapod replay` without --publish can approximate it"
        )
    if setup:
        # Each tick names its gait, so a gait that the user gives is only there to be loaded.
        named: dict[str, Any] = {"gait": options.gait} if "gait" in options.given else {}
        options = replace(options, **asdict(setup.settings) | named)
        if not options.robot:
            options = replace(options, robot=str(scratch / "recorded.yaml"))
            Path(options.robot).write_text(setup.robot_file, encoding="utf-8")
    robot = load_robot(options.robot or DEFAULT_ROBOT)
    parameters = {"replay": True, "use_sim_time": True}
    sensors = sensor_set("all", robot) | {"imu", "force"}
    return Source(robot, options, ("player",), sensors, parameters)


def _drivers(options: GraphOptions) -> tuple[str, ...]:
    sensors = ("imu", options.imu_port), ("optoforce", options.force_ports)
    return "servos", *(node for node, port in sensors if port)


SOURCES: dict[str, Callable[[GraphOptions, Path], Source]] = {
    "robot": _hardware,
    "sim": _simulation,
    "replay": _recording,
}
