"""A node's health: rows on `diagnostics`, and a line in the log when one of them turns."""

import time
from collections.abc import Iterable

from diagnostic_msgs.msg import DiagnosticArray, DiagnosticStatus, KeyValue
from rclpy.node import Node

from hexapod_control.nodes.core import topics
from hexapod_control.nodes.core.wires import Outbox
from hexapod_control.status import Level, Status

_QUIET = 30.0  # s for which a row that flickers is not logged again


class Diagnostics:
    """Publishes `Status` rows for the hardware called `hardware_id`."""

    def __init__(self, node: Node, hardware_id: str) -> None:
        self._node, self._hardware_id = node, hardware_id
        self._outbox = Outbox(node, topics.DIAGNOSTICS)
        self._levels: dict[str, Level] = {}
        self._logged: dict[str, tuple[str, float]] = {}

    def publish(self, statuses: Iterable[Status]) -> None:
        """Log the rows that have got worse, and send them all if anyone listens."""
        rows = list(statuses)
        for status in rows:
            if status.level > self._levels.get(status.name, Level.OK):
                self._log(status)
        self._levels = {status.name: status.level for status in rows}
        if rows and self._outbox.wanted:
            message = DiagnosticArray(status=[self._row(status) for status in rows])
            message.header.stamp = self._node.get_clock().now().to_msg()
            self._outbox.publish(message)

    def _log(self, status: Status) -> None:
        now = time.monotonic()
        message, when = self._logged.get(status.name, ("", now))
        if message == status.message and now - when < _QUIET:
            return
        self._logged[status.name] = status.message, now
        if status.level is Level.ERROR:
            self._node.get_logger().error(f"{status.name}: {status.message}")
        else:
            self._node.get_logger().warning(f"{status.name}: {status.message}")

    def _row(self, status: Status) -> DiagnosticStatus:
        return DiagnosticStatus(
            level=bytes([status.level]),
            name=status.name,
            message=status.message,
            hardware_id=self._hardware_id,
            values=[KeyValue(key=key, value=value) for key, value in status.values.items()],
        )
