"""Our nodes in a user's own program: rclpy's executor, and a node of theirs beside them."""

import contextlib

import numpy as np
import pytest
from ros_harness import Probe, bench_on_ptys, twist, wait_until

pytest.importorskip("mcap")

from geometry_msgs.msg import Pose
from rclpy.parameter import Parameter
from rclpy.qos import qos_profile_sensor_data
from sensor_msgs.msg import JointState

from hexapod_control.analysis.replay.comparison import replay_bag
from hexapod_control.analysis.rosbag.reader import BagReader
from hexapod_control.nodes.estimator import EstimatorNode
from hexapod_control.nodes.gait import GaitNode
from hexapod_control.nodes.imu import ImuNode
from hexapod_control.nodes.kinematics import KinematicsNode
from hexapod_control.nodes.posture import PostureNode
from hexapod_control.nodes.recorder import RecorderNode
from hexapod_control.nodes.servos import ServosNode
from hexapod_control.nodes.teleop import TeleopNode

CHAIN = EstimatorNode, GaitNode, PostureNode, KinematicsNode


@contextlib.contextmanager
def hosted(probe, kinds, cli_args=None, **parameters):
    overrides = [Parameter(name, value=value) for name, value in parameters.items()]
    with contextlib.ExitStack() as stack:
        for kind in kinds:
            node = kind(
                context=probe.node.context, parameter_overrides=overrides, cli_args=cli_args
            )
            stack.callback(node.destroy_node)
            stack.callback(probe.node.executor.remove_node, node)
            probe.node.executor.add_node(node)
        yield


def test_the_robot_walks_and_is_recorded_in_a_stock_executor(phantomx, domain, tmp_path):
    kinds = ServosNode, ImuNode, *CHAIN, TeleopNode, RecorderNode
    remap = ["--ros-args", "-r", "cmd_vel:=/nav/go", "-r", "joint_states:=legs"]
    with bench_on_ptys(phantomx, ("imu",)) as bench, Probe(domain) as probe:
        ports = {"servo_port": bench.paths.servos, "imu_port": bench.paths.imu}
        parameters = {"sensors": "imu", "record": str(tmp_path), "posture": False, **ports}
        with hosted(probe, kinds, remap, **parameters):
            probe.stand()
            # The probe's own timer sends these, so the robot walks only while that is served.
            with probe.repeating("/nav/go", twist(vx=0.08)):
                probe.until(lambda: bench.world.data.qpos[0] > 0.1, "some steps")
                joints = probe.first(JointState, "legs", lambda m: max(m.velocity) > 0.3)
            assert probe.call("estop").success
        wait_until(lambda: not bench.world.motors.torque_limit.any(), "the torque to go")
    assert 0.1 < np.abs(joints.effort).max() <= phantomx.servos.stall_torque
    with BagReader(tmp_path) as bag:
        stored = [bag.topics[name].name for name in ("cmd_vel", "joint_states", "odom")]
    assert stored == ["/nav/go", "/legs", "/odom"]
    assert replay_bag(tmp_path).max_command_error_rad <= 1e-9


def test_a_node_alone_says_what_it_waits_for_and_then_answers(domain, capfd):
    with Probe(domain) as probe, hosted(probe, [GaitNode], start_patience=0.0):
        assert "waiting for a publisher of /tick/state" in probe.status("gait node", 1).message
        with probe.repeating("tick/state", JointState()):
            probe.first(JointState, "tick/plan")
            probe.status("commands", 0)
        probe.node.create_publisher(Pose, "body_pose", qos_profile_sensor_data)
        probe.until(
            lambda: "offering incompatible QoS" in capfd.readouterr().err, "rclpy's warning"
        )
