"""`hexapod sim` walking in a circle with the adaptive gait and vmc, for the graph's benchmarks."""

import argparse
import os
import signal
import subprocess
import sys
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import psutil
import rclpy
from geometry_msgs.msg import Twist
from rclpy.qos import DurabilityPolicy, QoSProfile
from sensor_msgs.msg import JointState
from std_msgs.msg import String
from std_srvs.srv import Trigger

from hexapod_control.robot.model import TICK

os.environ["ROS_AUTOMATIC_DISCOVERY_RANGE"] = "LOCALHOST"
NAMESPACE = f"benchmark{os.getpid()}"  # so that no other robot on this machine hears the commands

SIM = sys.executable, "-m", "hexapod_control", "sim", "--gait", "adaptive", "--posture", "vmc"
PATIENCE = 120.0  # s
LATE = 1.5 * TICK
"""Seconds between two writes of goals, above which the second is late."""


def cpu_seconds(processes: Iterable[psutil.Process]) -> float:
    """The processor time that they have used."""
    return sum(sum(process.cpu_times()[:2]) for process in processes)


class Walk:
    """Sends `cmd_vel` ten times a second, and reads `tick/timing` as seldom."""

    def __init__(self, process: psutil.Process) -> None:
        self._process = process
        self._node = node = rclpy.create_node("operator", namespace=NAMESPACE)
        self.modes: list[str] = []
        self._rows: list[list[float]] = []
        latched = QoSProfile(depth=10, durability=DurabilityPolicy.TRANSIENT_LOCAL)
        node.create_subscription(String, "mode", lambda m: self.modes.append(m.data), latched)
        self._cmd_vel, self._twist = node.create_publisher(Twist, "cmd_vel", 1), Twist()
        self._twist.linear.x, self._twist.angular.z = 0.08, 0.1
        stand = node.create_client(Trigger, "stand")
        self._until(stand.service_is_ready)
        self.start_up = cpu_seconds([process, *process.children()])
        """Processor seconds until `stand` was offered, the simulator's among them."""
        stand.call_async(Trigger.Request())
        self._until(lambda: "walking" in self.modes)

    @property
    def processes(self) -> list[psutil.Process]:
        """What would run on a robot: the supervisor and every node but the simulator."""
        everything = self._process, *self._process.children()
        return [process for process in everything if "simulator" not in process.cmdline()]

    def go_on(self, seconds: float) -> None:
        """Walk for so long."""
        end = time.monotonic() + seconds
        while time.monotonic() < end:
            self._step()

    def timing(self, seconds: float) -> np.ndarray:
        """Walk on, and return a row of period, read and chain for each answered tick."""
        self._rows = []
        timing = self._node.create_subscription(JointState, "tick/timing", self._note, 1000)
        self.go_on(seconds)
        self._node.destroy_subscription(timing)
        return np.array(self._rows)

    def _note(self, message: JointState) -> None:
        self._rows.append(list(message.position))

    def _until(self, condition: Callable[[], bool]) -> None:
        deadline = time.monotonic() + PATIENCE
        while not condition():
            if time.monotonic() > deadline or "fault" in self.modes:
                sys.exit(f"the robot did not walk; its modes were {self.modes}")
            self._step()

    def _step(self) -> None:
        self._cmd_vel.publish(self._twist)
        for _ in range(6):
            rclpy.spin_once(self._node, timeout_sec=0)
        time.sleep(0.1)


@contextmanager
def running(
    *command: str, stdout: int = subprocess.DEVNULL, patience: float = 30.0, cwd: Path | None = None
) -> Iterator[psutil.Popen]:
    """A program that is ended with the `with`, and killed `patience` seconds later."""
    streams = {"stdin": subprocess.DEVNULL, "stdout": stdout}
    with psutil.Popen(command, cwd=cwd, text=True, **streams) as process:
        try:
            yield process
        finally:
            process.send_signal(signal.SIGTERM)
            # A plain rclpy node now and then hangs on its way out.
            if psutil.wait_procs([process], timeout=patience)[1]:
                process.kill()


@contextmanager
def walking(*options: str, record: bool = False, checkout: Path | None = None) -> Iterator[Walk]:
    """A robot that walks inside the `with`, on this code or on that of another `checkout`."""
    with ExitStack() as stack:
        if record:
            options += "--record", f"{stack.enter_context(TemporaryDirectory())}/bag"
        command = *SIM, "--namespace", NAMESPACE, *options
        process = stack.enter_context(running(*command, cwd=checkout))
        rclpy.init(args=[])
        stack.callback(rclpy.shutdown)
        yield Walk(process)


def add_beside(parser: argparse.ArgumentParser) -> None:
    """The option that `layouts` takes."""
    parser.add_argument("--beside", type=Path, metavar="CHECKOUT", help="other code to compare")


def layouts(beside: Path | None) -> dict[str, Callable[[], AbstractContextManager[Walk]]]:
    """Each way to share the nodes out among processes, under its name in a table."""
    ways = {
        "The graph": walking,
        "With `--record`": partial(walking, record=True),
        "With `--one-process`": partial(walking, "--one-process"),
    }
    others = {f"{beside}: {name}": partial(way, checkout=beside) for name, way in ways.items()}
    ways["With `--process-per-node`"] = partial(walking, "--process-per-node")
    return ways | others if beside else ways
