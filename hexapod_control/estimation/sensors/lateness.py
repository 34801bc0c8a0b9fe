"""Noticing that a sensor's samples are old when they arrive. Levelling by those rocks the body."""

from math import inf

from hexapod_control.estimation.imu.verdict import Verdict

_OLD = 0.08  # s
_DRIFT = 0.01  # s a second by which the sender's clock may fall behind ours
_CLOCK_SET = 2.0  # s; no queue holds a sample for so long


class Lateness:
    """The sender's clock may differ from ours, so the quickest sample so far counts as new."""

    def __init__(self) -> None:
        self.age = 0.0
        """Seconds that the newest sample had waited."""
        self._offset, self._stamp, self._heard_at = inf, 0.0, 0.0
        self._verdict = Verdict()

    def hear(self, stamp_s: float, now_s: float) -> None:
        """Take a sample's stamp, which is zero if it has none."""
        offset = self._offset + _DRIFT * (now_s - self._heard_at)
        age = now_s - stamp_s - offset
        # Stamps in a queue still go forwards; any others are missing, or their clock has been set.
        self.age = age if stamp_s > self._stamp and 0.0 < age < _CLOCK_SET else 0.0
        self._offset, self._stamp, self._heard_at = now_s - stamp_s - self.age, stamp_s, now_s

    def is_late(self, now_s: float) -> bool:
        """Ask once a tick. One old sample is forgiven; after more, the sensor must prove itself."""
        self._verdict.take("late" if self.age > _OLD else "", now_s)
        return bool(self._verdict.trouble)
