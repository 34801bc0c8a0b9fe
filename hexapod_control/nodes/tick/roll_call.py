"""Who the servo node or the player still waits for before the first tick."""

from std_msgs.msg import String

from hexapod_control.nodes.base.robot_node import RobotNode
from hexapod_control.nodes.graph.names import CHAIN
from hexapod_control.nodes.messages import topics
from hexapod_control.nodes.messages.wires import subscribe
from hexapod_control.status import Level, Reason, Status


class RollCall:
    """Each node says on `tick/ready` when its inputs are connected, and for which robot."""

    def __init__(self, node: RobotNode, needs_clock: bool) -> None:
        awaited = node.parameters.declare(
            "awaits", ",".join(CHAIN), "The nodes that must be ready before the first tick"
        )
        self._missing = set(filter(None, awaited.split(",")))
        self._missing |= {topics.CLOCK.name} if needs_clock else set()
        self._strangers: set[str] = set()
        self._node, self._build = node, node.build
        subscribe(node, topics.READY, self._hear, depth=32)

    def complete(self) -> bool:
        """Whether all have answered, and none of them runs another robot."""
        # Simulated time is zero until `/clock` is heard, and would then seem to jump.
        if self._node.stamp():
            self._missing.discard(topics.CLOCK.name)
        return not (self._missing or self._strangers)

    def statuses(self) -> list[Status]:
        """One row, named `graph`."""
        if self._strangers:
            names = ", ".join(sorted(self._strangers))
            message = Reason(
                f"another robot is loaded in {names}", "give every node the same robot file"
            )
            return [Status("graph", Level.ERROR, message)]
        if self._missing:
            level = Level.WARN if self._node.out_of_patience else Level.OK
            return [
                Status("graph", level, f"waiting for {', '.join(sorted(self._missing.copy()))}")
            ]
        return [Status("graph", Level.OK, "connected")]

    def _hear(self, message: String) -> None:
        role, _, build = message.data.partition(" ")
        if build == self._build:
            self._strangers.discard(role)
        else:
            self._strangers.add(role)
        self._missing.discard(role)
