"""One `hexapod sim`, driven over real DDS. The last test ends it."""

import contextlib
import dataclasses
import json
import math
import subprocess
import time
from types import SimpleNamespace

import numpy as np
import psutil
import pytest
from ros_harness import HEXAPOD, LATCHED, Probe, Program, is_alive, private_domain, twist

pytest.importorskip("mcap")

from geometry_msgs.msg import Pose, Twist, TwistStamped, WrenchStamped
from nav_msgs.msg import Odometry
from rcl_interfaces.srv import DescribeParameters, GetParameters, ListParameters
from rosgraph_msgs.msg import Clock
from sensor_msgs.msg import BatteryState, Imu, JointState, Joy, PointCloud2
from std_msgs.msg import String
from visualization_msgs.msg import MarkerArray

from hexapod_control.analysis.rosbag import cdr
from hexapod_control.analysis.rosbag.reader import BagReader
from hexapod_control.robot.model import GRAVITY, LEG_NAMES
from hexapod_control.signals import GAIT_NAMES

NODES = ["servos", "imu", "optoforce", "estimator", "gait", "posture", "kinematics", "teleop"]
OK, WARN = 0, 1


@pytest.fixture(scope="module")
def live(tmp_path_factory):
    bag = tmp_path_factory.mktemp("live") / "bag"
    with (
        private_domain() as domain,
        Program(domain, *HEXAPOD, "sim", "--record", bag) as program,
        Probe(domain) as probe,
    ):
        probe.until_mode("limp")
        probe.stand()
        yield SimpleNamespace(domain=domain, program=program, probe=probe, bag=bag)


@pytest.fixture
def probe(live):
    live.probe.until_mode("standing")
    return live.probe


def number(message, name):
    return message.position[message.name.index(name)]


def joy(*buttons):
    return Joy(axes=[0.0] * 6, buttons=[int(i in buttons) for i in range(15)])


@contextlib.contextmanager
def pushing(probe, forward):
    """The deadman, and a stick that starts from the centre as a thumb's does."""
    with probe.repeating("joy", held := joy(9)):
        probe.first(Twist, "teleop/cmd_vel")
        held.axes[1] = forward
        yield


def test_the_watchdog_has_a_process_of_its_own_and_the_robot_starts_limp(live):
    program = live.program
    shared = {program.node(name) for name in NODES if name != "servos"}
    apart = {program.node(name) for name in ("servos", "recorder", "simulator")}
    assert len(shared) == 1 and len(shared | apart) == len(program.children) == 4
    on_a_robot = psutil.Process(program.process.pid), program.node("servos"), *shared
    assert sum(process.memory_info().rss for process in on_a_robot) < 250e6
    assert program.node("recorder").nice() > program.node("servos").nice()
    assert live.probe.modes[:3] == ["limp", "rising", "standing"]


def test_the_standard_topics_tell_the_truth(probe, phantomx):
    weight = phantomx.mass * GRAVITY
    assert probe.first(JointState, "joint_states").name == list(phantomx.joint_names)
    assert probe.first(JointState, "joint_commands").name == list(phantomx.joint_names)
    imu = probe.first(Imu, "imu/data", lambda m: abs(m.linear_acceleration.z - GRAVITY) < 0.3)
    assert imu.header.frame_id == "base_link"
    foot = probe.first(WrenchStamped, "foot_forces/rm", lambda m: m.wrench.force.z > weight / 20)
    assert foot.header.frame_id == "rm_foot"
    support = probe.first(JointState, "support_levels", lambda m: abs(sum(m.position) - 1) < 0.2)
    assert support.name == list(LEG_NAMES)
    assert 10 < probe.first(BatteryState, "battery_state").voltage < 12.7
    assert probe.status("posture", OK).values[0].value == "auto"


def test_cmd_vel_walks_it_and_odom_follows(probe):
    start, estimate = probe.truth().position, probe.first(Odometry, "odom").pose.pose.position
    with probe.walking(vx=0.12):
        probe.until(lambda: probe.truth().position.x > start.x + 0.2, "0.2 m forward")
        assert probe.modes[-1] == "walking"
    probe.until_mode("standing")
    end, odometry = probe.truth().position, probe.first(Odometry, "odom")
    assert abs(end.y - start.y) < 0.06
    assert odometry.pose.pose.position.x - estimate.x == pytest.approx(end.x - start.x, abs=0.04)
    assert (odometry.header.frame_id, odometry.child_frame_id) == ("odom", "base_link")
    assert min(odometry.pose.covariance[0], odometry.twist.covariance[35]) > 0


def test_gait_and_gains_change_while_it_walks_on_cmd_vel_stamped(probe):
    ripple = GAIT_NAMES.index("ripple")
    with probe.repeating("cmd_vel_stamped", TwistStamped(twist=twist(vy=0.06))):
        probe.until_mode("walking")
        changes = len(probe.modes)
        assert probe.set("gait", "gait", "ripple").successful
        assert probe.set("posture", "height_stiffness", 600).successful
        probe.first(JointState, "tick/plan", lambda plan: number(plan, "gait") == ripple)
        latched = probe.first(String, "tick/parameters", lambda m: "600.0" in m.data, LATCHED)
        assert len(probe.modes) == changes
    assert json.loads(latched.data)["gains"]["height_stiffness"] == 600


def test_posture_takes_the_false_that_yaml_makes_of_off(probe):
    assert probe.set("posture", "posture", False).successful
    (value,) = probe.call("posture/get_parameters", GetParameters, names=["posture"]).values
    assert value.string_value == "off"
    probe.first(JointState, "tick/targets", lambda targets: number(targets, "posture") == 0)
    assert probe.set("posture", "posture", "auto").successful


@pytest.mark.parametrize(
    ("node", "name", "value", "reason"),
    [
        ("gait", "gait", "gallop", "choose one of tripod"),
        ("gait", "gait", 3, "must be a text"),
        ("gait", "stance", "sit", "choose one of normal"),
        ("posture", "stance", "rough", "read-only"),
        ("posture", "posture", "upright", "choose one of off"),
        ("posture", "height_stiffness", -1.0, "range"),
        ("posture", "height_stiffness", 10**6, "from 0 to 5000"),
        ("posture", "height_stiffness", math.nan, "5000"),
        ("posture", "height_stiffness", "stiff", "must be a number"),
    ],
)
def test_a_bad_parameter_is_refused_with_the_reason(probe, node, name, value, reason):
    result = probe.set(node, name, value)
    assert not result.successful
    assert reason in result.reason


def test_every_parameter_is_described_and_every_number_has_a_range(probe, phantomx):
    described = {}
    for node in NODES:
        names = probe.call(f"{node}/list_parameters", ListParameters).result.names
        answer = probe.call(f"{node}/describe_parameters", DescribeParameters, names=names)
        values = probe.call(f"{node}/get_parameters", GetParameters, names=names).values
        for about, value in zip(answer.descriptors, values, strict=True):
            assert about.description or about.name == "use_sim_time"
            assert value.type not in (2, 3) or about.integer_range or about.floating_point_range
            described[node, about.name] = about
    for gain in dataclasses.fields(phantomx.posture):
        assert not described["posture", gain.name].read_only


def test_body_pose_raises_the_body_and_markers_show_the_feet(probe, phantomx):
    raised, pose = phantomx.stances["normal"].depth + 0.025, Pose()
    pose.position.z = 0.03
    with probe.repeating("body_pose", pose):
        probe.first(JointState, "tick/state", lambda state: number(state, "body.height") > raised)
        top = probe.first(Odometry, "sim/truth").pose.pose.position.z
    with probe.repeating("body_pose", Pose()):
        probe.until(lambda: probe.truth().position.z < top - 0.015, "the body to come down")
    drawn = probe.first(MarkerArray, "markers", lambda m: len(m.markers[0].points) == 7).markers
    assert [marker.ns for marker in drawn] == ["support_polygon", "foot_forces"]
    feet, tips = drawn[1].points[::2], drawn[1].points[1::2]
    assert all(tip.z > foot.z for foot, tip in zip(feet, tips, strict=True))
    cloud = probe.first(PointCloud2, "ground", lambda cloud: cloud.width >= 6, LATCHED)
    places = np.frombuffer(cloud.data, np.float32).reshape(cloud.width, 4)
    assert cloud.header.frame_id == "odom" and not places[:, 3].any()
    for foot in feet:
        assert np.linalg.norm(places[:, :3] - (foot.x, foot.y, foot.z), axis=1).min() < 0.03


def test_a_live_limit_on_the_rise_reaches_the_gait(probe, phantomx):
    raised = Pose()
    raised.position.z = 0.04
    assert probe.set("posture", "max_rise", 0.01).successful
    with probe.repeating("body_pose", raised):
        probe.first(JointState, "tick/command", lambda m: number(m, "body_pose.z") == 0.01)
    with probe.repeating("body_pose", Pose()):
        probe.first(JointState, "tick/command", lambda m: number(m, "body_pose.z") == 0.0)
    assert probe.set("posture", "max_rise", phantomx.posture.max_rise).successful


def test_a_held_pad_overrides_cmd_vel_and_changes_gait(probe):
    deadman, next_gait = 9, 3
    assert probe.set("gait", "gait", "tripod").successful
    probe.first(String, "gait", lambda gait: gait.data == "tripod", LATCHED)
    with probe.walking(vx=0.05), pushing(probe, -1.0):
        probe.first(JointState, "tick/command", lambda m: number(m, "velocity.x") < -0.1)
    with probe.repeating("joy", joy(deadman, next_gait)):
        assert probe.first(String, "gait", lambda m: m.data != "tripod", LATCHED).data == "ripple"


@pytest.mark.parametrize("cure", ["release", "reset"])
def test_a_pad_that_falls_silent_under_the_deadman_keeps_cmd_vel_out(probe, cure):
    with pushing(probe, -0.5):
        probe.first(JointState, "tick/command", lambda m: number(m, "velocity.x") < 0)
    with probe.walking(vx=0.05):
        # The short bursts of the tests before may have left another warning.
        probe.until(lambda: "fell silent" in probe.status("commands", WARN).message, "the warning")
        assert number(probe.first(JointState, "tick/command"), "velocity.x") == 0
        if cure == "release":
            probe.publisher(Joy, "joy").publish(joy())
        else:
            assert probe.call("reset").success
        probe.first(JointState, "tick/command", lambda m: number(m, "velocity.x") == 0.05)


def test_nan_and_the_other_twist_type_are_each_reported_once(live, probe):
    with probe.walking(vx=math.nan):
        assert "NaN" in probe.status("commands", WARN).message
    with Probe(live.domain) as other:
        other.publisher(TwistStamped, "cmd_vel")
        probe.status("cmd_vel", WARN)
        assert "cmd_vel_stamped:=true" in probe.status("cmd_vel", WARN).message
    assert live.program.output.count("is published and ignored") == 1
    assert live.program.output.count("NaN") == 1


def test_a_second_copy_is_refused_and_leaves_the_first_alone(live, probe):
    changes = len(probe.modes)
    with Program(live.domain, *HEXAPOD, "sim", "--sensors", "none") as second:
        assert second.wait() == 1
        (line,) = second.output.splitlines()
    assert "another copy is already running" in line
    assert probe.call("stand").success
    assert len(probe.modes) == changes


def goals_in(reading):
    return tuple(
        x for name, x in zip(reading.name, reading.position, strict=True) if "goals." in name
    )


def test_no_goal_follows_an_estop_until_reset(probe):
    readings = probe.collect(JointState, "tick/reading", 100)
    with probe.walking(vx=0.08):
        probe.until(lambda: len(set(map(goals_in, readings))) > 20, "the goals to move")
        probe.until_mode("walking")
        assert probe.call("estop").success
        answered = divmod(time.time_ns(), 10**9)

        def later():
            return [m for m in readings if (m.header.stamp.sec, m.header.stamp.nanosec) > answered]

        probe.until(lambda: len(later()) > 10, "ten more ticks")
        assert len(set(map(goals_in, later()))) == 1
    probe.until_mode("stopped")
    refusal = probe.call("stand")
    assert not refusal.success
    assert "reset" in refusal.message
    assert probe.call("reset").success
    probe.until_mode("standing")


@pytest.fixture(scope="module")
def ended(live):
    children = live.program.children
    with live.probe.walking(vx=0.05):
        live.probe.until_mode("walking")
        live.program.interrupt()
        live.probe.until_mode("sitting")
        live.program.interrupt()
        live.probe.until_mode("limp")
    return SimpleNamespace(status=live.program.wait(), children=children)


def test_ctrl_c_even_twice_sits_it_down_and_exits_cleanly(live, ended, phantomx):
    assert ended.status == 0
    assert not any(map(is_alive, ended.children))
    assert live.probe.truth().position.z < phantomx.body.size[2]
    assert "Traceback" not in live.program.output
    assert "ERROR" not in live.program.output


def test_replay_reproduces_the_live_run(live, ended):
    replay = subprocess.run([*HEXAPOD, "replay", live.bag, "--json"], capture_output=True)
    result = json.loads(replay.stdout)
    assert result["max_command_error_rad"] <= 1e-9
    assert not result["approximate"]
    with BagReader(live.bag) as bag:
        assert result["ticks"] == sum(m.topic == "joint_commands" for m in bag.messages())
        public = {"cmd_vel", "cmd_vel_stamped", "joy", "body_pose", "joint_states", "imu/data"}
        assert public | {"foot_forces/lf", "odom", "mode", "diagnostics"} <= set(bag.topics)
        assert {"battery_state", "robot_description", "ground"} <= set(bag.topics)
        assert {"sim/truth", "sim/state", "sim/terrain", "sim/outcome"} <= set(bag.topics)


def commands_in(path):
    with BagReader(path) as bag:
        data = (m.data for m in bag.messages() if m.topic == "joint_commands")
        messages = [cdr.decode(bytes_, cdr.JOINT_STATE) for bytes_ in data]
    return {(m.header.stamp.sec, m.header.stamp.nanosec): m.position for m in messages}


def test_the_player_drives_the_graph_to_the_same_commands(live, ended, domain):
    command = *HEXAPOD, "replay", live.bag, "--publish", "--rate", "10"
    with Probe(domain) as probe, Program(domain, *command) as program:
        messages = probe.collect(JointState, "joint_commands", 1000)
        clocks = probe.collect(Clock, "/clock", 1000)
        # These come from two processes, which the probe discovers in either order.
        probe.until(lambda: messages and clocks, "the first command and the clock")
        assert not any("servos" in child.cmdline() for child in program.children)
        assert probe.until(lambda: probe.node.count_publishers("/clock"), "its publisher") == 1
        probe.until(lambda: program.process.poll() is not None, "the end of the bag")
        assert program.wait() == 0
    replayed = {(m.header.stamp.sec, m.header.stamp.nanosec): m.position for m in messages}
    recorded = commands_in(live.bag)
    assert min(recorded) <= (clocks[0].clock.sec, clocks[0].clock.nanosec) <= max(recorded)
    # The live nodes left one by one, so its last readings may have had no answer.
    replayed = {stamp: goals for stamp, goals in replayed.items() if stamp <= max(recorded)}
    # The player does not wait for the probe, which hears nothing until it has been discovered.
    heard = [stamp for stamp in recorded if stamp >= min(replayed)]
    assert len(heard) > 100
    assert len(replayed) > 0.9 * len(heard)
    assert max(np.abs(recorded[stamp] - replayed[stamp]).max() for stamp in replayed) <= 1e-9
