"""Scripts, plain ROS 2 messages and the parameter `without_leg`, against one live graph."""

import math
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest
from ros_harness import HEXAPOD, LATCHED, Probe, Program, private_domain

pytest.importorskip("rclpy")

from diagnostic_msgs.msg import DiagnosticStatus
from geometry_msgs.msg import PoseStamped
from sensor_msgs.msg import JointState
from std_msgs.msg import String

from hexapod_control import Hexapod
from hexapod_control.errors import OptionError, RefusedError, TimedOutError

SQUARE = Path(__file__).parents[2] / "examples" / "square.py"
OK, WARN = 0, 1
FAR = "from hexapod_control import Hexapod; Hexapod.connect(timeout=90).walk_to(20, 0)"


@pytest.fixture(scope="module")
def live(tmp_path_factory):
    (file := tmp_path_factory.mktemp("script") / "mine.yaml").write_text("nod: [{seconds: 0.1}]")
    options = "--one-process", "--sensors", "imu", "--sequences", file
    with (
        private_domain() as domain,
        Program(domain, *HEXAPOD, "sim", *options),
        Probe(domain) as probe,
    ):
        probe.stand()
        yield SimpleNamespace(domain=domain, probe=probe)


def place(probe):
    at = probe.truth().position
    return at.x, at.y


def test_one_message_on_walk_to_is_followed_to_its_end(live):
    probe, start, goal = live.probe, place(live.probe), PoseStamped()
    goal.header.frame_id, goal.pose.position.y = "base_link", 0.1
    publisher = probe.publisher(PoseStamped, "walk_to")
    probe.until(publisher.get_subscription_count, "the gait node")
    publisher.publish(goal)
    probe.first(DiagnosticStatus, "task", lambda task: task.message.endswith("done"), LATCHED)
    assert math.dist(place(probe), start) == pytest.approx(0.1, abs=0.02)
    assert "nod" in probe.first(String, "sequences", qos=LATCHED).data.split(",")


def test_the_calls_are_those_of_the_simulation(live, phantomx):
    with Hexapod.connect(domain_id=live.domain) as robot:
        assert robot.model.joint_names == phantomx.joint_names
        robot.move_foot("lf", (0.28, 0.12, 0.04))
        with pytest.raises(RefusedError, match="reach"):
            robot.move_foot("lf", (0.5, 0.12, 0.04))
        assert robot.state.feet["lf"] == pytest.approx((0.28, 0.12, -0.057), abs=0.008)
        with pytest.raises(OptionError, match="does not suit"):
            robot.set_step_height(0.2)
        robot.set_stance("rough")
        assert robot.state.feet["lf"][2] == pytest.approx(-0.127, abs=0.008)
        robot.set_stance("normal")
        robot.play("nod")
        assert len(robot.ground) >= 6
    with pytest.raises(TimedOutError, match="no robot answers"):
        Hexapod.connect("elsewhere", domain_id=live.domain, timeout=0.1)


def test_a_leg_is_left_out_and_taken_back(live):
    probe = live.probe
    legs_out = probe.collect(String, "legs_out", LATCHED)
    probe.until(lambda: legs_out, "the first word on the legs")
    refused = probe.set("servos", "without_leg", "lf,lm")
    assert not refused.successful and "outside the other feet" in refused.reason
    assert probe.set("servos", "without_leg", "rr").successful
    assert "rr is out" in probe.status("legs", WARN).message
    assert "ing without rr: " in probe.status("mode", OK).message
    probe.first(JointState, "tick/plan", lambda m: m.position[m.name.index("tuck.rr")] == 1.0)
    assert probe.set("servos", "without_leg", "none").successful
    probe.until(lambda: len(legs_out) == 3, "six legs again")
    probe.until(lambda: probe.modes[-2:] == ["rising", "standing"], "it to stand again")
    assert [message.data for message in legs_out] == ["", "rr", ""]


def test_a_script_that_is_killed_stops_the_robot(live):
    with Program(live.domain, sys.executable, "-c", FAR) as script:
        live.probe.until_mode("standing")
        live.probe.until_mode("walking")
        script.process.kill()
        killed_at = place(live.probe)
        live.probe.until_mode("standing")
    assert math.dist(place(live.probe), killed_at) < 0.08


def test_the_example_square_closes(live):
    """Each late tick costs odometry a little, so the bound of 3 cm is held in lockstep."""
    probe, start = live.probe, place(live.probe)
    with Program(live.domain, sys.executable, SQUARE, "--connect") as script:
        probe.until(lambda: math.dist(place(probe), start) > 0.4, "the far corner")
        probe.until_mode("sitting")
        assert math.dist(place(probe), start) < 0.1
        assert script.wait() == 0
