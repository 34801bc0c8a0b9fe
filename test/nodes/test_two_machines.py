"""Drivers and controllers in two network namespaces, joined by a cable that gets cut.

The scenario runs inside the robot's namespace, as this file's `__main__`.
"""

import os
import shutil
import subprocess
import sys

import pytest
from ros_harness import HEXAPOD, Probe, Program, bench_on_ptys, wait_until

from hexapod_control.nodes.graph.names import CHAIN

EVERYWHERE = {"ROS_AUTOMATIC_DISCOVERY_RANGE": "SUBNET", "ROS_LOCALHOST_ONLY": "0"}


def ip(words):
    return subprocess.run(["ip", *words.split()], check=True, capture_output=True, text=True).stdout


@pytest.fixture
def machines():
    robot, laptop = (f"hexapod-{name}-{os.getpid()}" for name in ("robot", "laptop"))
    if not shutil.which("ip"):
        pytest.skip("needs iproute2")
    try:
        try:
            ip(f"netns add {robot}")
            ip(f"netns add {laptop}")
            ip(f"link add cable netns {robot} type veth peer name cable netns {laptop}")
        except subprocess.CalledProcessError as error:
            pytest.skip(f"may not make network namespaces: {error.stderr.strip()}")
        for host, machine in enumerate((robot, laptop), 1):
            ip(f"-n {machine} address add 10.77.0.{host}/24 dev cable")
            ip(f"-n {machine} link set cable up")
            ip(f"-n {machine} link set lo up")
        # A new link takes up to a second to run, and DDS only uses those that run when it starts.
        wait_until(
            lambda: all("state UP" in ip(f"-n {end} link show cable") for end in (robot, laptop)),
            "the cable",
        )
        yield robot, laptop
    finally:
        for machine in (robot, laptop):
            subprocess.run(["ip", "netns", "delete", machine], capture_output=True)


def test_the_robot_holds_still_when_the_link_is_cut(machines, domain):
    robot, laptop = machines
    command = "ip", "netns", "exec", robot, sys.executable, __file__, domain, laptop
    with Program(domain, *command, environment=EVERYWHERE) as scenario:
        assert scenario.wait() == 0


@pytest.mark.parametrize("launched", [False, True])
def test_ros2_run_and_launch_are_closed_unless_opened(machines, domain, phantomx, launched):
    command = sys.executable, "-m", "hexapod_control.nodes", "servos", *CHAIN, "--ros-args"
    before_each = ["-p"]
    if launched:
        pytest.importorskip("ros2launch")
        command = "ros2", "launch", "hexapod_control", "robot.launch.py"
        before_each = []
    from_apt = {**EVERYWHERE, "ROS_DISTRO": "jazzy"}
    with bench_on_ptys(phantomx) as bench:
        inside = "ip", "netns", "exec", machines[0], *command
        inside += (*before_each, f"servo_port:={bench.paths.servos}")
        for more, who in (((), "only this machine"), ((*before_each, "network:=true"), "anyone")):
            with Program(domain, *inside, *more, environment=from_apt) as robot:
                wait_until(lambda: "can drive it" in robot.output, "the robot")
                assert f"`stand`; {who}" in robot.output


def scenario(domain, laptop):
    sim = *HEXAPOD, "sim", "--network", "--one-process", "--sensors", "imu", "--part"
    with (
        Program(domain, *sim, "drivers"),
        Program(domain, "ip", "netns", "exec", laptop, *sim, "controllers") as controllers,
        Probe(domain) as probe,
    ):
        with probe.walking(vx=0.08):
            assert probe.call("stand").success
            probe.until_mode("walking")
            start = probe.truth().position
            probe.until(lambda: probe.truth().position.x > start.x + 0.05, "a few steps")

            ip(f"-n {laptop} link set cable down")
            probe.until_mode("fault")
        probe.status("mode", 2)
        held = probe.truth().position
        probe.status("mode", 2)
        probe.status("mode", 2)
        assert probe.truth().position.x == pytest.approx(held.x, abs=0.005)
        assert probe.truth().position.z == pytest.approx(start.z, abs=0.02)

        ip(f"-n {laptop} link set cable up")
        probe.reset()
        probe.until_mode("standing")
        with probe.walking(vx=0.08):
            probe.until_mode("walking")
            controllers.interrupt()
            probe.until_mode("limp")
        assert probe.modes[-2] == "sitting"
        assert controllers.wait() == 0


if __name__ == "__main__":
    scenario(int(sys.argv[1]), sys.argv[2])
