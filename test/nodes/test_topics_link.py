"""The simulated robot, walking through `servos.driver: topics`."""

import time

import numpy as np
import pytest
from ros_harness import HEXAPOD, Probe, Program, twist

# isort: split
from rosgraph_msgs.msg import Clock
from sensor_msgs.msg import JointState
from std_msgs.msg import Bool, Float64MultiArray
from trajectory_msgs.msg import JointTrajectory

from hexapod_control.errors import OptionError
from hexapod_control.nodes.servos import ServosNode
from hexapod_control.robot.model import LEG_NAMES, TICK
from hexapod_control.sim.world import World

STEP = 0.01  # s


def robot_file(folder, topics, more=""):
    file = folder / "mine.yaml"
    servos = f"servos: {{driver: topics, topics: {{{topics}}}}}"
    file.write_text(f"format: 1\nextends: phantomx\nimu: null\nforce: null\n{servos}\n{more}")
    return file


def test_hexapod_sim_plays_a_forward_controller_without_feedback(domain, tmp_path):
    keys = "commands: legs/commands, command_type: Float64MultiArray, feedback: never"
    keys += ", angles: servo"
    command = *HEXAPOD, "sim", "--one-process", "--robot", robot_file(tmp_path, keys)
    with Program(domain, *command) as program, Probe(domain) as probe:
        probe.stand()
        with probe.walking(vx=0.1):
            probe.until(lambda: probe.truth().position.x > 0.15, "some steps")
            assert len(probe.first(Float64MultiArray, "legs/commands").data) == 18
        assert probe.first(JointState, "joint_states").header.frame_id == "commanded"
        assert "hardware/" not in str(probe.node.get_topic_names_and_types())
        assert "joint topics" not in program.output


class OutsideSimulator:
    """As Gazebo is: it has the clock, its own names in its own order, and feet that touch."""

    epoch = 100.0

    def __init__(self, probe, robot):
        self.world, self.probe, self.commands, self.running = World(robot), probe, [], True
        self.names = ["hip", *robot.joint_names[1:]]
        probe.node.create_subscription(JointTrajectory, "legs/go", self.obey, 1)
        probe.node.create_timer(STEP, self.step)

    def obey(self, trajectory):
        (point,) = trajectory.points
        goals = dict(zip(trajectory.joint_names, point.positions, strict=True))
        assert 0 < point.time_from_start.nanosec < TICK * 1e9
        self.world.motors.goal[:] = [goals[name] for name in self.names]
        self.world.motors.torque_limit[:] = 1.0
        self.commands.append(self.world.time)

    def step(self):
        if not self.running:
            return
        self.world.advance(self.world.time + STEP)
        positions = self.world.motors.read_positions().tolist()
        states = JointState(name=["lidar", *self.names[::-1]], position=[7.0, *positions[::-1]])
        states.effort = [0.25] * 19
        self.probe.publisher(JointState, "legs/states").publish(states)
        for leg, load in zip(LEG_NAMES, self.world.truth().foot_loads, strict=True):
            self.probe.publisher(Bool, f"foot_contacts/{leg}").publish(Bool(data=bool(load > 0.5)))
        clock = Clock()
        clock.clock.sec, clock.clock.nanosec = divmod(
            round((self.epoch + self.world.time) * 1e9), 10**9
        )
        self.probe.publisher(Clock, "/clock").publish(clock)


def test_it_walks_in_an_outside_simulator_whose_clock_may_pause(phantomx, domain, tmp_path):
    keys = "states: legs/states, commands: legs/go, command_type: JointTrajectory"
    file = robot_file(tmp_path, keys + ", joint_names: {lf_coxa: hip}", "touch: {driver: topics}")
    command = *HEXAPOD, "run", "--one-process", "--use-sim-time", "--robot", file
    with Probe(domain) as probe, Program(domain, *command) as program:
        outside = OutsideSimulator(probe, phantomx)
        probe.stand()
        with probe.repeating("cmd_vel", twist(vx=0.1)):
            sensors = probe.collect(JointState, "tick/sensors")
            probe.until(lambda: outside.world.truth().position[0] > 0.15, "some steps")
            assert list(probe.first(JointState, "joint_states").effort) == [0.25] * 18

            outside.running, resume = False, time.monotonic() + 1.5
            probe.until(lambda: time.monotonic() > resume - 1.0, "the last tick")
            sent = len(outside.commands)
            probe.until(lambda: time.monotonic() > resume, "the pause")
            assert len(outside.commands) == sent
            outside.running = True
            probe.until(lambda: outside.world.truth().position[0] > 0.25, "more steps")
        assert "fault" not in probe.modes
        assert np.median(np.diff(outside.commands)) == pytest.approx(TICK, abs=STEP)
        touching = {m.position[m.name.index("touching.lf")] for m in sensors}
        assert touching == {0, 1}

        outside.epoch = 0.0  # as when the simulator is reset
        assert "time went back" in probe.status("mode", 2).message
        assert probe.call("reset").success
        probe.until_mode("standing")
        program.interrupt()
        probe.until_mode("limp")
        assert program.wait() == 0


def test_a_driver_may_not_share_the_graphs_own_joint_states(domain, tmp_path):
    arguments = ["--ros-args", "-p", f"robot:={robot_file(tmp_path, 'states: /joint_states')}"]
    with Probe(domain) as probe:
        for _ in range(2):  # a node that failed must not keep its name from the next try
            with pytest.raises(OptionError, match="would hear itself"):
                ServosNode(context=probe.node.context, cli_args=arguments)
