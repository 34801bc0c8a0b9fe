"""Which axes of a pad can be believed. Some pads read full deflection until they are moved."""

from collections.abc import Sequence

from hexapod_control.devices.operator.gamepad_layouts import Layout
from hexapod_control.status import Reason


class Centring:
    """An axis counts once it has been seen centred, and anew after `dropout` seconds of silence."""

    def __init__(self, layout: Layout, dropout: float) -> None:
        self._layout, self._dropout = layout, dropout
        self._heard_at, self._axis_count = 0.0, 0
        self.unproved: set[int] = set()
        """The axes in use that have yet to be seen centred."""

    def take(self, axes: Sequence[float], now_s: float) -> None:
        """Take a message that has every axis of the layout."""
        pad = self._layout
        if now_s - self._heard_at > self._dropout or len(axes) != self._axis_count:
            self.unproved = {0, 1, *pad.right_stick, *pad.dpad_axes}
        self._heard_at, self._axis_count = now_s, len(axes)
        self.unproved = {axis for axis in self.unproved if abs(axes[axis]) > pad.dead_zone}

    def complaint(self) -> str:
        """What the operator must do; empty if every axis counts."""
        if not self.unproved:
            return ""
        names = ", ".join(f"axis {axis}" for axis in sorted(self.unproved))
        return Reason(f"ignoring {names} until seen centred", "move each stick and let it go")
