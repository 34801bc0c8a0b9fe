"""`hexapod run` on a robot that it knows only by its serial ports, while things go wrong."""

import contextlib
import importlib.util
import shlex
import shutil
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest
from ros_harness import HEXAPOD, Probe, Program, bench_on_ptys, is_alive, private_domain, wait_until

# isort: split
from rosgraph_msgs.msg import Clock
from sensor_msgs.msg import JointState

from hexapod_control.kinematics.body import BodyKinematics
from hexapod_control.nodes.graph.options import SIT_LIMIT
from hexapod_control.nodes.processes.stopping import PARENT_VARIABLE

WARN, ERROR = 1, 2
UNIT = Path(__file__).parents[2] / "systemd" / "hexapod@.service"


@contextlib.contextmanager
def running(robot, domain, *options):
    with bench_on_ptys(robot) as bench, Probe(domain) as probe:
        command = *HEXAPOD, "run", "--servo-port", bench.paths.servos, *options
        with Program(domain, *command) as program:
            probe.until_mode("limp")
            assert not bench.world.motors.torque_limit.any()
            yield bench, program, probe


def assert_holds_the_pose(bench, probe):
    goals = bench.world.motors.goal.copy()
    readings = probe.collect(JointState, "joint_states")
    probe.until(lambda: len(readings) > 10, "ten more ticks")
    assert np.array_equal(bench.world.motors.goal, goals)
    assert bench.world.motors.torque_limit.all()


def assert_seated_and_limp(bench, robot):
    wait_until(lambda: not bench.world.motors.torque_limit.any(), "the torque to go")
    # A robot that merely lost its torque would still have its goals under it.
    assert bench.world.truth().position[2] < robot.body.size[2]
    assert np.abs(bench.world.motors.goal - seated_joints(robot)).max() < 0.1


def seated_joints(robot):
    body = BodyKinematics(robot)
    return body.inverse(body.stance_feet(robot.stances["sit"]))[0]


def test_a_node_that_hangs_or_dies_faults_the_robot_and_not_the_graph(phantomx, domain, tmp_path):
    replay_bag = pytest.importorskip("hexapod_control.analysis.replay").replay_bag
    with running(phantomx, domain, "--record", tmp_path) as (bench, program, probe):
        probe.stand()
        with probe.walking(vx=0.08):
            probe.until_mode("walking")
            program.node("recorder").suspend()
            commands = probe.collect(JointState, "joint_commands")
            probe.until(lambda: len(commands) > 45, "ticks without the recorder")
            assert probe.modes[-1] == "walking"
            program.node("recorder").resume()

            program.node("posture").suspend()
            probe.until_mode("fault")
        assert "died or hangs" in probe.status("mode", ERROR).message
        assert_holds_the_pose(bench, probe)
        assert "no joint commands" in probe.call("reset").message
        program.node("posture").resume()
        probe.reset()
        probe.until_mode("standing")

        with probe.walking(vx=0.08):
            probe.until_mode("walking")
            program.node("gait").kill()
            probe.until_mode("fault")
        assert_holds_the_pose(bench, probe)
        probe.until(lambda: "teleop was ended by signal 9" in program.output, "word of the death")
        assert program.output.count("mode: fault: no joint commands") == 2
        program.process.terminate()
        assert program.wait() == 0
        wait_until(lambda: not bench.world.motors.torque_limit.any(), "the torque to go")
    assert replay_bag(tmp_path).max_command_error_rad <= 1e-9


@pytest.mark.parametrize("mishap", ["suspend", "kill"])
def test_a_servo_node_that_hangs_or_dies_is_told_of_and_ends_in_failure(phantomx, domain, mishap):
    options = ["--process-per-node"] if mishap == "kill" else []
    with running(phantomx, domain, *options) as (bench, program, probe):
        assert len(program.children) == (6 if options else 2)
        probe.stand(until="rising")
        servos = program.node("servos")
        if mishap == "suspend":  # one that wakes again takes `mode` back
            servos.suspend()
            probe.until_mode("fault")
            servos.resume()
            probe.reset()
            probe.until_mode("rising")
            probe.until(lambda: probe.node.count_publishers("mode") == 1, "one voice on mode")
        said = program.output.count("hexapod: the servos node does not answer")
        getattr(servos, mishap)()
        began = time.monotonic()
        assert "cut the power" in probe.status("mode", ERROR).message
        probe.until_mode("fault")
        probe.until(lambda: program.output.count("hexapod: the servos node does") > said, "it")
        assert time.monotonic() - began < 2.0  # twice what an idle computer may take
        program.interrupt()
        assert program.wait() == 1
        assert time.monotonic() - began < 7.0
        assert "torque may still be on" in program.output.splitlines()[-1]
        assert bench.world.motors.torque_limit.all() and not is_alive(servos)


BLOCKING = """
import ctypes, sys
from hexapod_control.cli.main import main
from hexapod_control.devices.servos.loop import ServoLoop

def read(self, *times, read=ServoLoop.read):
    if self.mode.name == "RISING":  # a deadlock in C, which no signal interrupts
        mutex, libc = ctypes.create_string_buffer(64), ctypes.CDLL(None)
        libc.pthread_mutex_lock(mutex), libc.pthread_mutex_lock(mutex)
    return read(self, *times)

ServoLoop.read = read
sys.exit(main())
"""


def test_so_is_a_call_that_blocks_the_only_process(phantomx, domain):
    with bench_on_ptys(phantomx) as bench, Probe(domain) as probe:
        options = "run", "--one-process", "--servo-port", bench.paths.servos
        with Program(domain, sys.executable, "-c", BLOCKING, *options) as program:
            assert probe.call("stand").success
            probe.until_mode("fault")
            assert "cut the power" in probe.status("mode", ERROR).message
            assert "cut the power" in program.output
            assert not program.children
            program.interrupt()
            assert program.process.wait(5) == 1
            assert "torque may still be on" in program.output.splitlines()[-1]


CRASHING = """
import sys
from hexapod_control.nodes.__main__ import main
from hexapod_control.nodes.teleop import TeleopNode

TeleopNode.statuses = lambda self: 1 / 0
sys.exit(main(["teleop", "kinematics"]))
"""


def test_a_node_that_crashes_leaves_the_others_of_its_process_running(domain):
    with Program(domain, sys.executable, "-c", CRASHING) as program, Probe(domain) as probe:
        probe.until(lambda: "teleop crashed; the other nodes go on" in program.output, "word of it")
        probe.status("kinematics node", WARN)
        program.interrupt()
        assert program.wait() == 0
        assert program.output.count("ZeroDivisionError") == 1


@pytest.fixture(scope="class")
def half_numb(phantomx):
    """A graph whose second force DAQ has been silent from the start."""
    sensors = "imu", "force"
    with private_domain() as domain, bench_on_ptys(phantomx, sensors) as bench:
        bench.lines["force1"].emulator.fault = "silent"
        ports = "--servo-port", bench.paths.servos, "--imu-port", bench.paths.imu
        ports += "--force-ports", ",".join(bench.paths.forces)
        with Program(domain, *HEXAPOD, "run", *ports) as program, Probe(domain) as probe:
            yield bench, program, probe


class TestWithASilentDaq:
    def test_the_start_waits_for_the_sensors_but_not_for_ever(self, half_numb):
        _, _, probe = half_numb
        sensors = probe.first(JointState, "tick/sensors")
        latched = dict(zip(sensors.name, sensors.position, strict=True))
        assert [latched[name] for name in ("imu_ok", "forces_ok.lf", "forces_ok.rf")] == [1, 1, 0]
        assert "no OptoForce DAQ answers" in probe.status("force daq 2", ERROR).message

    def test_without_its_parent_the_graph_sits_the_robot_and_leaves(self, half_numb, phantomx):
        bench, program, probe = half_numb
        daq = bench.lines["force1"].emulator
        daq.fault = None
        probe.until(lambda: probe.call("stand").success, "the DAQ to be found")
        probe.until_mode("standing")
        daq.fault = "silent"
        assert "from vmc to level" in probe.status("posture", WARN).message
        children = program.children
        program.process.kill()
        wait_until(lambda: not any(map(is_alive, children)), "the orphans to leave")
        assert_seated_and_limp(bench, phantomx)


def test_a_node_behind_a_forking_prefix_lives_as_long_as_its_launcher(domain):
    with Program(domain, "sleep", 600) as launcher, Probe(domain) as probe:
        command = "timeout", "--foreground", 600, sys.executable, "-m", "hexapod_control.nodes"
        parent = {PARENT_VARIABLE: str(launcher.process.pid)}
        with Program(domain, *command, "kinematics", environment=parent) as node:
            assert "publisher of /tick/targets" in probe.status("kinematics node", WARN).message
            launcher.process.kill()
            assert node.wait() == 0
            assert "has gone; stopping" in node.output
            has_services = importlib.util.find_spec("hexapod_interfaces") is not None
            assert ("inverse_kinematics are not offered" in node.output) is not has_services


@contextlib.contextmanager
def keeping_time(domain):
    """Publishes `/clock`, ahead of the steady clock by the `offset` of what it yields."""
    done, clock = threading.Event(), SimpleNamespace(offset=1000.0)

    def keep_time():
        while not done.wait(0.02):
            message, now = Clock(), round((time.monotonic() + clock.offset) * 1e9)
            message.clock.sec, message.clock.nanosec = divmod(now, 10**9)
            keeper.publisher(Clock, "/clock").publish(message)

    with Probe(domain) as keeper, ThreadPoolExecutor(1) as pool:
        pool.submit(keep_time)
        try:
            yield clock
        finally:
            done.set()


def as_a_service(domain, home, options):
    """`hexapod run`, by the command and in the environment of the systemd unit."""
    lines = [line.split("=", 1) for line in UNIT.read_text().splitlines() if line[:1].isalpha()]
    unit = dict(lines)
    assert unit["KillMode"] == "mixed"
    assert float(unit["TimeoutStopSec"]) > SIT_LIMIT + 5
    variables = dict(shlex.split(v)[0].split("=", 1) for key, v in lines if key == "Environment")
    program = home / variables["HEXAPOD_PROGRAM"]
    program.parent.mkdir(parents=True)
    # `python -m` would take the folder that holds the program for the package.
    program.write_text(f'#!/bin/sh\ncd /\nexec {shlex.join(HEXAPOD)} "$@"\n')
    program.chmod(0o755)
    variables |= {"ROS_SETUP": "/dev/null", "HEXAPOD_OPTIONS": options}
    command = shlex.split(unit["ExecStart"].replace("$$", "$"))
    return Program(domain, *command, environment=variables, cwd=home)


def test_a_service_starts_limp_outlasts_jumps_of_the_clock_and_sits_on_stop(
    phantomx, domain, tmp_path
):
    with keeping_time(domain) as clock, bench_on_ptys(phantomx) as bench, Probe(domain) as probe:
        options = f"--servo-port {bench.paths.servos} --ros-args -p use_sim_time:=true"
        with as_a_service(domain, tmp_path, options) as service:
            probe.until_mode("limp")
            assert not bench.world.motors.torque_limit.any()
            with private_domain() as elsewhere:
                command = *HEXAPOD, "run", "--one-process", "--servo-port", bench.paths.servos
                with Program(elsewhere, *command) as second:
                    probe.stand()
                    assert second.wait() == 1
                    assert "in use by another program" in second.output

            for jump in (3600.0, -3700.0):
                clock.offset += jump
                goal = bench.world.truth().position[0] + 0.05
                with probe.walking(vx=0.1):
                    probe.until(lambda x=goal: bench.world.truth().position[0] > x, "some steps")
            assert "fault" not in probe.modes

            children = service.children
            service.process.terminate()
            assert service.wait() == 0
            # As soon as the main process has gone, systemd kills the rest.
            assert children and not any(map(is_alive, children))
            assert_seated_and_limp(bench, phantomx)


@pytest.mark.skipif(not shutil.which("systemd-analyze"), reason="systemd is not installed")
def test_systemd_finds_no_fault_in_the_unit():
    check = subprocess.run(["systemd-analyze", "verify", UNIT], capture_output=True, text=True)
    assert check.returncode == 0
    assert "hexapod" not in check.stdout + check.stderr
