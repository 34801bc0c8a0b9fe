"""Speaking for a servo node that has fallen silent, from another node on any machine."""

from std_msgs.msg import String

from hexapod_control.control.modes import MOVING, SILENT, mode_row
from hexapod_control.nodes.base.robot_node import RobotNode
from hexapod_control.nodes.messages import topics
from hexapod_control.nodes.messages.wires import Outbox
from hexapod_control.nodes.processes.pulse import LOOK_PERIOD, PATIENCE, Silence
from hexapod_control.signals import Mode
from hexapod_control.status import Status

SILENT_ROW = mode_row(Mode.FAULT, SILENT)
_HALTED_PATIENCE = 1.5  # s; no tick runs while `reset` checks the servos


class Lookout:
    """Tells on `diagnostics` that the readings have stopped, and on `mode` if that is now wrong."""

    def __init__(self, node: RobotNode) -> None:
        self._node, self._silence = node, Silence()
        self._readings = 0
        self._alarm_at: int | None = None  # the count of readings
        self._mode_outbox: Outbox | None = None
        node.every(LOOK_PERIOD, self._look)

    def hear(self) -> None:
        """A reading has come."""
        self._readings += 1

    def statuses(self) -> list[Status]:
        """The servo node's row `mode`, while that node is silent."""
        return [] if self._alarm_at is None else [SILENT_ROW]

    def _look(self) -> None:
        mode = self._node.mode
        self._silence.look((self._readings, mode), self._node.seconds())
        patience = PATIENCE if mode in MOVING else _HALTED_PATIENCE
        if mode is Mode.LIMP or self._alarm_at not in (None, self._readings):
            self._stand_down()
        elif self._alarm_at is None and self._silence.seconds >= patience:
            self._alarm_at = self._readings
            self._mode_outbox = Outbox(self._node, topics.MODE) if mode in MOVING else None
            self._node.report()
        if self._mode_outbox is not None and mode in MOVING:
            self._mode_outbox.publish(String(data="fault"))

    def _stand_down(self) -> None:
        if self._mode_outbox is not None:
            self._mode_outbox.close()  # or a late subscriber would still be given its `fault`
        self._alarm_at = self._mode_outbox = None
