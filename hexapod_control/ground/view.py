"""The map as the gait sees it: in the frame of its own feet, where points are x + iy in metres."""

from collections.abc import Sequence
from functools import cached_property
from math import inf

import numpy as np

from hexapod_control.ground.edges import Edges, extents
from hexapod_control.ground.map import HOLE, GroundMap, Kind, Place
from hexapod_control.ground.seen import SeenGround
from hexapod_control.ground.sighting import FINEST_CELL
from hexapod_control.kinematics.plane import fit_plane
from hexapod_control.kinematics.rotation import rotated, rotation_rows
from hexapod_control.signals import Floats, Hazard, Mode, PostureMode, State

_SPAN = 3.0  # times the feet's distance from the body, to which an edge is taken to run on
_BORNE, _BORNE_FOR = 0.08, 3  # of the weight, and the ticks for which a foothold must bear it
_GIVEN_WAY = 0.25  # of the stroke around a void, within which a foothold was on its lip
_LATEST, _EVEN = 12, 0.08  # footholds, and the share of the stroke that they may lie off a plane
_STEP = 0.12  # of the stroke
_BESIDE = 1.2  # strokes
_HANDLED = 0.5  # rad/s of a robot that lies limp


class _Picture:
    """What follows from one revision of the map, worked out when it is first needed."""

    def __init__(self, ground: GroundMap, span: float, blind: bool, centre: complex) -> None:
        self._ground, self._span, self._blind, self._centre = ground, span, blind, centre
        self.key = ground.revision, blind

    @cached_property
    def ends(self) -> list[Place]:
        return [place for place in self._near if place.kind is not Kind.FOOTHOLD]

    @cached_property
    def edges(self) -> Edges | None:
        return Edges(self._ground, self._span, self._blind) if self.ends else None

    @cached_property
    def hull(self) -> Floats:
        points = np.array([p.xy for p in self._near if p.kind is Kind.FOOTHOLD], complex)
        hull: Floats = extents(points).max(axis=0, initial=-np.inf)
        return hull

    @cached_property
    def latest(self) -> list[Place]:
        return [place for place in self._near if place.kind is Kind.FOOTHOLD][-_LATEST:]

    @cached_property
    def bumps(self) -> list[float]:
        """Metres by which each of the latest footholds lies above their plane."""
        if not (latest := self.latest):
            return [0.0]
        plane = fit_plane([place.xy for place in latest], [place.z for place in latest])
        return [place.z - plane.at(place.xy) for place in latest]

    @cached_property
    def _near(self) -> list[Place]:
        reaches = self._span / 2, 2 * self._span, 2 * self._span
        return [p for p in self._ground.places if abs(p.xy - self._centre) < reaches[p.kind]]


class GroundView:
    """Call `follow` once a tick. `radius` is the feet's distance from the body, in metres."""

    def __init__(self, radius: float, stroke: float, cell: float = FINEST_CELL) -> None:
        self.map = GroundMap()
        self.seen = SeenGround(cell)
        """What range sensors have found; without any, nothing is ever seen."""
        self.blind = True
        """Whether the gait at work steps without feeling."""
        self._span, self._stroke = _SPAN * radius, stroke
        self._origin, self._axis, self._height = 0j, 1 + 0j, 0.0
        self._vertical, self.has_imu = (0.0, 0.0, 1.0), False
        self.sunk = [0.0] * 6
        """Metres that each standing foot has gone down since it first bore a load."""
        self._borne_for, self._bore_at = [0] * 6, [0.0] * 6
        self._latest = _Picture(self.map, self._span, True, 0j)

    @property
    def ends(self) -> list[Place]:
        """The voids and obstacles near the robot."""
        return self._picture.ends

    @property
    def edges(self) -> Edges | None:
        """The lines that those suggest, in `odom`; None if there are no such places."""
        return self._picture.edges

    @property
    def is_even(self) -> bool:
        """Whether the latest footholds lie in a plane."""
        return max(map(abs, self._picture.bumps)) < _EVEN * self._stroke

    @property
    def has_steps(self) -> bool:
        """Whether two of them stand out, as none does at a brink. Only an IMU makes that sure.

        One may be a touch that was felt in the air.
        """
        high = sum(bump > _STEP * self._stroke for bump in self._picture.bumps)
        return self.has_imu and high > 1

    @property
    def is_unsure_of_a_drop(self) -> bool:
        """Whether a foot has found a void near the body, and too little yet to call it an edge."""
        edges = self.edges
        return any(edges and void not in edges.places for void in self._suspects_near(0j))

    def suspects_a_drop(self, xy: complex = 0j) -> bool:
        """Whether there is a void near a point, beyond which no ground has been found."""
        return bool(self._suspects_near(xy))

    def others_found_a_void(self, leg: int, xy: complex) -> bool:
        """Whether another leg has found a hole or a drop that may reach to this point."""
        at, voids = self.in_odom(xy), (p for p in self.ends if p.kind is Kind.VOID)
        return any(p.leg != leg and abs(p.xy - at) < self._span / 2 for p in voids)

    def way_to_a_brink(self, xy: complex) -> complex:
        """The unit vector outwards from an unproved point, or to a hole beside it; else zero.

        A hole that one foot has found may be a trench, which lies in the way of the others too.
        """
        at, suspects = self.in_odom(xy), self._suspects_near(xy)
        holes = [p for p in self.ends if p.kind is Kind.VOID and p.weight > HOLE]
        ways = (hole.xy - at for hole in holes if hole not in suspects)
        way = self.turned_back(min(ways, key=abs, default=0j))
        is_unproved = self.unproved_by(xy) > 0.0
        if is_unproved or not 0.0 < abs(way) < _BESIDE * self._stroke:
            way = xy * bool(is_unproved or suspects or self.suspects_a_drop())
        return way / abs(way) if way else 0j

    def has_borne(self, leg: int) -> bool:
        """Whether a standing foot has proved its foothold."""
        return self._borne_for[leg] >= _BORNE_FOR

    def in_odom(self, xy: complex) -> complex:
        """A point of the gait's frame on the map."""
        return self._origin + xy * self._axis

    def turned_back(self, way: complex) -> complex:
        """A direction on the map, in the gait's frame."""
        return way / self._axis

    def seen_heights(self, points: Sequence[complex]) -> tuple[list[float], list[float]]:
        """The z in `base_link` of the ground at each point, and its doubt; NaN if it is unseen."""
        heights, doubts = self.seen.heights(points)
        (x, y, z), at = self._vertical, np.array(points)
        return ((heights - x * at.real - y * at.imag) / z).tolist(), doubts.tolist()

    def lowest_trodden(self, xy: complex) -> float:
        """The z in `base_link`, at a point, of the level of the lowest of the latest footholds."""
        height = min((place.z for place in self._picture.latest), default=inf) - self._height
        x, y, z = self._vertical
        return (height - x * xy.real - y * xy.imag) / z

    def nearest_foothold(self, xy: complex) -> complex:
        """The place nearest to a point that has borne a foot; the point itself if there is none."""
        at, places = self.in_odom(xy), (p.xy for p in self.map.places if p.kind is Kind.FOOTHOLD)
        return xy + self.turned_back(min(places, key=lambda p: abs(p - at), default=at) - at)

    def unproved_by(self, xy: complex) -> float:
        """Metres by which a point lies outside the footholds around the robot; negative inside."""
        return float((extents(np.array([self.in_odom(xy)]))[0] - self._picture.hull).max())

    def follow(self, state: State, standing: Sequence[complex | None], walked: float) -> None:
        """Take where the gait has each foot that stands, and the metres that the feet have gone."""
        handled = state.mode is Mode.LIMP and abs(state.body.rate).max() > _HANDLED
        if handled or state.hazard in (Hazard.TIPPED_OVER, Hazard.PICKED_UP):
            self.map.clear()
            self.seen.clear()
        self.map.walked += walked
        self.has_imu = state.body.best_posture is not PostureMode.OFF
        x, y, self._height, *angles = state.odometry.pose.tolist()
        rows = rotation_rows(*angles)
        feet, self._vertical = rotated(rows, state.body.feet.tolist()), rows[2]
        places = [complex(x + dx, y + dy) for dx, dy, _ in feet]
        self._fit([(xy, at) for xy, at in zip(standing, places, strict=True) if xy is not None])
        self.seen.follow(self._origin, self._axis, self._height, self.map.walked)
        bears = (state.body.contact & (state.support > _BORNE)).tolist()
        for leg, xy in enumerate(standing):
            self._borne_for[leg] = 0 if xy is None else self._borne_for[leg] + bears[leg]
            height = self._height + feet[leg][2]
            if bears[leg] and self._borne_for[leg] == _BORNE_FOR:
                self._bore_at[leg] = height
                self.map.add(Place(Kind.FOOTHOLD, places[leg], height, self.map.walked))
                self.seen.footfall(leg, places[leg], height)
            self.sunk[leg] = (self._bore_at[leg] - height) * self.has_borne(leg)

    def note(
        self, kind: Kind, xy: complex, z: float, way: complex, weight: float, leg: int | None = None
    ) -> None:
        """A foot that was going this `way` has met a void or an obstacle."""
        if any(place.kind is Kind.FOOTHOLD for place in self.map.places):  # it is not on a stand
            if kind is Kind.VOID and weight < 1.0 and self.seen and self.seen.at(xy):
                weight = 0.0  # a search in full has the last word, but a slip from a seen stair not
            where = self.in_odom(xy), self._height + z, self.map.walked
            facing = way * self._axis / abs(way)
            place = Place(kind, *where, facing, weight, kind is Kind.VOID or not self.blind, leg)
            self.map.add(place, _GIVEN_WAY * self._stroke)

    @property
    def _picture(self) -> _Picture:
        if self._latest.key != (self.map.revision, self.blind):
            self._latest = _Picture(self.map, self._span, self.blind, self._origin)
        return self._latest

    def _suspects_near(self, xy: complex) -> list[Place]:
        suspects, at = self.edges.suspects if self.edges else (), self.in_odom(xy)
        return [p for p in suspects if p.kind is Kind.VOID and abs(p.xy - at) < self._span / 2]

    def _fit(self, pairs: list[tuple[complex, complex]]) -> None:
        """The standing feet tie the two frames together, whatever the body's pose between them."""
        if len(pairs) >= 2:
            ours, theirs = (sum(points) / len(pairs) for points in zip(*pairs, strict=True))
            turn = sum((at - theirs) * (xy - ours).conjugate() for xy, at in pairs)
            self._axis = turn / abs(turn) if turn else self._axis
            self._origin = theirs - ours * self._axis
