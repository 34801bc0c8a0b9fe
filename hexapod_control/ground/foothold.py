"""The rule that chooses every foothold. Points are x + iy in the gait's frame, in metres."""

from cmath import rect
from collections.abc import Callable
from math import tau

import numpy as np

from hexapod_control.ground.map import Kind
from hexapod_control.ground.view import GroundView
from hexapod_control.signals import Floats

_BERTH = 0.35  # of the stroke around a void or an obstacle: wider than a hole for one foot
_MOVES = [rect(far, tau * way / 12) for far in (0.2, 0.4, 0.6, 0.9) for way in range(12)]  # strokes
# What a metre of each costs, beside one from the gait's wish.
_INTRUDING, _UNPROVED, _SHORT = 10.0, 0.5, 9.0


def choose_foothold(
    ground: GroundView, wish: complex, stroke: float, reachable: Callable[[complex], complex]
) -> complex:
    """The cheapest point: near the wish, clear of what is known, and near proved ground."""
    if not ground.ends or not _intrusions(ground, [wish], stroke)[0]:
        return wish
    points = [reachable(wish + stroke * move) for move in (0j, *_MOVES)]
    # To stop short of an obstacle would never show whether there is a way past it.
    newest = ground.ends[-1]
    onwards = ground.turned_back(newest.facing) * (newest.kind is Kind.OBSTACLE)
    costs = _INTRUDING * _intrusions(ground, points, stroke) + [
        abs(point - wish)
        + _UNPROVED * max(ground.unproved_by(point), 0.0)
        + _SHORT * max(((wish - point) * onwards.conjugate()).real, 0.0)
        for point in points
    ]
    return points[int(costs.argmin())]


def _intrusions(ground: GroundView, points: list[complex], stroke: float) -> Floats:
    """Metres by which each point is too near to a void or an obstacle, or beyond an edge."""
    at = [ground.in_odom(point) for point in points]
    ends = np.array([end.xy for end in ground.ends if end.by_feeling or ground.blind], complex)
    clearances = [abs(np.array(at)[:, None] - ends) - _BERTH * stroke]
    clearances += [ground.edges.clearances(at)] if ground.edges else []
    intrusions: Floats = -np.hstack(clearances).min(axis=1, initial=0.0)
    return intrusions
