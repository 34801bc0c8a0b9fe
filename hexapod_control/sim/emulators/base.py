"""The one interface that pseudo-terminals and in-memory ports put an emulator behind."""

from typing import Protocol


class Emulator(Protocol):
    """A device's end of a serial line. `now` is simulated time in seconds."""

    def receive(self, data: bytes, now: float) -> bytes:
        """Take bytes from the host and return the device's answer."""

    def advance(self, now: float) -> bytes:
        """Let time pass and return what the device sends unasked."""
