"""A node's health: rows on `diagnostics`, and a line in the log when one of them turns."""

import re
import time
from collections.abc import Iterable, Iterator

from diagnostic_msgs.msg import DiagnosticArray, DiagnosticStatus, KeyValue
from rclpy.node import Node

from hexapod_control.nodes.messages import topics
from hexapod_control.nodes.messages.wires import Outbox
from hexapod_control.status import Level, Status

_QUIET = 30.0  # s for which a warning is not logged again, whatever their figures
_FIGURES = re.compile(r"[-+\d.]+")


def statuses_in(report: DiagnosticArray) -> Iterator[Status]:
    """The rows of a message from any node."""
    for row in report.status:
        level = Level(min(ord(row.level), Level.ERROR))  # beyond it is STALE
        yield Status(row.name, level, row.message, {pair.key: pair.value for pair in row.values})


class Diagnostics:
    """Publishes `Status` rows for the hardware called `hardware_id`."""

    def __init__(self, node: Node, hardware_id: str) -> None:
        self._node, self._hardware_id = node, hardware_id
        self._outbox = Outbox(node, topics.DIAGNOSTICS)
        self._last: set[tuple[str, Level, str]] = set()
        self._logged: dict[tuple[str, Level, str], float] = {}

    def publish(self, statuses: Iterable[Status]) -> None:
        """Log each new warning or error, and send all the rows if anyone listens."""
        rows = list(statuses)
        for status in rows:
            if (
                status.level > Level.OK
                and (status.name, status.level, status.message) not in self._last
            ):
                self._log(status)
        self._last = {(status.name, status.level, status.message) for status in rows}
        # Only a warning may come and go in silence. A fault or a stop that returns is a new one.
        present = set(map(_wording, rows))
        for name, level, words in self._logged.keys() - present:
            if level is Level.ERROR or name == "mode":
                del self._logged[name, level, words]
        if rows and self._outbox.wanted:
            message = DiagnosticArray(status=[self._row(status) for status in rows])
            message.header.stamp = self._node.get_clock().now().to_msg()
            self._outbox.publish(message)

    def _log(self, status: Status) -> None:
        now, wording = time.monotonic(), _wording(status)
        self._logged = {key: when for key, when in self._logged.items() if now - when < _QUIET}
        if wording in self._logged:
            return
        self._logged[wording] = now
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
            values=[KeyValue(key=key, value=value) for key, value in status.pairs.items()],
        )


def _wording(status: Status) -> tuple[str, Level, str]:
    return status.name, status.level, _FIGURES.sub("", status.message)
