"""Noticing that the control loop has broken: no commands, or a stall."""

from hexapod_control.robot.model import TICK
from hexapod_control.status import Reason

_PATIENCE = 0.5  # s
_FIRST_PATIENCE = 10.0  # s; the other nodes may still be starting
_LATE = 1.5 * TICK


class Watchdog:
    """Silence is counted in ticks, so a stall of the whole computer is not blamed on a node."""

    def __init__(self) -> None:
        self._last: float | None = None
        self._silent_ticks = 0
        self._patience = _FIRST_PATIENCE
        self.late_ticks = 0

    def feed(self) -> None:
        """A usable joint command has come."""
        self._silent_ticks = 0
        self._patience = _PATIENCE

    def restart(self) -> None:
        """Forget the time that giving torque took, and any silence before it."""
        self._last = None
        self._silent_ticks = 0

    def tick(self, now_s: float) -> str:
        """What is wrong at this tick, given the steady or the simulated time; empty if nothing.

        The wall clock will not do, since a computer sets it whenever it finds a network.
        """
        last, self._last = self._last, now_s
        self._silent_ticks += 1
        if last is not None:
            elapsed = now_s - last
            self.late_ticks += elapsed > _LATE
            if elapsed < 0.0:
                return "simulated time went back"
            if elapsed > _PATIENCE:
                return Reason(f"the servo loop stalled for {elapsed:.1f} s", "close other programs")
        if self._silent_ticks * TICK > self._patience:
            return Reason(
                f"no joint commands for {self._patience:g} s: a node has died or hangs",
                "close other programs, mend the link, or start hexapod again",
            )
        return ""
