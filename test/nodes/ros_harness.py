"""Real graphs in processes of their own, and a plain rclpy node that talks to them."""

import contextlib
import os
import random
import signal
import socket
import subprocess
import sys
import tempfile
import termios
import time
from unittest.mock import patch

import psutil
import pytest

rclpy = pytest.importorskip("rclpy")
pytest.importorskip("mujoco")

from diagnostic_msgs.msg import DiagnosticArray
from geometry_msgs.msg import Twist
from nav_msgs.msg import Odometry
from rcl_interfaces.srv import SetParameters
from rclpy.executors import SingleThreadedExecutor
from rclpy.parameter import Parameter
from rclpy.qos import DurabilityPolicy, QoSProfile
from std_msgs.msg import String
from std_srvs.srv import Trigger

from hexapod_control.nodes.graph.middleware import avoid_shared_memory
from hexapod_control.sim.wiring.bench import Bench
from hexapod_control.sim.world import World

HEXAPOD = (sys.executable, "-m", "hexapod_control")
PATIENCE = 90.0  # s; every wait ends as soon as its condition holds
LATCHED = QoSProfile(depth=10, durability=DurabilityPolicy.TRANSIENT_LOCAL)


@contextlib.contextmanager
def private_domain():
    """A ROS_DOMAIN_ID in which neither another test nor a robot runs on this machine."""
    ports = (udp.laddr.port for udp in psutil.net_connections("udp") if udp.laddr)
    busy = {(port - 7400) // 250 for port in ports}  # DDS's rule for its ports
    free = list(set(range(1, 100)) - busy)
    with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as lock:
        for domain in random.sample(free, len(free)):
            try:
                lock.bind(f"\0hexapod_control tests/{domain}")
            except OSError:
                continue
            yield domain
            return
        pytest.fail("every ROS domain is taken")


def wait_until(condition, what, pause=lambda: time.sleep(0.05)):
    deadline = time.monotonic() + PATIENCE
    while not (result := condition()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        pause()
    return result


class Program:
    """A command in a process group of its own, none of which outlives the `with`.

    A graph that a test has done with is killed, since sitting down takes seconds. To see it end in
    good order, `interrupt` it and `wait`.
    """

    def __init__(self, domain, *command, environment=(), **streams):
        self._output = tempfile.TemporaryFile("a+")  # noqa: SIM115
        streams = {"stdin": subprocess.DEVNULL, "stdout": self._output, **streams}
        self._litter = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
        self._is_a_graph = command[: len(HEXAPOD)] == HEXAPOD
        own = {"ROS_DOMAIN_ID": str(domain), "TMPDIR": self._litter.name}
        # Only a terminal needs a session. Linux shares the processor out by session before it
        # looks at `nice`, by which `make test` lets a graph go ahead of the other tests.
        apart = (
            {"start_new_session": True} if "preexec_fn" in streams else {"preexec_fn": os.setpgrp}
        )
        self.process = subprocess.Popen(
            [str(word) for word in command],
            env={**os.environ, **own, **dict(environment)},
            stderr=self._output,
            **apart,
            **streams,
        )

    def __enter__(self):
        return self

    def __exit__(self, *_):
        if self.process.poll() is None and not self._is_a_graph:
            self.interrupt()
            with contextlib.suppress(subprocess.TimeoutExpired):
                self.process.wait(15)
        with contextlib.suppress(ProcessLookupError):
            os.killpg(self.process.pid, signal.SIGKILL)
        self.process.wait()
        print(self.output)
        self._output.close()
        self._litter.cleanup()

    @property
    def output(self):
        return os.pread(self._output.fileno(), 2**20, 0).decode()

    @property
    def children(self):
        return psutil.Process(self.process.pid).children(recursive=True)

    def node(self, name):
        """The process that has this node."""
        (child,) = (child for child in self.children if name in child.cmdline())
        return child

    def interrupt(self):
        """Ctrl-C, as a terminal sends it."""
        os.killpg(self.process.pid, signal.SIGINT)

    def wait(self):
        return self.process.wait(PATIENCE * 2)


class Terminal:
    """A pseudo-terminal. A `Program` that is given `streams` has it for its own."""

    def __init__(self):
        self.ours, self.theirs = os.openpty()
        os.set_blocking(self.ours, False)
        self.streams = {"stdin": self.theirs, "stdout": self.theirs, "preexec_fn": self._take}
        self._screen = bytearray()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        os.close(self.ours)
        os.close(self.theirs)

    @property
    def settings(self):
        return termios.tcgetattr(self.ours)

    @property
    def takes_keys(self):
        return not self.settings[3] & termios.ICANON

    def type(self, keys):
        os.write(self.ours, keys.encode())

    def shows(self, text=""):
        with contextlib.suppress(BlockingIOError):
            self._screen.extend(os.read(self.ours, 65536))
        return text.encode() in self._screen

    def _take(self):
        os.close(os.open(os.ttyname(self.theirs), os.O_RDWR))


def is_alive(process):
    with contextlib.suppress(psutil.NoSuchProcess):
        return process.status() != psutil.STATUS_ZOMBIE
    return False


@contextlib.contextmanager
def bench_on_ptys(robot, sensors=(), payload=0.0):
    """A simulated robot that the graph knows only by its serial ports."""
    bench = Bench(World(robot, payload=payload), sensors)
    with bench.served():
        yield bench


class Probe:
    """A user's node, in plain rclpy."""

    def __init__(self, domain, namespace="", name="probe"):
        self._context = rclpy.Context()
        rclpy.init(args=[], context=self._context, domain_id=domain)
        with patch.dict(os.environ):
            avoid_shared_memory()  # or its arrival might pause the graph, or our emulators
            self.node = rclpy.create_node(
                name, namespace=namespace, context=self._context, start_parameter_services=False
            )
        self._executor = SingleThreadedExecutor(context=self._context)
        self._executor.add_node(self.node)
        self._clients, self._publishers = {}, {}
        self._modes = self.collect(String, "mode", LATCHED)
        self._diagnostics = self.collect(DiagnosticArray, "diagnostics", 50)
        self._truths = self.collect(Odometry, "sim/truth", 1)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self._executor.shutdown()
        self.node.destroy_node()
        rclpy.shutdown(context=self._context)

    @property
    def modes(self):
        return [message.data for message in self._modes]

    def collect(self, kind, topic, qos=10):
        messages = []
        self.node.create_subscription(kind, topic, messages.append, qos)
        return messages

    def first(self, kind, topic, where=lambda message: True, qos=10):
        """The next message on a topic that fulfils a condition."""
        found = []
        subscription = self.node.create_subscription(
            kind, topic, lambda message: where(message) and found.append(message), qos
        )
        self.until(lambda: found, f"a message on {topic}")
        self.node.destroy_subscription(subscription)
        return found[0]

    def until(self, condition, what):
        return wait_until(condition, what, lambda: self._executor.spin_once(timeout_sec=0.02))

    def until_mode(self, mode):
        try:
            self.until(lambda: self.modes[-1:] == [mode], f"mode {mode}")
        except AssertionError as error:
            error.args = (f"{error}; the modes were {self.modes}",)
            raise

    def status(self, name, level):
        """The next row of diagnostics with this name and level."""
        self._diagnostics.clear()
        wanted = name, bytes([level])
        return self.until(
            lambda: [s for m in self._diagnostics for s in m.status if (s.name, s.level) == wanted],
            f"{name} at level {level}",
        )[0]

    def truth(self):
        self.until(lambda: self._truths, "the simulator's truth")
        return self._truths[-1].pose.pose

    def call(self, name, kind=Trigger, **fields):
        if name not in self._clients:
            self._clients[name] = self.node.create_client(kind, name)
        self.until(self._clients[name].service_is_ready, f"the service {name}")
        future = self._clients[name].call_async(kind.Request(**fields))
        self.until(future.done, f"an answer from {name}")
        return future.result()

    def set(self, node, name, value):
        change = Parameter(name, value=value).to_parameter_msg()
        return self.call(f"{node}/set_parameters", SetParameters, parameters=[change]).results[0]

    def stand(self, until="standing"):
        answer = self.call("stand")
        assert answer.success, answer.message
        self.until_mode(until)

    def reset(self):
        self.until(lambda: self.call("reset").success, "reset to be granted")

    def publisher(self, kind, topic):
        if topic not in self._publishers:
            self._publishers[topic] = self.node.create_publisher(kind, topic, 10)
        return self._publishers[topic]

    @contextlib.contextmanager
    def repeating(self, topic, message):
        publisher = self.publisher(type(message), topic)
        timer = self.node.create_timer(0.05, lambda: publisher.publish(message))
        try:
            yield
        finally:
            self.node.destroy_timer(timer)

    def walking(self, vx=0.0, vy=0.0, wz=0.0):
        return self.repeating("cmd_vel", twist(vx, vy, wz))


def twist(vx=0.0, vy=0.0, wz=0.0):
    message = Twist()
    message.linear.x, message.linear.y, message.angular.z = vx, vy, wz
    return message
