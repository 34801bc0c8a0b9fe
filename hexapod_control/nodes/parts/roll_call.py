"""Who the servo node or the player still waits for before the first tick."""

import time

from hexapod_control.nodes.core import topics
from hexapod_control.nodes.core.shell import Shell
from hexapod_control.nodes.core.wires import Inbox
from hexapod_control.nodes.graph.names import CHAIN
from hexapod_control.status import Level, Status

_PATIENCE = 15.0  # s before waiting is worth a warning


class RollCall:
    """Each node says on `tick/ready` when its inputs are connected, and for which robot."""

    def __init__(self, node: Shell, needs_clock: bool) -> None:
        awaited = node.parameters.declare(
            "awaits", ",".join(CHAIN), "The nodes that must be ready before the first tick"
        )
        self._missing = set(filter(None, awaited.split(",")))
        self._missing |= {topics.CLOCK.name} if needs_clock else set()
        self._strangers: set[str] = set()
        self._build, self._stamp = node.build, node.stamp
        self._inbox = Inbox(node, topics.READY, depth=32)
        self._began = time.monotonic()

    def complete(self) -> bool:
        """Whether all have answered, and none of them runs another robot."""
        for message in self._inbox:
            role, _, build = message.data.partition(" ")
            self._missing.discard(role)
            self._strangers.discard(role)
            if build != self._build:
                self._strangers.add(role)
        # Simulated time is zero until `/clock` is heard, and would then seem to jump.
        if self._stamp():
            self._missing.discard(topics.CLOCK.name)
        return not (self._missing or self._strangers)

    def statuses(self) -> list[Status]:
        """One row, named `graph`."""
        if self._strangers:
            names = ", ".join(sorted(self._strangers))
            message = f"another robot is loaded in {names}; give every node the same robot file"
            return [Status("graph", Level.ERROR, message)]
        if self._missing:
            level = Level.WARN if time.monotonic() - self._began > _PATIENCE else Level.OK
            return [Status("graph", level, f"waiting for {', '.join(sorted(self._missing))}")]
        return [Status("graph", Level.OK, "connected")]
