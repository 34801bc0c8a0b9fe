import pytest
from ros_harness import HEXAPOD, Probe, Program, twist

# isort: split
from geometry_msgs.msg import TwistStamped
from nav_msgs.msg import Odometry
from sensor_msgs.msg import JointState

from hexapod_control.control.loading import load_robot


def assert_walks(probe, robot, wrap):
    probe.until_mode("standing")
    start, speed = probe.truth().position.x, robot.gait.max_speed / 2
    with probe.repeating("cmd_vel", wrap(twist(vx=speed))):
        probe.until(lambda: probe.truth().position.x > start + speed, f"{robot.name} to walk")
    joints = probe.first(JointState, "joint_states")
    assert joints.name == list(robot.joint_names)
    assert joints.header.frame_id == ("commanded" if robot.name == "tigerbug" else "")


@pytest.mark.parametrize("names", [("hantr", "tigerbug"), ("hexplorer", "phantomx_mrva")])
def test_two_different_robots_walk_side_by_side(names, domain):
    sim = *HEXAPOD, "sim", "--one-process", "--namespace"
    with (
        Program(domain, *sim, "ant", "--robot", names[0], "--cmd-vel-stamped"),
        Program(domain, *sim, "/farm/bee", "--robot", names[1]),
        Probe(domain, "ant") as ant,
        Probe(domain, "farm/bee") as bee,
    ):
        bee.until_mode("limp")
        assert ant.call("stand").success
        ant.until_mode("rising")
        assert ant.status("graph", 0).hardware_id == f"ant/{names[0]}"
        assert bee.first(Odometry, "odom").child_frame_id == "farm/bee/base_link"
        assert bee.modes == ["limp"]
        assert bee.call("stand").success
        assert_walks(ant, load_robot(names[0]), lambda twist: TwistStamped(twist=twist))
        bee.first(Odometry, "odom")
        assert "walking" not in bee.modes
        assert_walks(bee, load_robot(names[1]), lambda twist: twist)
        shared = {name for name, _ in ant.node.get_topic_names_and_types() if name.count("/") < 2}
        assert shared <= {"/rosout", "/parameter_events", "/tf", "/tf_static"}
