"""Running some of the nodes in this process, from their start to a safe end."""

import gc
import importlib
import os
import signal
import sys
import threading
import time
import traceback
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager

import rclpy
from rclpy.executors import Executor, SingleThreadedExecutor
from rclpy.signals import SignalHandlerOptions

from hexapod_control.errors import HexapodError, OptionError
from hexapod_control.nodes.base.robot_node import RobotNode
from hexapod_control.nodes.graph.log_files import logging_arguments
from hexapod_control.nodes.graph.middleware import without_shared_memory
from hexapod_control.nodes.graph.names import BACKGROUND, ESSENTIAL, NODES, TERMINAL_NODES
from hexapod_control.nodes.processes.pulse import LOOK_PERIOD, LOST
from hexapod_control.nodes.processes.stopping import REFUSAL_PREFIX, Stop
from hexapod_control.nodes.processes.suspension import Suspension

_ATTENTION = 0.1  # s; each node's own timers end a spin at least every 0.2 s
_FAREWELL = 10  # s
_NICENESS = 10


def run_nodes(
    names: Sequence[str],
    ros_arguments: Sequence[str],
    stop: Stop,
    afterwards: ExitStack,
    on_attention: Callable[[], None] = lambda: None,
) -> None:
    """Run until `stop` is requested or a node has finished, and then until all may leave.

    The devices and files are closed on return. ROS 2 is shut down only when `afterwards` closes.
    """

    def interrupted() -> bool:
        on_attention()
        return stop.requested()

    makers = [_class_of(name) for name in names]
    nodes: list[RobotNode] = []
    with ExitStack() as watch, ExitStack() as cleanup:
        with without_shared_memory():
            _start_ros(ros_arguments)
            executor = SingleThreadedExecutor()
            afterwards.callback(_end_ros, executor, nodes)
            for make in makers:
                if interrupted():
                    return
                nodes.append(node := make(interrupted=interrupted))
                cleanup.callback(node.close)
                executor.add_node(node)
        if any(node.role == "servos" for node in nodes):
            watch.enter_context(_watched(nodes, stop))
        if all(name in BACKGROUND for name in names):
            os.nice(_NICENESS)  # of this thread only, so DDS still takes each message in at once
        for timer in (timer for node in nodes for timer in node.timers):
            timer.reset()  # in step, so that one waking serves the chores of all
        gc.freeze()  # a full collection of everything imported would cost most of a tick
        gc.enable()
        while not (interrupted() or any(node.finished for node in nodes)):
            _obey_ctrl_z(stop.suspension, executor.get_nodes())
            _spin(executor)
        stop.request()
        on_attention()
        began = time.monotonic()
        while [n for n in executor.get_nodes() if not n.may_leave(time.monotonic() - began)]:
            _spin(executor)
            on_attention()


def _class_of(name: str) -> Callable[..., RobotNode]:
    """Only the node's own module is imported, and so only its own extras."""
    classes = NODES | TERMINAL_NODES
    if name not in classes:
        raise OptionError(f"unknown node '{name}'; choose from {', '.join(NODES)}")
    module = importlib.import_module(f"hexapod_control.nodes.{name}")
    kind: type[RobotNode] = getattr(module, classes[name])
    return kind


@contextmanager
def _watched(nodes: Sequence[RobotNode], stop: Stop) -> Iterator[None]:
    """End the process from a thread, if it is told to stop while it hangs."""
    done = threading.Event()

    def watch() -> None:
        while not done.wait(LOOK_PERIOD):
            if (lost := [node for node in nodes if node.keep_watch()]) and stop.signalled():
                try:
                    for node in nodes:
                        node.before_suspending()
                    print(f"{REFUSAL_PREFIX}{lost[0].role} hangs; {LOST}", file=sys.stderr)
                finally:
                    os._exit(1)

    thread = threading.Thread(target=watch, daemon=True)
    thread.start()
    try:
        yield
    finally:
        done.set()
        thread.join()


def _spin(executor: Executor) -> None:
    # A timeout would make rclpy's executor create a timer for each wait.
    end = time.monotonic() + _ATTENTION
    while time.monotonic() < end:
        handler, _, node = executor.wait_for_ready_callbacks()
        handler()
        if (error := handler.exception()) is not None:
            _go_on_without(node, error, executor)


def _go_on_without(node: RobotNode | None, error: Exception, executor: Executor) -> None:
    """A node that crashes does not take with it those that only share its process."""
    is_alone = len(executor.get_nodes()) == 1
    if node is None or is_alone or node.role in ESSENTIAL or isinstance(error, HexapodError):
        raise error
    executor.remove_node(node)
    story = "".join(traceback.format_exception(error))
    node.get_logger().fatal(f"{story}{node.role} crashed; the other nodes go on without it")


def _obey_ctrl_z(suspension: Suspension, nodes: Sequence[RobotNode]) -> None:
    for node in nodes:
        node.suspending = suspension.asked
    if not suspension.asked:
        return
    if [node for node in nodes if node.refuses_to_suspend()]:
        suspension.cancel()
    elif not [node for node in nodes if not node.may_suspend()]:
        for node in nodes:
            node.before_suspending()
        suspension.suspend()


def _end_ros(executor: Executor, nodes: Sequence[RobotNode]) -> None:
    # Fast DDS can deadlock here when other processes leave at the same moment. It holds the
    # interpreter meanwhile, so only a signal without a handler can end the process.
    signal.alarm(_FAREWELL)
    executor.shutdown()
    for node in nodes:
        node.destroy_node()
    rclpy.shutdown()
    signal.alarm(0)


def _start_ros(ros_arguments: Sequence[str]) -> None:
    arguments = ["--ros-args", *logging_arguments(), "--", *ros_arguments]
    try:
        # rclpy's own handler would end the context before the robot has sat down.
        rclpy.init(args=arguments, signal_handler_options=SignalHandlerOptions.NO)
    except RuntimeError as error:  # rclpy has no public name for its own kinds
        cause = " ".join(str(error).split()).partition(", at ")[0]
        raise OptionError(
            f"ROS 2 cannot start ({cause}); check --ros-args, the parameter file and ROS_DOMAIN_ID"
        ) from error
