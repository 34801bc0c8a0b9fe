from ros_harness import HEXAPOD, Probe, Program, twist

# isort: split
from geometry_msgs.msg import TwistStamped
from nav_msgs.msg import Odometry
from sensor_msgs.msg import JointState


def test_two_different_robots_run_side_by_side(domain):
    sim = *HEXAPOD, "sim", "--one-process", "--namespace"
    with (
        Program(domain, *sim, "ant", "--robot", "hantr", "--cmd-vel-stamped"),
        Program(domain, *sim, "/farm/bee", "--robot", "tigerbug"),
        Probe(domain, "ant") as ant,
        Probe(domain, "farm/bee") as bee,
    ):
        bee.until_mode("limp")
        ant.stand()
        start = ant.truth().position.x
        with ant.repeating("cmd_vel", TwistStamped(twist=twist(vx=0.1))):
            ant.until(lambda: ant.truth().position.x > start + 0.05, "the ant to walk")
        assert ant.status("imu", 0).hardware_id == "ant/hantr"
        assert len(ant.first(JointState, "joint_states").name) == 24
        assert bee.first(JointState, "joint_states").header.frame_id == "commanded"
        assert bee.first(Odometry, "odom").child_frame_id == "farm/bee/base_link"
        assert bee.modes == ["limp"]
        shared = {name for name, _ in ant.node.get_topic_names_and_types() if name.count("/") < 2}
        assert shared <= {"/rosout", "/parameter_events", "/tf", "/tf_static"}
