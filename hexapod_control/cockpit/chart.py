"""The robot's map, in layers that are small enough to send to a phone."""

import numpy as np

from hexapod_control.signals import Floats

Places = list[list[float]]
"""x, y and z in `odom`, and the kind."""
Layers = dict[str, Places]
"""By the topic that each comes from. A layer that has changed is a new list."""

FELT, SEEN = "ground", ("sight/heights", "sight/obstacles")

_MOST_PLACES = 2000  # any node may write to those topics
_CELL = 0.04  # m; `FELT_CELL` of scene.js
_DIGITS = 3


class Chart:
    """`layers` is replaced and never changed, so another thread may read it."""

    def __init__(self) -> None:
        self.layers: Layers = {}

    def put(self, topic: str, points: Floats) -> None:
        """Take a whole layer, oldest first. Its numbers are finite."""
        places = (points if topic == FELT else _one_a_cell(points))[-_MOST_PLACES:]
        if (listed := places.round(_DIGITS).tolist()) != self.layers.get(topic):
            self.layers = self.layers | {topic: listed}


def _one_a_cell(points: Floats) -> Floats:
    """A camera gives thousands. Of each cell's, the one nearest to its middle is kept."""
    cells, within = np.divmod(points[:, :2] / _CELL, 1.0)
    order = np.argsort(abs(within - 0.5).max(axis=1))
    _, first = np.unique((cells @ (1, 1j))[order], return_index=True)
    return points[order[first]]
