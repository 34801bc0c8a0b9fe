"""How long a disagreement must last to count, and how long it is held against the IMU."""

from math import inf

_PATIENCE = 0.1  # s; long enough for a fall to be noticed first
_PROBATION = 2.0  # s of agreement before the IMU is trusted again


class Verdict:
    """`trouble` is what is wrong, in words; empty if nothing."""

    def __init__(self) -> None:
        self.trouble = ""
        self._agreed_at = self._disagreed_at = -inf

    def take(self, finding: str, now_s: float) -> None:
        """Take what is wrong with one sample, if anything is."""
        if not finding:
            self._agreed_at = now_s
            if now_s - self._disagreed_at > _PROBATION:
                self.trouble = ""
        elif now_s - self._agreed_at > _PATIENCE:
            self.trouble, self._disagreed_at = finding, now_s
