"""Subscriptions that wake no executor: their messages wait until the node asks for them."""

from contextlib import suppress
from typing import Any

from rclpy.callback_groups import CallbackGroup
from rclpy.executors import SingleThreadedExecutor, TimeoutException
from rclpy.node import Node


class Mailbox(CallbackGroup):
    """A callback group that is served only by `deliver`, in whatever executor the node runs.

    An executor lists all that its nodes wait for each time that it wakes, and then hands over one
    message a topic. That is dear for a sensor's stream, and on a busy computer falls behind it.
    """

    def __init__(self, node: Node) -> None:
        super().__init__()
        self._postman, self._is_open = _Postman(node, self), False

    def deliver(self, most: int) -> None:
        """Call back with what has come, up to `most` messages a topic."""
        self._is_open = True
        try:
            self._postman.empty(most)
        finally:
            self._is_open = False

    def can_execute(self, entity: Any) -> bool:
        return self._is_open

    def beginning_execution(self, entity: Any) -> bool:
        return self._is_open

    def ending_execution(self, entity: Any) -> None:
        pass


class _Postman(SingleThreadedExecutor):
    """Serves one group of a node that belongs to another executor."""

    def __init__(self, node: Node, group: CallbackGroup) -> None:
        super().__init__(context=node.context)
        self._visited, self._group = [node], group
        self._not_empty: set[Any] | None = None

    def can_execute(self, entity: Any) -> bool:
        if self._not_empty is None:
            return entity.callback_group is self._group
        return entity in self._not_empty

    def empty(self, rounds: int) -> None:
        """Each round hands over one message of each topic that had one in the round before."""
        self._not_empty = None
        for _ in range(rounds):
            served = set()
            with suppress(TimeoutException):
                while self.context.ok():
                    handler, entity, _ = self.wait_for_ready_callbacks(0, self._visited)
                    handler()
                    handler.result()  # raises what the callback raised
                    served.add(entity)
            if not served:
                return
            self._not_empty = served
