"""What every node has: the robot, its options, diagnostics, and a safe way to start and leave."""

import itertools
import time
import zlib
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any

from rclpy.clock import Clock, ClockType
from rclpy.node import Node
from std_msgs.msg import String
from std_srvs.srv import Trigger

from hexapod_control.control.loading import load_robot
from hexapod_control.control.modes import HALTED, MOVING
from hexapod_control.control.settings import sensor_set, with_sensors
from hexapod_control.nodes.base.claims import claim
from hexapod_control.nodes.base.diagnostics import Diagnostics
from hexapod_control.nodes.base.mailbox import Mailbox
from hexapod_control.nodes.base.parameters import Parameters
from hexapod_control.nodes.graph.options import DEFAULT_ROBOT, OPTIONS, SIT_LIMIT
from hexapod_control.nodes.messages import topics
from hexapod_control.nodes.messages.wires import Outbox, subscribe
from hexapod_control.signals import Mode
from hexapod_control.status import Level, Status

_CHORE_PERIOD = 0.2  # s
_CHORES_A_REPORT = 5
_TURNS = itertools.count()  # the nodes of a process report in turns, or they would delay a tick
_SIT_START = 3.0  # s; if the robot has not begun to sit by then, only this node was told to stop


class RobotNode(Node):
    """A node of the graph, for any executor. `role` is its name before any remapping.

    `options` are those of rclpy's `Node`. `interrupted` ends a wait in the constructor early.
    """

    linger = 0.3
    """Seconds for which it outstays the robot's last movement."""

    def __init__(
        self, role: str, interrupted: Callable[[], bool] = lambda: False, **options: Any
    ) -> None:
        super().__init__(role, **options)
        self.role, self.interrupted = role, interrupted
        self.finished = False
        """Set by a node that has done its work, to end its process."""
        self.suspending = False
        """Whether a Ctrl-Z is waiting for the robot to sit."""
        self.closing = False
        self.mode = Mode.LIMP
        """The newest word on `mode`."""
        self.parameters = Parameters(self)
        self.replaying: bool = self.parameters.declare(
            "replay", False, "A player stands in for the robot, and gives what each tick latched"
        )
        robot = load_robot(self.option("robot") or DEFAULT_ROBOT)
        self.sensors = sensor_set(self.option("sensors"), robot)
        self.robot = with_sensors(robot, self.sensors)
        self._patient_until = time.monotonic() + self.parameters.declare(
            "start_patience", 2.0, "Seconds before a wait for other nodes is reported", (0.0, 600.0)
        )
        self._claim = claim(self, role)
        self._steady_clock = Clock(clock_type=ClockType.STEADY_TIME)
        self._simulated_stamp, self._simulated_seconds = 0, 0.0
        self._diagnostics = Diagnostics(self, self.frame(self.robot.name))
        self._ready = Outbox(self, topics.READY)
        self._unconnected: list[str] = []
        self._said_ready = False
        self._worker: Future[None] | None = None
        self._sit: Any = None
        self._last_moving = self._mode_heard = self._asked_to_sit = 0.0
        self._chores, self._qos_warnings = next(_TURNS), Mailbox(self)
        subscribe(self, topics.MODE, self._hear_mode)
        self.every(_CHORE_PERIOD, self.attend)

    def option(self, name: str, **more: Any) -> Any:
        """Declare one of `GraphOptions` as a parameter, and return its value."""
        default, about = OPTIONS[name].default, OPTIONS[name].metadata
        return self.parameters.declare(
            name, default, about["description"], about.get("limits"), **more
        )

    def frame(self, name: str) -> str:
        """A frame's name under this node's namespace, which keeps two robots apart on `/tf`."""
        return f"{self.get_namespace()}/{name}".lstrip("/")

    def every(self, period: float, callback: Callable[[], None]) -> None:
        """Call back every `period` seconds of real time, whatever ROS time does."""
        self.create_timer(period, callback, clock=self._steady_clock)

    def stamp(self) -> int:
        """ROS time in nanoseconds. It may jump either way, so it names things and times none."""
        return int(self.get_clock().now().nanoseconds)

    def seconds(self) -> float:
        """A time for timeouts. It never goes back, and with `use_sim_time` has `/clock`'s pace."""
        if not self.get_clock().ros_time_is_active:
            return time.monotonic()
        last, self._simulated_stamp = self._simulated_stamp, self.stamp()
        self._simulated_seconds += max(self._simulated_stamp - last, 0) * 1e-9
        return self._simulated_seconds

    @property
    def build(self) -> str:
        """A checksum of the robot's geometry, on which all the nodes must agree."""
        leg, mounts = self.robot.leg, self.robot.legs
        places = sorted((name, mount.position, mount.yaw) for name, mount in mounts.items())
        geometry = leg.kind, sorted(leg.lengths.items()), self.robot.joint_names, places
        return f"{zlib.crc32(repr(geometry).encode()):08x}"

    @property
    def out_of_patience(self) -> bool:
        """Whether the other nodes have had their time to start."""
        return bool(time.monotonic() > self._patient_until)

    def needs(self, *subscriptions: Any) -> None:
        """Do not call this node ready until each of these has a publisher."""
        self._unconnected += [subscription.topic_name for subscription in subscriptions]

    def has_started(self) -> bool:
        """False while something other than a subscription keeps this node from being ready."""
        return True

    def sit_before_leaving(self) -> None:
        """Have this node call `sit` when it is told to stop, or to suspend."""
        self._sit = self.create_client(Trigger, "sit")

    def in_background(self, work: Callable[[], None]) -> None:
        """Run `work` on a thread. It must return once `closing` is set."""
        self._worker = ThreadPoolExecutor(1).submit(work)

    def statuses(self) -> list[Status]:
        """This node's rows of `diagnostics`."""
        return []

    def report(self) -> None:
        """Publish `statuses` now; or, while the node has nothing to work on, what it waits for."""
        if not self._unconnected:
            self._diagnostics.publish(self.statuses())
        else:
            level = Level.WARN if self.out_of_patience else Level.OK
            names = ", ".join(self._unconnected)
            message = f"waiting for a publisher of {names}; start the graph's other nodes"
            self._diagnostics.publish([Status(f"{self.role} node", level, message)])

    def attend(self) -> None:
        """Chores that can wait, a few times a second."""
        if self._worker is not None and self._worker.done():
            self._worker.result()
        self.parameters.tidy()
        self._unconnected = [name for name in self._unconnected if not self.count_publishers(name)]
        if not (self._said_ready or self._unconnected) and self.has_started():
            self._said_ready = True
            self._ready.publish(String(data=f"{self.role} {self.build}"))
        self._chores += 1
        if self._chores % _CHORES_A_REPORT == 0:
            self.report()
            self._log_qos_warnings()

    def may_leave(self, waited: float) -> bool:
        """Whether the robot can spare this node, `waited` seconds after it was told to stop."""
        if self.mode not in MOVING:
            return waited - self._last_moving >= self.linger
        self._last_moving = waited
        self._ask_to_sit()
        return waited > (SIT_LIMIT if self.mode is Mode.SITTING else _SIT_START)

    def refuses_to_suspend(self) -> bool:
        """A halted robot may have torque, and may not sit."""
        return self.mode in HALTED and not self.replaying

    def may_suspend(self) -> bool:
        """Whether the robot is limp, and the other nodes have had time to hear it."""
        if self.mode in MOVING:
            self._ask_to_sit()
        lingered = time.monotonic() - self._mode_heard >= self.linger
        return self.replaying or (self.mode is Mode.LIMP and lingered)

    def before_suspending(self) -> None:
        """The process is about to be suspended, or to end without `close`."""

    def keep_watch(self) -> bool:
        """Called from another thread, also while a callback hangs. True gives the node up."""
        return False

    def close(self) -> None:
        """Give up the thread and the devices."""
        self.closing = True
        if self._worker is not None:
            self._worker.exception()
        self._claim.close()

    def destroy_node(self) -> Any:
        if not self.closing:
            self.close()
        return super().destroy_node()

    def _log_qos_warnings(self) -> None:
        """Left in the executor, rclpy's handlers for these would take half of each wait."""
        for end in (*self.publishers, *self.subscriptions):
            for handler in end.event_handlers:
                if handler.callback_group is self.default_callback_group:
                    handler.callback_group = self._qos_warnings
        self._qos_warnings.deliver(1)

    def _hear_mode(self, message: String) -> None:
        self.mode = Mode.__members__.get(message.data.upper(), self.mode)
        self._mode_heard = time.monotonic()

    def _ask_to_sit(self) -> None:
        due = time.monotonic() - self._asked_to_sit > _SIT_START
        if due and self._sit is not None and self._sit.service_is_ready():
            self._asked_to_sit = time.monotonic()
            self._sit.call_async(Trigger.Request())
