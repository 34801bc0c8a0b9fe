"""The graph as data, which needs no running ROS."""

import argparse
import os
import re
import subprocess
import sys
from itertools import permutations
from pathlib import Path
from xml.etree import ElementTree

import pytest
import yaml

rclpy = pytest.importorskip("rclpy")

from hexapod_control.cli.graph_options import add_graph_options, graph_options_from
from hexapod_control.errors import OptionError
from hexapod_control.nodes.graph.description import describe
from hexapod_control.nodes.graph.middleware import avoid_shared_memory
from hexapod_control.nodes.graph.names import CHAIN, NODES, nested_namespace
from hexapod_control.nodes.graph.options import OPTIONS, GraphOptions, options_of, parse_option

ROOT = Path(__file__).parents[2]
PORTS = {"servo_port": "/dev/a", "imu_port": "/dev/b", "force_ports": "/dev/c,/dev/d"}


def robot_graph(**options):
    return describe("robot", GraphOptions(**options), Path())


def nodes_of(graph):
    return sorted(node for process in graph.processes for node in process.nodes)


def parameters_of(arguments):
    pairs = (word.split(":=", 1) for word in arguments if ":=" in word)
    return {name: yaml.safe_load(value) for name, value in pairs}


def test_a_sensor_without_a_port_is_absent():
    graph = robot_graph(servo_port="/dev/a")
    assert nodes_of(graph) == sorted(["servos", *CHAIN, "teleop"])
    assert parameters_of(graph.arguments)["sensors"] == "none"


def test_ports_may_come_from_the_robot_file(tmp_path):
    file = tmp_path / "mine.yaml"
    file.write_text("format: 1\nextends: phantomx\nservos: {port: /dev/a}\nimu: {port: /dev/b}\n")
    parameters = parameters_of(robot_graph(robot=str(file), imu_port="/dev/z").arguments)
    assert [parameters[k] for k in ("servo_port", "imu_port", "sensors")] == [
        "/dev/a",
        "/dev/z",
        "imu",
    ]


def test_an_external_imu_counts_without_a_node():
    graph = robot_graph(robot="hantr", servo_port="/dev/a", posture="level")
    assert "imu" not in nodes_of(graph)
    assert parameters_of(graph.arguments)["sensors"] == "imu"


def test_the_two_parts_make_the_whole():
    drivers, controllers = robot_graph(part="drivers", **PORTS), robot_graph(part="controllers")
    assert nodes_of(drivers) == ["imu", "optoforce", "servos"]
    assert sorted(nodes_of(drivers) + nodes_of(controllers)) == nodes_of(robot_graph(**PORTS))
    assert parameters_of(controllers.arguments)["sensors"] == "force,imu"


def test_only_the_watchdog_and_the_heavy_nodes_have_processes_of_their_own():
    pytest.importorskip("mcap")
    pytest.importorskip("tornado")

    def layout(**options):
        graph = robot_graph(robot="phantomx_camera", record="bag", web="true", **PORTS, **options)
        return [process.executable for process in graph.processes]

    assert layout() == ["nodes", "servos", "sight", "recorder", "cockpit"]
    assert layout(one_process=True) == ["nodes", "sight", "recorder", "cockpit"]
    assert set(layout(process_per_node=True)) == set(NODES) - {"player", "simulator"}


def test_the_recorder_is_awaited():
    pytest.importorskip("mcap")
    graph = robot_graph(record="bag", posture="off", **PORTS)
    assert "recorder" in parameters_of(graph.arguments)["awaits"]
    assert parameters_of(graph.arguments)["posture"] == "off"


@pytest.mark.parametrize(
    ("pad", "driver"), [("game_controller", "game_controller_node"), ("ps4", "joy_node")]
)
def test_companions_start_where_installed(pad, driver, tmp_path, monkeypatch):
    monkeypatch.setenv("AMENT_PREFIX_PATH", str(tmp_path))
    assert robot_graph(**PORTS).companions == []
    publisher = "robot_state_publisher"
    for path in ("joy/joy_node", "joy/game_controller_node", f"{publisher}/{publisher}"):
        (tmp_path / "lib" / path).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / "lib" / path).touch()
    first, second = robot_graph(pad=pad, namespace="ant", **PORTS).companions
    parameters = parameters_of(first.arguments)
    assert (parameters["frame_prefix"], parameters["__ns"]) == ("ant/", "/ant")
    assert '<link name="lf_foot"' in parameters["robot_description"]
    assert second.executable.name == driver
    # Its dead zone would let game_controller_node fall silent under a held stick.
    assert parameters_of(second.arguments).get("deadzone") == (0.0 if pad != "ps4" else None)


def test_companions_can_be_left_out(tmp_path, monkeypatch):
    monkeypatch.setenv("AMENT_PREFIX_PATH", str(tmp_path))
    for path in ("joy/game_controller_node", "robot_state_publisher/robot_state_publisher"):
        (tmp_path / "lib" / path).parent.mkdir(parents=True)
        (tmp_path / "lib" / path).touch()
    for left_out, kept in permutations(("joy", "robot_state_publisher")):
        assert [c.package for c in robot_graph(**{left_out: False}, **PORTS).companions] == [kept]


@pytest.mark.parametrize(
    ("pushed", "own", "namespace"),
    [
        ("", "", ""),
        ("", "ant", "ant"),
        ("/farm", "", "farm"),
        ("/farm", "ant", "farm/ant"),
        ("/farm", "/ant", "ant"),
        ("/farm/ant", "ant", "farm/ant"),
        ("/giant", "ant", "giant/ant"),
    ],
)
def test_the_namespace_lies_inside_a_pushed_one(pushed, own, namespace):
    assert nested_namespace(pushed, own) == namespace


@pytest.mark.parametrize(("words", "gait"), [([], "wave"), (["--gait", "tripod"], "tripod")])
def test_only_an_option_that_was_given_wins_over_the_parameter_file(words, gait, tmp_path, domain):
    file = tmp_path / "mine.yaml"
    file.write_text(
        "/**: {ros__parameters: {a: 1e3, b: '7', c: off}}\ngait: {ros__parameters: {gait: wave}}"
    )
    parser = argparse.ArgumentParser()
    add_graph_options(parser, "robot")
    parsed = parser.parse_args(["--servo-port", "x", "--params-file", str(file), *words])
    graph = describe("robot", graph_options_from(parsed, "robot"), tmp_path)
    context = rclpy.Context()
    rclpy.init(args=["--ros-args", *graph.arguments], context=context, domain_id=domain)
    node = rclpy.create_node(
        "gait", context=context, automatically_declare_parameters_from_overrides=True
    )
    values = [parameter.value for parameter in node.get_parameters(["gait", "a", "b", "c"])]
    node.destroy_node()
    context.shutdown()
    assert values == [gait, 1000.0, "7", False]


def test_package_xml_names_every_ros_package_that_is_imported():
    declared = {tag.text for tag in ElementTree.parse(ROOT / "package.xml").iter("exec_depend")}
    sources = "".join(path.read_text() for path in (ROOT / "hexapod_control/nodes").rglob("*.py"))
    imported = set(re.findall(r"(?m)^\s*(?:from|import) (\w+)[\w.]*(?: import|$| as)", sources))
    others = {*sys.stdlib_module_names, "hexapod_control", "hexapod_interfaces"}  # our own
    assert {n for n in imported - others if not {n, f"python3-{n}"} & declared} == set()


def test_launch_arguments_are_typed():
    assert parse_option(OPTIONS["viewer"], "True") is True
    assert parse_option(OPTIONS["rate"], "2") == 2.0
    for option in OPTIONS.values():
        assert parse_option(option, str(option.default).lower()) == option.default
    with pytest.raises(OptionError, match="viewer must be true or false"):
        parse_option(OPTIONS["viewer"], "maybe")
    assert "servo_port" not in {option.name for option in options_of("replay")}


def test_a_users_own_dds_profile_is_left_alone(monkeypatch):
    monkeypatch.setattr(os, "environ", {"FASTDDS_DEFAULT_PROFILES_FILE": "mine.xml"})
    avoid_shared_memory()
    assert os.environ == {"FASTDDS_DEFAULT_PROFILES_FILE": "mine.xml"}


def test_every_node_has_an_executable():
    assert {path.name for path in (ROOT / "scripts").iterdir()} == {*NODES, "nodes", "hexapod"}


def test_the_nav2_example_fits_the_robot(phantomx):
    nav2 = yaml.safe_load((ROOT / "config/ros/nav2.yaml").read_text())
    reach = max(mount.position[1] for mount in phantomx.legs.values())
    reach += phantomx.stances["normal"].reach + phantomx.gait.stroke / 2
    assert nav2["local_costmap"]["local_costmap"]["ros__parameters"]["robot_radius"] > reach
    controller = nav2["controller_server"]["ros__parameters"]
    assert controller["FollowPath"]["vx_max"] <= phantomx.gait.max_speed
    assert 3 / controller["controller_frequency"] < phantomx.safety.command_timeout


def test_no_node_of_the_robot_imports_what_only_the_tools_need():
    pytest.importorskip("rclpy")
    nodes = set(NODES) - {"player", "recorder", "simulator"}
    script = "".join(f"import hexapod_control.nodes.{node}\n" for node in nodes)
    script += "import sys; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert not {"transforms3d", "mujoco", "rosbags", "mcap"}.intersection(loaded)
