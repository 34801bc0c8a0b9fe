"""Driving a simulated robot with the commands of a recorded run."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

from hexapod_control.safety.commands import CommandLatch
from hexapod_control.signals import Command


class Playback(CommandLatch):
    """Latches the recorded commands, one a tick, in place of its own."""

    _commands: Iterator[Command] = iter(())

    def play(self, commands: Iterable[Command]) -> None:
        """Begin with the next tick. With no commands it stops."""
        self._commands = iter(commands)

    def latch(self, *inputs: Any, **more: Any) -> Command:
        own = super().latch(*inputs, **more)
        return replace(next(self._commands, own), stamp=own.stamp)
