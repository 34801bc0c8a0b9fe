"""What exists only in a colcon workspace: the launch files, executables and typed services."""

import http.client
import re
import shutil
from pathlib import Path

import pytest
from ros_harness import LATCHED, Probe, Program, bench_on_ptys, wait_until

packages = pytest.importorskip("ament_index_python.packages")

from geometry_msgs.msg import Point
from nav_msgs.msg import Odometry
from sensor_msgs.msg import JointState
from std_msgs.msg import String


@pytest.fixture
def executables():
    try:
        folder = Path(packages.get_package_prefix("hexapod_control"), "lib", "hexapod_control")
    except (packages.PackageNotFoundError, OSError):
        pytest.skip("needs a sourced colcon workspace")
    return folder


def test_the_command_is_on_the_path_and_beside_the_nodes(executables, domain):
    for command in (shutil.which("hexapod"), executables / "hexapod"):
        with Program(domain, command, "urdf", "--robot", "hantr") as program:
            assert program.wait() == 0
            assert '<robot name="hantr"' in program.output


def test_the_cockpit_serves_its_whole_page_from_the_install(executables, domain):
    with Program(domain, executables / "cockpit") as program:
        address = wait_until(lambda: re.search(r"http://(\S+?)(/\S+)\n", program.output), "it")
        connection = http.client.HTTPConnection(address[1])
        connection.request("GET", address[2])
        page = connection.getresponse().read().decode()
    assert all(part in page for part in ("#estop {", "class SceneView", "class Link"))


def test_forward_and_inverse_kinematics(executables, domain):
    services = pytest.importorskip("hexapod_interfaces.srv")
    with Program(domain, executables / "kinematics"), Probe(domain) as probe:

        def forward(**joints):
            request = JointState(name=list(joints), position=list(joints.values()))
            return probe.call("forward_kinematics", services.ForwardKinematics, joints=request)

        def inverse(**feet):
            points = [Point(x=x, y=y, z=z) for x, y, z in feet.values()]
            kind = services.InverseKinematics
            return probe.call("inverse_kinematics", kind, legs=list(feet), feet=points)

        # The leg is straight out to the left, with the tibia straight down.
        answer = forward(lm_tibia=-1.5707963267948966, lm_coxa=0.0, lm_femur=0.0)
        (foot,) = answer.feet
        assert (answer.success, answer.legs) == (True, ["lm"])
        assert (foot.x, foot.y, foot.z) == pytest.approx((0, 0.1 + 0.052 + 0.0662, -0.13901))

        answer = inverse(rr=(-5.0, -5.0, 0.0), lm=(foot.x, foot.y, foot.z))
        assert (answer.success, answer.message) == (False, "out of reach: rr")
        assert list(answer.reached) == [False, True]
        assert answer.joints.name[3:] == ["lm_coxa", "lm_femur", "lm_tibia"]
        assert list(answer.joints.position[3:]) == pytest.approx([0, 0, -1.5707963], abs=1e-6)
        assert inverse(lm=(foot.x, foot.y, foot.z)).success

        assert "whole legs" in forward(lm_coxa=0.0).message
        assert "finite" in forward(lm_coxa=float("nan")).message
        assert "lf, lm" in inverse(nose=(0.0, 0.0, 0.0)).message
        assert "finite" in inverse(lm=(float("inf"), 0.0, 0.0)).message


def test_ros2_launch_walks_it_and_ctrl_c_sits_it(executables, domain):
    pytest.importorskip("ros2launch")
    command = "ros2", "launch", "hexapod_control", "sim.launch.py", "posture:=off", "namespace:=ant"
    with Program(domain, *command, "web:=true") as program, Probe(domain, "ant") as probe:
        probe.stand()
        probe.until(lambda: "cockpit is at http://127.0.0.1:" in program.output, "the address")
        with probe.walking(vx=0.08):
            probe.until_mode("walking")
        program.interrupt()
        probe.until_mode("limp")
        assert probe.modes[-2] == "sitting"
        assert program.wait() == 0
        assert "ERROR" not in program.output


def test_ros2_launch_tells_of_a_hung_servo_node(executables, domain, phantomx):
    pytest.importorskip("ros2launch")
    with bench_on_ptys(phantomx) as bench, Probe(domain) as probe:
        command = "ros2", "launch", "hexapod_control", "robot.launch.py"
        port = f"servo_port:={bench.paths.servos}"
        with Program(domain, *command, port) as program:
            probe.stand()
            (servos,) = (c for c in program.children if c.cmdline()[1].endswith("/servos"))
            servos.suspend()
            probe.until_mode("fault")
            probe.until(lambda: "[hexapod]: the servos node does not" in program.output, "it")
            program.interrupt()
            assert program.process.wait(7) == 1
            assert "torque may still be on" in program.output


def test_ros2_launch_holds_the_pose_and_soon_ends_when_the_gait_hangs(
    executables, domain, phantomx
):
    pytest.importorskip("ros2launch")
    with bench_on_ptys(phantomx) as bench, Probe(domain) as probe:
        command = "ros2", "launch", "hexapod_control", "robot.launch.py"
        with Program(domain, *command, f"servo_port:={bench.paths.servos}") as program:
            probe.stand(until="rising")
            program.node("gait").suspend()
            probe.until_mode("fault")
            assert bench.world.motors.torque_limit.all()
            program.interrupt()
            assert program.process.wait(20) == 0
            assert not bench.world.motors.torque_limit.any()


def test_ros2_launch_records_real_ports_and_plays_them_back(
    executables, domain, phantomx, tmp_path
):
    pytest.importorskip("ros2launch")
    pytest.importorskip("mcap")
    transforms = pytest.importorskip("tf2_msgs.msg").TFMessage
    launch = "ros2", "launch", "hexapod_control"
    with bench_on_ptys(phantomx) as bench, Probe(domain) as probe:
        arguments = f"servo_port:={bench.paths.servos}", f"record:={tmp_path}", "one_process:=true"
        with Program(domain, *launch, "robot.launch.py", *arguments) as program:
            probe.stand()
            (odom,) = probe.first(transforms, "/tf").transforms
            assert (odom.header.frame_id, odom.child_frame_id) == ("odom", "base_link")
            program.interrupt()
            assert program.wait() == 0
    with Probe(domain) as probe:
        commands = probe.collect(JointState, "joint_commands", 1000)
        with Program(domain, *launch, "replay.launch.py", f"bag:={tmp_path}", "rate:=2") as program:
            probe.until(lambda: program.process.poll() is not None, "the end of the bag")
            assert program.wait() == 0
            assert "servos" not in program.output
        assert {"rising", "standing", "sitting"} <= set(probe.modes)
        assert len({tuple(command.position) for command in commands}) > 50


INCLUDE = """<launch><group>
  <push_ros_namespace namespace="farm"/>
  <include file="$(find-pkg-share hexapod_control)/launch/robot.launch.py">
    <arg name="namespace" value="ant"/> <arg name="gait" value="tripod"/>
  </include>
</group></launch>"""


def test_an_included_launch_file_keeps_the_namespace_and_its_arguments(
    executables, domain, phantomx, tmp_path
):
    pytest.importorskip("ros2launch")
    pytest.importorskip("launch_xml")
    (outer := tmp_path / "outer.launch.xml").write_text(INCLUDE)
    (file := tmp_path / "p.yaml").write_text("/**/gait: {ros__parameters: {gait: wave}}")
    with bench_on_ptys(phantomx) as bench, Probe(domain, "farm/ant") as probe:
        arguments = f"servo_port:={bench.paths.servos}", f"params_file:={file}"
        arguments += ("process_per_node:=true",)
        with Program(domain, "ros2", "launch", outer, *arguments):
            assert probe.first(Odometry, "odom").child_frame_id == "farm/ant/base_link"
            assert probe.first(String, "gait", qos=LATCHED).data == "tripod"


def test_ros2_launch_ends_when_a_port_is_missing(executables, domain, tmp_path):
    pytest.importorskip("ros2launch")
    arguments = "robot.launch.py", f"servo_port:={tmp_path}/tty"
    with Program(domain, "ros2", "launch", "hexapod_control", *arguments) as program:
        assert program.wait() != 0
        assert "tty does not exist" in program.output
        assert "Traceback" not in program.output
