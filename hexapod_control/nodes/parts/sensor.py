"""What the nodes of streaming sensors share."""

import time
from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import Protocol

from hexapod_control.nodes.core import topics
from hexapod_control.nodes.core.shell import Shell
from hexapod_control.nodes.core.wires import Inbox, Outbox
from hexapod_control.nodes.parts.beat import Beat, expected_readings
from hexapod_control.status import Status

_POLL = 0.05  # s for which a driver waits for bytes
_PATIENCE = 5.0  # s after which the graph starts without a sensor that stays silent


class Driver(Protocol):
    """The part of a sensor's driver that does not depend on what it measures."""

    def connect(self) -> None: ...
    def statuses(self) -> list[Status]: ...
    def close(self) -> None: ...


class SensorNode(Shell, ABC):
    """Is ready only once samples flow, so that a `stand` at the first moment still tares.

    While only the estimator listens, it sends one sample a tick; otherwise every one.
    """

    def stream(self, driver: Driver, outboxes: Sequence[Outbox]) -> None:
        """Open the device, and relay its samples from a thread until the node closes."""
        driver.connect()
        self._device, self._flowing = driver, False
        self._deadline = time.monotonic() + _PATIENCE
        self._outboxes = outboxes
        self._audience: list[int] = []  # each topic's subscribers, if none but the estimator
        self._beats, self._beat = Inbox(self, topics.BEAT), Beat()
        self.in_background(self._run)

    @abstractmethod
    def relay(self, timeout: float) -> bool:
        """Publish the newest sample. Returns whether the whole sensor has been heard."""

    def attend(self) -> None:
        super().attend()
        for reading in expected_readings(self._beats):
            self._beat.hear(reading)
        counts = [outbox.subscribers for outbox in self._outboxes]
        # Names are dear to ask for, and may be discovered later than their subscriptions.
        if counts != self._audience:
            self._audience = counts if max(counts) <= 1 and self._only_the_estimator() else []

    def has_started(self) -> bool:
        return self._flowing or time.monotonic() > self._deadline

    def statuses(self) -> list[Status]:
        return self._device.statuses()

    def close(self) -> None:
        super().close()
        self._device.close()

    def _only_the_estimator(self) -> bool:
        return all(
            listener.node_name == "estimator"
            for outbox in self._outboxes
            for listener in self.get_subscriptions_info_by_topic(
                self.resolve_topic_name(outbox.topic.name)
            )
        )

    def _run(self) -> None:
        while not self.closing:
            turn = self._beat.next_turn(time.monotonic()) if self._audience else None
            if turn is None:
                self._flowing |= self.relay(_POLL)
                self._beat.sent(0.0)
            else:
                time.sleep(max(turn - time.monotonic(), 0.0))
                self._flowing |= self.relay(0.0)
                self._beat.sent(time.monotonic() - turn)
