"""Noticing a leg that holds nothing up step after step: it has no ground, or a horn has slipped.

A foot on a slipped horn still lies on the ground, and the legs beside it carry on. Only the gait
knows which feet should bear, so its stage asks.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from math import radians
from typing import Protocol

import numpy as np

from hexapod_control.ground.view import GroundView
from hexapod_control.kinematics.distribution import distribute
from hexapod_control.signals import Flags, Hazard, State

_DUE = 0.22  # of the weight: a foot that is due less may hang without the robot tipping
# Of its due, for most of a stance: a limp leg folds until it meets its stop, and then bears for a
# moment. Servos feel a load only roughly, so they must show less.
_BORNE, _BORNE_BY_SERVOS = 0.3, 0.2
_CARRIED = 0.5  # of the weight on all feet; with less the robot is on a stand, or on its belly
# The servos of a sound leg can misjudge it by more than that, so the body must also sag there.
_SAG = radians(1.5)
_STANCES = 3.2  # in sum: four in a row at the least, and so as many footholds; fewer may be holes
_VAIN_TRIES = 3  # at places that have borne a foot, while the other feet bear
_SHIRKED = 0.45  # of a stance
_BRUSHED = 0.03  # of the weight on a sole
_RIGHTED = radians(4)  # of sag, to which sound neighbours bring the body back in each step
_RING = (0, 1, 2, 5, 4, 3)  # the legs, round the body


class PlannedFoot(Protocol):
    """What the judge must know of the gait's `Foot`."""

    xy: complex
    bearing: float
    vain_tries: int

    @property
    def swing(self) -> object: ...

    @property
    def stands(self) -> bool: ...


@dataclass
class _Step:
    """One leg's record since it last left the ground."""

    due: float = 0.0
    unborne: float = 0.0  # the part of `due` in ticks in which the foot bore next to nothing
    sag: float = 0.0  # rad, weighted by `due`
    least_sag: float = np.inf
    touched: bool = False


class Lameness:
    """A stance in which a foot bears its share clears it. A foot that seeks is not judged."""

    def __init__(self, ground: GroundView, feels_load: bool) -> None:
        self._ground, self._feels_load = ground, feels_load
        self._steps = [_Step() for _ in _RING]
        self._shirked, self._usual_sag = np.zeros((2, 6))
        self._on_ground, self._touched = np.zeros((2, 6), bool)

    @property
    def lame(self) -> Flags:
        """The legs that fail on ground that is there."""
        return (self._shirked >= _STANCES) & self._on_ground

    @property
    def hazard(self) -> Hazard:
        """A robot that keeps stepping into nothing must stop, though nothing is broken."""
        hangs = self._shirked[~self._on_ground].max(initial=0.0) >= _STANCES
        return Hazard.STRANDED if hangs else Hazard.NONE

    def step(self, state: State, feet: Sequence[PlannedFoot]) -> None:
        """Take a tick of walking."""
        body, support = state.body, state.support.tolist()
        by_soles = all(state.sensed) and (bool(body.pressed.any()) or not self._feels_load)
        if not (by_soles or self._feels_load) or sum(support) < _CARRIED:
            return
        roll, pitch = body.tilt.tolist()
        touches = body.pressed > _BRUSHED * body.weight if body.pressed.any() else body.contact
        least = _BORNE if by_soles else _BORNE_BY_SERVOS
        bearing, centre = [foot.bearing for foot in feet], complex(*body.balance.tolist())
        for leg, due in enumerate(distribute([foot.xy for foot in feet], bearing, 1.0, centre)):
            foot, step = feet[leg], self._steps[leg]
            sag = (pitch * foot.xy.real - roll * foot.xy.imag) / abs(foot.xy)
            step.least_sag = min(step.least_sag, sag)
            step.touched |= bool(touches[leg])
            if not foot.swing and due > _DUE and state.fresh[leg]:
                step.due += due
                step.unborne += due * (support[leg] < least * due)
                step.sag += due * sag
            elif not foot.stands and step.due:
                self._judge(leg, foot.xy, by_soles, state.held)
        for leg, foot in enumerate(feet):
            if foot.vain_tries >= _VAIN_TRIES and body.contact.sum() >= 4:
                self._shirked[leg], self._on_ground[leg] = _STANCES, True
        for leg in np.flatnonzero(self.lame).tolist():
            self._ground.map.forget(leg)

    def _judge(self, leg: int, xy: complex, by_soles: bool, held: bool) -> None:
        step, self._steps[leg] = self._steps[leg], _Step()
        touched, self._touched[leg] = step.touched or self._touched[leg], step.touched
        share, place = step.unborne / step.due, _RING.index(leg)
        if held:  # a foot that is jammed bears nothing, and a limp one that drags holds it back
            return
        if share < _SHIRKED or not (by_soles or step.sag > _SAG * step.due):
            self._shirked[leg], self._usual_sag[leg] = 0.0, max(step.least_sag, 0.0)
            return
        alone = all(self._shirked[_RING[(place + side) % 6]] <= 1.0 for side in (-1, 1))
        righted = step.least_sag - self._usual_sag[leg] < _RIGHTED
        by_a_hole = self._ground.others_found_a_void(leg, xy)
        self._on_ground[leg] = alone and righted and (touched or not by_soles) and not by_a_hole
        self._shirked[leg] += share
