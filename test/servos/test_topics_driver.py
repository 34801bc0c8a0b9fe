"""`servos.driver: topics` in the servo loop, with the test as the other side."""

from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
import yaml

from hexapod_control.cli.main import main
from hexapod_control.control.loading import load_robot
from hexapod_control.devices.servos.loop import ServoLoop
from hexapod_control.devices.servos.scale import ServoScale
from hexapod_control.devices.servos.topics import TopicsLink
from hexapod_control.errors import OptionError, RobotFileError
from hexapod_control.kinematics.body import seated_pose
from hexapod_control.robot.model import TICK
from hexapod_control.safety.commands import check_gait
from hexapod_control.signals import JointCommand, Mode


@pytest.fixture
def robot_with(tmp_path):
    def load(topics=""):
        text = f"format: 1\nextends: phantomx\nservos: {{driver: topics, topics: {{{topics}}}}}"
        (tmp_path / "mine.yaml").write_text(text)
        return load_robot(str(tmp_path / "mine.yaml"))

    return load


class OtherSide:
    states_name, commands_name = "/states", "/commands"

    def __init__(self, robot, publishes=True):
        self.pose, self.sent, self.time = seated_pose(robot) + 0.05, [], 0.0
        self.names, self.publishes, self.listens = list(robot.outside_joint_names), publishes, True
        self.active, self.says = True, lambda pose: [pose]
        self.link = TopicsLink(robot, self)
        self.loop = ServoLoop(robot, self.link)
        self.loop.connect()
        self.ticks(5)

    def states_are_offered(self):
        return self.publishes

    def commands_are_heard(self):
        return self.listens

    def send(self, goals):
        self.sent.append(goals.copy())
        if self.active:
            self.pose = np.where(np.isnan(self.pose), np.nan, goals)

    def ticks(self, count, goals=None):
        for _ in range(count):
            self.time += TICK
            for pose in self.says(self.pose) if self.publishes else ():
                self.link.put_states(["camera", *self.names[::-1]], [9.0, *pose[::-1]])
            reading = self.loop.read(round(self.time * 1e9), self.time)
            self.loop.write(JointCommand(reading.stamp, reading.goals if goals is None else goals))
        return reading

    def assert_gentle(self):
        robot = self.link.robot
        lower, upper = np.array([(joint.lower, joint.upper) for joint in robot.joint_specs]).T
        assert (np.clip(self.sent, lower, upper) == self.sent).all()
        assert np.abs(np.diff(self.sent, axis=0)).max() <= robot.servos.no_load_speed * TICK + 1e-9


def saying(states):
    return lambda side: setattr(side, "says", states)


def test_it_starts_from_the_measured_pose_and_keeps_the_limits(robot_with):
    robot = robot_with("joint_names: {lf_coxa: hip}")
    side = OtherSide(robot)
    assert (side.names[0], side.sent) == ("hip", [])
    assert side.loop.request("stand")[0]
    assert side.sent[0] == pytest.approx(side.pose)
    side.ticks(60, np.full(18, 9.0))
    side.assert_gentle()
    assert side.sent[-1] == pytest.approx([joint.upper for joint in robot.joint_specs])
    side.loop.request("estop")
    side.sent.clear()
    side.ticks(5, np.zeros(18))
    side.loop.close()
    assert side.sent == []


def test_the_servos_own_angles_are_those_that_a_bus_would_get(robot_with):
    side = OtherSide(robot := robot_with("angles: servo"))
    side.pose, counts = np.full(18, 0.2), ServoScale(robot, 0.001, 0)
    assert side.ticks(30).positions == pytest.approx(counts.positions(np.full(18, 200)))
    side.loop.request("stand")
    side.ticks(30, seated_pose(robot))
    assert side.sent[-1] == pytest.approx(counts.counts(seated_pose(robot)) / 1000, abs=0.001)


@pytest.mark.parametrize(
    ("fault", "words"),
    [
        (lambda side: side.names.__setitem__(4, "other"), "/states has no position for lm_femur;"),
        (lambda side: side.pose.__setitem__(4, np.nan), "no position for lm_femur;"),
        (lambda side: setattr(side, "publishes", False), "no position for any joint"),
        (lambda side: setattr(side, "listens", False), "nobody subscribes to /commands"),
        (saying(lambda pose: [2048 + 652 * pose]), "gives lf_coxa as 2081, and must give radians"),
        (saying(lambda pose: [np.degrees(pose)]), "must give radians"),
        (saying(lambda pose: [pose * np.inf]), "gives lf_coxa as inf"),
        (saying(lambda pose: [pose, 0 * pose]), "/states contradicts itself"),
        (saying(lambda pose: [2048 + 652 * pose, pose]), "/states contradicts itself"),
    ],
)
def test_a_broken_driver_refuses_stand_when_limp_and_is_a_fault_when_up(robot_with, fault, words):
    limp, up = OtherSide(robot_with()), OtherSide(robot_with())
    up.loop.request("stand")
    for side in (limp, up):
        fault(side)
        side.ticks(17)
    assert (limp.loop.mode, up.loop.mode) == (Mode.LIMP, Mode.FAULT)
    assert words in limp.loop.request("stand")[1]
    assert words in up.loop.reason
    assert words in up.loop.request("reset")[1]
    assert limp.sent == []
    up.assert_gentle()


@pytest.mark.parametrize(("offset", "ticks"), [(1.5, 1), (0.15, 1), (0.15, 20)])
def test_stand_waits_until_a_second_publisher_has_gone(robot_with, offset, ticks):
    side = OtherSide(robot_with())
    side.link.put_states(side.names, side.pose - offset)
    if ticks > 1:
        side.ticks(ticks)
    assert side.loop.request("stand")[1].startswith("/states ")
    side.ticks(40)
    assert side.loop.request("stand")[0]
    assert side.sent[0] == pytest.approx(seated_pose(side.link.robot) + 0.05)


def test_one_bad_message_under_way_is_outlived(robot_with):
    side = OtherSide(robot_with())
    side.loop.request("stand")
    side.link.put_states(side.names, 0 * side.pose)
    side.ticks(20)
    assert side.loop.mode == Mode.RISING


@pytest.mark.parametrize("moving", [slice(None), slice(3, 6)], ids=["all legs", "one leg"])
def test_goals_never_run_away_from_an_inactive_controller(robot_with, moving):
    side = OtherSide(robot_with())
    side.active, goals = False, side.pose.copy()
    side.loop.request("stand")
    for _ in range(25):
        goals[moving] -= 0.04
        side.ticks(1, goals.copy())
    assert side.loop.mode == Mode.FAULT
    assert "/commands are not followed" in side.loop.reason
    assert np.degrees(np.abs(side.sent - side.pose).max()) < 13
    assert side.sent[-1] == pytest.approx(side.pose)
    side.assert_gentle()
    side.active = True
    assert side.loop.request("reset")[0]
    side.ticks(30, goals)
    assert side.loop.mode == Mode.RISING


@pytest.mark.parametrize(("beyond", "granted"), [(6, True), (20, False)])
def test_a_limp_joint_may_lie_a_little_beyond_its_limit(robot_with, beyond, granted):
    side = OtherSide(robot := robot_with())
    side.pose[1] = robot.joint_specs[1].upper + np.radians(beyond)
    side.ticks(10)
    answer = side.loop.request("stand")
    assert (answer[0], "lf_femur 20° beyond its limit" in answer[1]) == (granted, not granted)
    if granted:
        side.ticks(5)
        side.assert_gentle()


def test_the_goal_of_a_joint_that_is_given_up_follows_it_gently(robot_with):
    side = OtherSide(robot := robot_with())
    side.loop.request("stand")
    side.loop.do_without("lf")
    side.link.give_up(np.arange(18) == 0)
    side.says = lambda pose: [[robot.joint_specs[0].upper + 0.2, *pose[1:]]]
    side.ticks(40)
    side.assert_gentle()
    assert side.sent[-1][0] == robot.joint_specs[0].upper


@pytest.mark.parametrize(
    ("keys", "granted", "warns"),
    [
        ("", False, True),
        ("feedback: never", True, False),
        ("feedback: always", False, True),
        ("feels_load: true", False, True),
    ],
)
def test_servos_without_feedback(robot_with, keys, granted, warns):
    side = OtherSide(robot := robot_with(keys), publishes=False)
    assert bool(side.link.statuses()[0].level) is warns
    assert side.loop.request("stand")[0] is granted
    assert ("set servos.topics.feedback to never" in side.link.statuses()[0].message) is warns
    if granted:
        assert not side.loop.measures
        assert side.ticks(1).positions == pytest.approx(seated_pose(robot))


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ("states: my states", "not a topic's name"),
        ("states: hardware/joint_commands", "also the states' topic"),
        ("command_type: Twist", "JointTrajectory"),
        ("joint_names: {lf_cox: a}", "lf_coxa"),
        ("joint_names: {lf_coxa: lf_femur}", "two joints are called lf_femur"),
        ("feels_load: true, feedback: never", "needs feedback"),
    ],
)
def test_a_mistake_in_the_robot_file_is_named(robot_with, keys, words):
    with pytest.raises(RobotFileError, match=words):
        robot_with(keys)


def test_the_feeling_gaits_need_the_files_word(robot_with):
    with pytest.raises(OptionError, match=r"servos\.topics\.feels_load"):
        check_gait(robot_with(), "adaptive")
    check_gait(robot_with("feels_load: true"), "adaptive")


def test_the_urdf_and_the_controllers_file_agree(phantomx, capsys):
    assert main(["urdf", "--ros2-control", "gz_ros2_control/GazeboSimSystem"]) == 0
    root = ElementTree.fromstring(capsys.readouterr().out)
    moving = [joint.get("name") for joint in root.findall("joint[@type='revolute']")]
    controlled = root.findall("ros2_control[@type='system']/joint")
    assert [joint.get("name") for joint in controlled] == moving == list(phantomx.joint_names)
    for joint in controlled:
        values = {param.get("name"): float(param.text) for param in joint.iter("param")}
        assert values["min"] < values["initial_value"] < values["max"]
        assert joint.find("command_interface/limits").get("enable") == "false"
    file = yaml.safe_load(Path(root.findtext("gazebo/plugin/parameters")).read_text())
    gain = float(root.findtext("gazebo/plugin/position_proportional_gain"))
    lag = 1 / (gain * file["controller_manager"]["ros__parameters"]["update_rate"])
    assert (gain <= 1, lag < TICK) == (True, True)
    for controller in ("leg_positions", "leg_trajectories"):
        assert file[controller]["ros__parameters"]["joints"] == moving


def test_the_urdf_has_the_drivers_names(robot_with, tmp_path, capsys):
    robot_with("joint_names: {lf_coxa: hip}")
    assert main(["urdf", "--robot", str(tmp_path / "mine.yaml"), "--ros2-control"]) == 0
    root = ElementTree.fromstring(capsys.readouterr().out)
    assert root.findtext("ros2_control/hardware/plugin") == "mock_components/GenericSystem"
    assert len(root.findall(".//joint[@name='hip']")) == 2
