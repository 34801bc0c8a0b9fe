"""A script's link to a running graph. It listens on a thread of its own."""

import atexit
import threading
import time
from collections.abc import Callable, Sequence
from contextlib import ExitStack
from functools import partial
from typing import Any

import numpy as np
import rclpy
from geometry_msgs.msg import Pose, TwistStamped
from rcl_interfaces.srv import SetParameters
from rclpy.exceptions import InvalidNamespaceException
from rclpy.executors import SingleThreadedExecutor
from rclpy.parameter import Parameter
from rclpy.serialization import deserialize_message
from rclpy.signals import SignalHandlerOptions
from std_srvs.srv import Trigger

from hexapod_control.analysis.rosbag.ground_cloud import COLUMNS, unpack
from hexapod_control.analysis.rosbag.provenance import parse_setup
from hexapod_control.control.channels import Channels, Signal
from hexapod_control.control.modes import REQUESTS
from hexapod_control.errors import OptionError, StoppedError, TimedOutError
from hexapod_control.kinematics.rotation import quaternion_of
from hexapod_control.nodes.graph.log_files import logging_arguments
from hexapod_control.nodes.graph.middleware import without_shared_memory
from hexapod_control.nodes.messages import topics
from hexapod_control.nodes.messages.tasks import TaskOutboxes, report_of
from hexapod_control.nodes.messages.wires import Outbox, stamp_of, subscribe
from hexapod_control.signals import Command, Floats, Progress, State
from hexapod_control.tasks.requests import Report, Request

_KEEP_ALIVE_PERIOD = 0.1  # s
_SILENCE, _ANSWER_PATIENCE = 3.0, 10.0  # s for a tick; for a service, since `stand` checks servos
_GONE = "the robot does not answer; see whether its graph still runs"
_HEARD = (
    *(topics.SIGNALS[kind] for kind in (State, Command, Progress)),
    *(topics.SETUP, topics.TASK, topics.GAIT, topics.GROUND),
)


class GraphLink:
    """It has a ROS context of its own, so a script may use rclpy beside it."""

    def __init__(self, namespace: str, domain_id: int | None, timeout: float) -> None:
        self._newest: dict[str, bytes] = {}  # as bytes, since most are never looked at
        self._news, self._has_a_task, self.reason = threading.Condition(), False, ""
        with ExitStack() as opened:
            executor = self._start_ros(opened, namespace, domain_id)
            self._wire()
            thread = threading.Thread(target=self._listen, args=(executor,), daemon=True)
            self._is_closing = False
            thread.start()
            opened.callback(thread.join)
            opened.callback(setattr, self, "_is_closing", True)
            if not self._wait(self._is_connected, timeout):
                domain, names = self._node.context.get_domain_id(), self._node.get_namespace()
                raise TimedOutError(
                    f"no robot answers in ROS domain {domain} under {names}; start `hexapod sim`"
                    " or `hexapod run`, or check ROS_DOMAIN_ID and the namespace"
                )
            setup = parse_setup(self._message(topics.SETUP).data)
            assert setup is not None
            self.robot, self._opened = setup.robot(), opened.pop_all()
        joints = self.robot.joint_names
        self._channels: dict[type, Any] = {k: Channels(k, joints) for k in topics.SIGNALS}
        atexit.register(self.close)

    @property
    def state(self) -> State:
        return self._signal(State)

    @property
    def command(self) -> Command:
        return self._signal(Command)

    @property
    def progress(self) -> Progress:
        return self._signal(Progress)

    @property
    def report(self) -> Report:
        return report_of(self._message(topics.TASK))

    @property
    def gait(self) -> str:
        return str(self._message(topics.GAIT).data)

    @property
    def ground(self) -> Floats:
        points = unpack(self._message(topics.GROUND))
        return np.zeros((0, len(COLUMNS))) if points is None else points

    @property
    def time(self) -> float:
        return time.monotonic()

    def tick(self) -> None:
        last = self._newest[name := topics.SIGNALS[Command].name]
        if not self._wait(lambda: self._newest[name] is not last, _SILENCE):
            raise StoppedError(_GONE)

    def request(self, name: str) -> str:
        answer = self._call(self._requests[name], Trigger.Request())
        return "" if answer.success else str(answer.message)

    def choose(self, name: str, value: str | float) -> None:
        change = Parameter(name, value=value).to_parameter_msg()
        (result,) = self._call(self._choices, SetParameters.Request(parameters=[change])).results
        if not result.successful:
            raise OptionError(result.reason)

    def drive(self, velocity: Sequence[float]) -> None:
        message = TwistStamped()
        message.twist.linear.x, message.twist.linear.y, message.twist.angular.z = velocity
        self._velocities.publish(message)

    def pose(self, pose: Sequence[float]) -> None:
        at, turn = (message := Pose()).position, message.orientation
        at.x, at.y, at.z, turn.x, turn.y, turn.z, turn.w = *pose[:3], *quaternion_of(pose[3:])
        self._poses.publish(message)

    def send(self, request: Request) -> None:
        self._has_a_task = True
        self._tasks.keep_alive()
        self._tasks.send(request)

    def let_go(self) -> None:
        self._has_a_task = False

    def cancel(self) -> None:
        self.let_go()
        self._tasks.cancel()

    def close(self) -> None:
        atexit.unregister(self.close)
        self._opened.close()

    def _start_ros(self, opened: ExitStack, namespace: str, domain_id: int | None) -> Any:
        context, arguments = rclpy.Context(), ["--ros-args", *logging_arguments()]
        with without_shared_memory():
            # Ctrl-C must stay an exception of the script's, so that the robot is stopped.
            no_handlers = SignalHandlerOptions.NO
            rclpy.init(
                args=arguments,
                context=context,
                domain_id=domain_id,
                signal_handler_options=no_handlers,
            )
            opened.callback(rclpy.shutdown, context=context)
            try:
                self._node = rclpy.create_node("script", namespace=namespace, context=context)
            except InvalidNamespaceException:
                raise OptionError(f"'{namespace}' is not a ROS namespace; check it") from None
        opened.callback(self._node.destroy_node)
        executor = SingleThreadedExecutor(context=context)
        executor.add_node(self._node)
        opened.callback(executor.shutdown)
        return executor

    def _wire(self) -> None:
        node = self._node
        for topic in _HEARD:
            subscribe(node, topic, partial(self._hear, topic.name), raw=True)
        subscribe(node, topics.DIAGNOSTICS, self._hear_diagnostics, depth=20)
        self._tasks, self._poses = TaskOutboxes(node), Outbox(node, topics.BODY_POSE)
        self._velocities = Outbox(node, topics.CMD_VEL_STAMPED)
        self._requests = {name: node.create_client(Trigger, name) for name in REQUESTS}
        self._choices = node.create_client(SetParameters, "gait/set_parameters")
        node.create_timer(_KEEP_ALIVE_PERIOD, self._keep_alive)

    def _listen(self, executor: SingleThreadedExecutor) -> None:
        while not self._is_closing:
            executor.spin_once()  # the timer ends each wait
            with self._news:
                self._news.notify_all()

    def _keep_alive(self) -> None:
        if self._has_a_task:
            self._tasks.keep_alive()

    def _hear(self, name: str, data: bytes) -> None:
        self._newest[name] = data

    def _hear_diagnostics(self, message: Any) -> None:
        self.reason = next((r.message for r in message.status if r.name == "mode"), self.reason)

    def _is_connected(self) -> bool:
        has_heard = len(self._newest) == len(_HEARD) and bool(self.reason)
        is_heard = self._tasks.are_heard and self._poses.wanted and self._velocities.wanted
        clients = self._choices, *self._requests.values()
        return has_heard and is_heard and all(client.service_is_ready() for client in clients)

    def _wait(self, condition: Callable[[], bool], seconds: float) -> bool:
        with self._news:
            return self._news.wait_for(condition, seconds)

    def _call(self, client: Any, request: Any) -> Any:
        future = client.call_async(request)
        if not self._wait(future.done, _ANSWER_PATIENCE):
            raise StoppedError(_GONE)
        return future.result()

    def _message(self, topic: topics.Topic) -> Any:
        return deserialize_message(self._newest[topic.name], topic.kind)

    def _signal(self, kind: type[Signal]) -> Signal:
        message = self._message(topics.SIGNALS[kind])
        signal: Signal = self._channels[kind].unpack(
            stamp_of(message), message.name, message.position
        )
        return signal
