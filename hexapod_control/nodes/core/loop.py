"""The event loop of one process.

rclpy's executor builds a wait set twice for every callback, which costs more than the stage that
it calls. This loop keeps its wait sets, hands the tick's messages straight to their stages, and
leaves services, parameters and `/clock` to the executor.
"""

import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from rclpy.executors import SingleThreadedExecutor
from rclpy.node import Node

from hexapod_control.nodes.core.wait_set import WaitSet
from hexapod_control.nodes.core.wires import Inbox, Unexecuted

_HOUSEKEEPING = 5.0  # s between turns of the executor, for QoS events
_PARAMETER_PERIOD = 0.2  # s
_PARAMETER_SERVICES = ("rcl_interfaces", "type_description_interfaces")
_SLACK = 0.04  # s; over a tick, so that a chore runs when the tick has woken the process anyway


@dataclass
class Timer:
    """Falls due on a fixed grid of the monotonic clock, in seconds, and may wait `slack` more."""

    period: float
    callback: Callable[[], None]
    due: float
    slack: float = 0.0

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
        self._began = time.monotonic()
        self.refresh()
        self.chore(_HOUSEKEEPING, self._execute)
        self.chore(_PARAMETER_PERIOD, self._serve_parameters)

    def add(self, node: Node) -> None:
        """Serve a node's services and clients."""
        self._executor.add_node(node)
        self.refresh()

    def refresh(self) -> None:
        """Take up the services that a node has created since it was added."""
        nodes = self._executor.get_nodes()
        subscriptions = [
            subscription
            for node in nodes
            for subscription in node.subscriptions
            if not isinstance(subscription.callback_group, Unexecuted)
        ]
        services = [service for node in nodes for service in node.services]
        # Each node has seven of these, and every wait pays for each entity in its set.
        patient = [s for s in services if s.srv_type.__module__.startswith(_PARAMETER_SERVICES)]
        self._patient = WaitSet(services=patient)
        self._urgent = WaitSet(
            subscriptions,
            [client for node in nodes for client in node.clients],
            [service for service in services if service not in patient],
            [inbox for inbox, _ in self._wakers],
        )

    def wake_on(self, inbox: Inbox, callback: Callable[[Any], None]) -> None:
        """Call back with each message of the inbox as soon as it comes."""
        self._wakers.append((inbox, callback))
        self.refresh()

    def every(self, period: float, callback: Callable[[], None]) -> None:
        """Call back every `period` seconds, ahead of any chore."""
        self._timers.insert(0, Timer(period, callback, time.monotonic() + period))

    def chore(self, period: float, callback: Callable[[], None]) -> None:
        """As `every`, for work that may be a tick late. Chores share a grid, to share wakes."""
        now = time.monotonic()
        due = now + period - (now - self._began) % period
        self._timers.append(Timer(period, callback, due, _SLACK))

    def spin_once(self) -> None:
        """Sleep until something is due or has come, and handle it."""
        wait_set = self._urgent
        wait_set.wait(min([timer.due + timer.slack for timer in self._timers]) - time.monotonic())
        # Nodes are added in the order of the chain, so in one process a tick takes one pass.
        for inbox, callback in self._wakers:
            if (message := inbox.take()) is not None:
                callback(message)
        if wait_set.executor_has_work():
            self._execute()
        for timer in self._timers:
            timer.poll(time.monotonic())

    def _execute(self) -> None:
        self._executor.spin_once(timeout_sec=0)

    def _serve_parameters(self) -> None:
        for _ in self._patient.services:  # a bound, so that no flood of calls holds the tick up
            self._patient.wait(0.0)
            if not self._patient.executor_has_work():
                return
            self._execute()
