"""One sender of velocities, and whether what it sends still counts. Times are steady seconds."""

from math import inf

Velocity = tuple[float, float, float]
STILL: Velocity = (0.0, 0.0, 0.0)

_LONGEST_PERIOD = 3.0  # s; commands further apart are no stream
_UNEVEN = 1.5  # periods for which a stream may be silent


class VelocitySource:
    """A command lapses after `timeout`. A stream that is `barred` counts again once it has ended.

    A stream ends with a zero, or with a pause that is longer than its own period.
    """

    def __init__(self, timeout: float) -> None:
        self._timeout, self._velocity, self._heard_at = timeout, STILL, -inf
        self._periods = 0.0, 0.0
        self.is_barred = False

    @property
    def lapsing_period(self) -> float:
        """The period of a stream that is too slow to keep the robot going; else zero."""
        return self._periods[1] if min(self._periods) > self._timeout else 0.0

    def put(self, velocity: Velocity, now_s: float) -> None:
        """Take a command."""
        self.is_barred &= self.is_streaming(now_s) and any(velocity)
        period = now_s - self._heard_at
        goes_on = any(self._velocity) and any(velocity) and period < _LONGEST_PERIOD
        self._periods = self._periods[1], period if goes_on else 0.0
        self._velocity, self._heard_at = velocity, now_s

    def is_fresh(self, now_s: float) -> bool:
        """Whether its last command has not yet lapsed."""
        return now_s - self._heard_at <= self._timeout

    def is_streaming(self, now_s: float) -> bool:
        """Whether it is asking the robot to move, however seldom."""
        patience = max(self._timeout, _UNEVEN * self._periods[1])
        return any(self._velocity) and now_s - self._heard_at <= patience

    def latch(self, now_s: float, bar: bool) -> Velocity:
        """What counts in this tick. `bar` shuts out the stream that is now being sent."""
        self.is_barred = (self.is_barred or bar) and self.is_streaming(now_s)
        return self._velocity if self.is_fresh(now_s) and not self.is_barred else STILL
