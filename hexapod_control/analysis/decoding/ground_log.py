"""The map of the ground through a run: when each place came onto it, and when it left."""

from math import nan

import numpy as np

from hexapod_control.analysis.decoding.series import Series
from hexapod_control.analysis.rosbag.ground_cloud import COLUMNS
from hexapod_control.signals import Floats


class GroundLog:
    """Keeps each place once, however many maps held it."""

    def __init__(self) -> None:
        self.empty_at: set[int] = set()
        """The stamps, in ns, of the maps that held nothing."""
        self._rows: list[list[float]] = []
        self._held: dict[bytes, list[float]] = {}

    def add(self, time: float, points: Floats, stamp: int = 0) -> None:
        """Take the whole map at a time, in seconds from the start of the bag."""
        if not len(points):
            self.empty_at.add(stamp)
        keys = points.view(f"V{points.itemsize * len(COLUMNS)}").ravel().tolist()
        for key in self._held.keys() - set(keys):
            self._held.pop(key)[-1] = time
        for row in [row for row, key in enumerate(keys) if key not in self._held]:
            self._held[keys[row]] = [time, *points[row].tolist(), nan]
            self._rows.append(self._held[keys[row]])

    def series(self) -> Series:
        """A row for each place. `until` is NaN for one that was still there at the end."""
        rows = np.array(self._rows).reshape(-1, len(COLUMNS) + 2)
        return Series(rows[:, 0], (*COLUMNS, "until"), rows[:, 1:], "m, s")
