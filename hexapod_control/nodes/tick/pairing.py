"""In a replay, each tick's signal meets what the recorded stage latched in the same tick."""

from collections import deque
from collections.abc import Callable
from typing import Any

_PATIENCE = 6  # ticks for which a signal waits


class Pairing:
    """They come on two topics, in either order. Where one is missing, the last one stands in."""

    def __init__(self, step: Callable[[Any, Any], None]) -> None:
        self._step = step
        self._signals: deque[Any] = deque()
        self._latched: deque[Any] = deque()

    def put_signal(self, signal: Any) -> None:
        """Take the signal that drives a tick."""
        self._signals.append(signal)
        self._pair()

    def put_latched(self, latched: Any) -> None:
        """Take what a tick latched."""
        self._latched.append(latched)
        self._pair()

    def _pair(self) -> None:
        signals, latched = self._signals, self._latched
        while signals and latched:
            # Stamps only name the ticks: they go back where the clock was set back.
            stamps = [each.stamp for each in latched]
            if signals[0].stamp in stamps:
                for _ in range(stamps.index(signals[0].stamp)):
                    latched.popleft()
            elif len(signals) <= _PATIENCE and not any(each.stamp in stamps for each in signals):
                return
            self._step(signals.popleft(), latched[0])
