"""The event loop of one process.

rclpy's executor builds a wait set twice for every callback, which costs more than the stage that
it calls. This loop keeps one wait set, hands the tick's messages straight to their stages, and
leaves services, parameters and `/clock` to the executor.
"""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import rclpy
from rclpy.executors import SingleThreadedExecutor
from rclpy.impl.implementation_singleton import rclpy_implementation
from rclpy.node import Node

from hexapod_control.nodes.core.wires import Inbox, Unexecuted

_HOUSEKEEPING = 1.0  # s between turns of the executor, for QoS events


@dataclass
class Timer:
    """Falls due on a fixed grid of the monotonic clock, in seconds."""

    period: float
    callback: Callable[[], None]
    due: float

    def poll(self, now: float) -> None:
        """Call back if it is time. A late call does not shift the grid; missed ones are skipped."""
        if now >= self.due:
            self.due += self.period * (1 + (now - self.due) // self.period)
            self.callback()


class Loop:
    """Runs the callbacks of several nodes on one thread."""

    def __init__(self, interrupted: Callable[[], bool]) -> None:
        self.interrupted = interrupted
        """Whether the process has been told to stop."""
        self._executor = SingleThreadedExecutor()
        self._wakers: list[tuple[Inbox, Callable[[Any], None]]] = []
        self._timers: list[Timer] = []
        self._wait_set: Any = None
        self.every(_HOUSEKEEPING, self._execute)

    def add(self, node: Node) -> None:
        """Serve a node's services and clients."""
        self._executor.add_node(node)
        self.refresh()

    def refresh(self) -> None:
        """Take up the services that a node has created since it was added."""
        self._wait_set = None

    def wake_on(self, inbox: Inbox, callback: Callable[[Any], None]) -> None:
        """Call back with each message of the inbox as soon as it comes."""
        self._wakers.append((inbox, callback))
        self.refresh()

    def every(self, period: float, callback: Callable[[], None]) -> None:
        """Call back every `period` seconds."""
        self._timers.append(Timer(period, callback, time.monotonic() + period))

    def spin_once(self) -> None:
        """Sleep until something is due or has come, and handle it."""
        wait_set = self._fill_wait_set()
        timeout = min(timer.due for timer in self._timers) - time.monotonic()
        wait_set.wait(max(math.ceil(timeout * 1e9), 0))
        # Nodes are added in the order of the chain, so in one process a tick takes one pass.
        for inbox, callback in self._wakers:
            for message in inbox:
                callback(message)
        if self._executor_has_work(wait_set):
            self._execute()
        for timer in self._timers:
            timer.poll(time.monotonic())

    def _execute(self) -> None:
        self._executor.spin_once(timeout_sec=0)

    def _executor_has_work(self, wait_set: Any) -> bool:
        return bool(
            wait_set.get_ready_entities("service")
            or wait_set.get_ready_entities("client")
            or any(wait_set.is_ready("subscription", i) for i in range(self._executed))
        )

    def _fill_wait_set(self) -> Any:
        if self._wait_set is None:
            self._make_wait_set()
        wait_set = self._wait_set
        wait_set.clear_entities()
        for handle in self._subscriptions:
            wait_set.add_subscription(handle)
        for handle in self._clients:
            wait_set.add_client(handle)
        for handle in self._services:
            wait_set.add_service(handle)
        return wait_set

    def _make_wait_set(self) -> None:
        nodes = self._executor.get_nodes()
        self._subscriptions = [
            subscription.handle
            for node in nodes
            for subscription in node.subscriptions
            if not isinstance(subscription.callback_group, Unexecuted)
        ]
        self._executed = len(self._subscriptions)
        self._subscriptions += [inbox.handle for inbox, _ in self._wakers]
        self._clients = [client.handle for node in nodes for client in node.clients]
        self._services = [service.handle for node in nodes for service in node.services]
        sizes = len(self._subscriptions), 0, 0, len(self._clients), len(self._services), 0
        self._wait_set = rclpy_implementation.WaitSet(*sizes, rclpy.get_default_context().handle)
