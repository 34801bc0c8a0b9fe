"""The rule that chooses every foothold. Points are x + iy in the gait's frame, in metres."""

from cmath import phase, rect
from collections.abc import Callable
from math import inf, nan, tau

import numpy as np

from hexapod_control.ground.map import HOLE, Kind
from hexapod_control.ground.view import GroundView
from hexapod_control.signals import Floats

_BERTH = 0.35  # of the stroke around a void or an obstacle: wider than a hole for one foot
_EDGE_BERTH = 0.3  # of the stroke: a feeling foot lands beyond its place before it draws back
_SEEN_BERTH = 0.26  # of the stroke from a seen edge: a foot's radius, and the error of its aim
_UNSEEN = 0.25  # of the stroke, that a foot goes out of its way for ground that has been seen
_ON_THE_LIP = 4.0  # times dearer again, so that a short step beats one that barely gets over
_STROKES = 0.1, 0.2, 0.4, 0.6, 0.9
_MOVES = [0j, *(rect(far, tau * way / 12) for far in _STROKES for way in range(12))]
# What a metre of each costs, beside one from the gait's wish.
_INTRUDING, _UNPROVED, _SHORT, _HANGING_BACK = 10.0, 0.5, 9.0, 1.5


def choose_foothold(
    ground: GroundView,
    wish: complex,
    stroke: float,
    reachable: Callable[[complex, float], complex],
    start: complex = 0j,
    lowest: float = -inf,
) -> complex:
    """The cheapest point: near the wish, clear of what is known, and near proved ground.

    `reachable` brings a point within reach, at its seen height or NaN. The foot comes from
    `start`, and its leg goes down to the z `lowest`.
    """
    sees = bool(ground.seen) and not ground.blind
    if not (sees or (ground.ends and _intrusions(ground, [wish], stroke)[0])):
        return wish
    points = [wish + stroke * move for move in _MOVES]
    heights = ground.seen_heights(points)[0] if sees else [nan] * len(points)
    points = [reachable(point, z) for point, z in zip(points, heights, strict=True)]
    costs = abs(np.array(points) - wish)
    if sees:
        near = (1.0 - ground.seen.clearances(points) / (_SEEN_BERTH * stroke)).clip(0.0)
        costs += _INTRUDING * _SEEN_BERTH * stroke * (near + _ON_THE_LIP * near**2)
        # Feet that all stop short of an edge would use up their stroke, and the body would stop.
        behind = ((wish - np.array(points)) * rect(1.0, -phase(wish - start))).real
        costs += _HANGING_BACK * behind.clip(0.0)
        too_deep = lowest - np.array(ground.seen_heights(points)[0])
        costs += np.where(np.isnan(too_deep), _UNSEEN * stroke, _INTRUDING * too_deep.clip(0.0))
    if ground.ends and (intrusions := _intrusions(ground, points, stroke)).any():
        # To stop short of an obstacle, or of a step down, would never show if there is a way on.
        newest = ground.ends[-1]
        may_pass = newest.kind is Kind.OBSTACLE or newest.weight <= HOLE
        onwards = ground.turned_back(newest.facing) * may_pass
        costs += _INTRUDING * intrusions + [
            _UNPROVED * max(ground.unproved_by(point), 0.0)
            + _SHORT * max(((wish - point) * onwards.conjugate()).real, 0.0)
            for point in points
        ]
    return points[int(costs.argmin())]


def _intrusions(ground: GroundView, points: list[complex], stroke: float) -> Floats:
    """Metres by which each point is too near to a void or an obstacle, and beyond an edge."""
    at = [ground.in_odom(point) for point in points]
    ends = np.array([end.xy for end in ground.ends if end.by_feeling or ground.blind], complex)
    to_an_end = (abs(np.array(at)[:, None] - ends) - _BERTH * stroke).min(axis=1, initial=0.0)
    to_an_edge: Floats | float = 0.0
    if ground.edges:
        berth = 0.0 if ground.blind else _EDGE_BERTH * stroke
        to_an_edge = (ground.edges.clearances(at) - berth).min(axis=1, initial=0.0)
    intrusions: Floats = -to_an_end - to_an_edge
    return intrusions
