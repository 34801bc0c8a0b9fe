"""What the sensors' drivers, in nodes of their own, last said of their devices."""

import time
from dataclasses import replace

from diagnostic_msgs.msg import DiagnosticArray
from rclpy.node import Node

from hexapod_control.nodes.base.diagnostics import statuses_in
from hexapod_control.nodes.messages import topics
from hexapod_control.nodes.messages.wires import subscribe
from hexapod_control.status import Status

_NAMES = ("imu device", "force daq")
_OLDEST = 3.0  # s; a driver reports once a second
_DEPTH = 20  # every node reports on this topic


class SensorRows:
    """Call it for the newest rows."""

    def __init__(self, node: Node) -> None:
        self._rows: dict[str, tuple[float, Status]] = {}
        subscribe(node, replace(topics.DIAGNOSTICS, lossy=True), self._hear, _DEPTH)

    def __call__(self) -> list[Status]:
        return [row for at, row in self._rows.values() if time.monotonic() - at < _OLDEST]

    def _hear(self, report: DiagnosticArray) -> None:
        for row in statuses_in(report):
            if row.name.startswith(_NAMES):
                self._rows[row.name] = time.monotonic(), row
