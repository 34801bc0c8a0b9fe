"""A wait set that is built once, and filled again for each wait."""

import math
import time
from collections.abc import Sequence
from typing import Any

import rclpy
from rclpy.impl.implementation_singleton import rclpy_implementation

from hexapod_control.nodes.core.wires import Inbox


class WaitSet:
    """The `inboxes` only end a wait; whatever else is ready is work for rclpy's executor."""

    def __init__(
        self,
        subscriptions: Sequence[Any] = (),
        clients: Sequence[Any] = (),
        services: Sequence[Any] = (),
        inboxes: Sequence[Inbox] = (),
    ) -> None:
        self.services = services
        self._subscriptions, self._clients = subscriptions, clients
        sizes = len(subscriptions) + len(inboxes), 0, 0, len(clients), len(services), 0
        self._set = rclpy_implementation.WaitSet(*sizes, rclpy.get_default_context().handle)
        self._entries = [
            *((self._set.add_subscription, each.handle) for each in (*subscriptions, *inboxes)),
            *((self._set.add_client, each.handle) for each in clients),
            *((self._set.add_service, each.handle) for each in services),
        ]

    def wait(self, seconds: float) -> None:
        """Sleep until something is ready, or for so long."""
        if not self._entries:  # rcl refuses to wait on nothing
            time.sleep(max(seconds, 0.0))
            return
        self._set.clear_entities()
        for add, handle in self._entries:
            add(handle)
        self._set.wait(max(math.ceil(seconds * 1e9), 0))

    def executor_has_work(self) -> bool:
        """Whether the last wait found anything but inboxes ready."""
        return bool(
            (self.services and self._set.get_ready_entities("service"))
            or (self._clients and self._set.get_ready_entities("client"))
            or any(self._set.is_ready("subscription", i) for i in range(len(self._subscriptions)))
        )
