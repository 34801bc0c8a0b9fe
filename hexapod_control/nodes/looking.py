"""A short look through a robot's range sensors, for `doctor` and `calibrate`."""

import os
import time
from functools import partial

import rclpy
from rclpy.executors import SingleThreadedExecutor
from rclpy.node import Node

from hexapod_control.nodes.graph.discovery import set_discovery
from hexapod_control.nodes.graph.log_files import logging_arguments
from hexapod_control.nodes.graph.middleware import without_shared_memory
from hexapod_control.nodes.messages.sight_inboxes import SightInbox
from hexapod_control.robot.model import Robot
from hexapod_control.sight.frames import Frame

_DISCOVERY = 5.0  # s


def look(robot: Robot, seconds: float) -> dict[str, list[Frame] | str]:
    """Each sensor's frames of so many seconds, or the reason why there are none."""
    frames: dict[str, list[Frame]] = {name: [] for name in robot.sight}
    refusals: dict[str, str] = {}
    set_discovery(False)
    context = rclpy.Context()
    with without_shared_memory():
        rclpy.init(args=["--ros-args", *logging_arguments()], context=context)
        node = Node(f"look_{os.getpid()}", context=context)
    executor = SingleThreadedExecutor(context=context)
    try:
        executor.add_node(node)
        inboxes = {
            name: SightInbox(
                node,
                spec,
                lambda: True,
                partial(_keep, frames[name]),
                partial(refusals.__setitem__, name),
            )
            for name, spec in robot.sight.items()
        }
        end = time.monotonic() + _DISCOVERY
        while time.monotonic() < end and not all(frames.values()):
            executor.spin_once(0.1)
        for heard in frames.values():
            heard.clear()
        end = time.monotonic() + seconds
        while time.monotonic() < end:
            executor.spin_once(0.02)
        return {
            name: frames[name]
            or inboxes[name].mismatch()
            or refusals.get(name, f"nothing comes on {spec.topic}; start its driver")
            for name, spec in robot.sight.items()
        }
    finally:
        executor.shutdown()
        node.destroy_node()
        context.try_shutdown()


def _keep(frames: list[Frame], _: int, frame: Frame) -> None:
    frames.append(frame)
