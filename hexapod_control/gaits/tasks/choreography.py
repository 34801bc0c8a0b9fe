"""Planning a move of the body and of single feet, and refusing one that is not safe.

Everything here is in a frame that is fixed to the ground: `base_link` as it was before the first
foot left, without the operator's body pose. Lengths are in metres.
"""

from cmath import rect
from collections.abc import Iterator
from dataclasses import dataclass, replace
from math import ceil, tau

import numpy as np

from hexapod_control.gaits.stepping.stepper import Stepper
from hexapod_control.kinematics.collision import CollisionCheck
from hexapod_control.kinematics.formation import mass_centre
from hexapod_control.kinematics.plane import fit_plane
from hexapod_control.kinematics.poses import placed_by, seen_from
from hexapod_control.kinematics.support import stability_margin
from hexapod_control.robot.model import TICK
from hexapod_control.signals import Flags, Floats, Outcome, PostureMode, State
from hexapod_control.smoothing import smoothstep

# Shares of the stroke.
_MARGIN = 0.25  # by which the standing feet hold the weight
_SWAYS = (0.1, 0.2, 0.3, 0.4, 0.5, 0.6)
_FLAT, _LOW, _SUNK = 0.1, 0.1, 0.04  # of a floor; of a foot that would scrape; below the ground
_WAYS = [rect(1.0, tau * part / 12) for part in range(12)]
_FOOT_SPEED, _BODY_SPEED = 0.5, 0.3  # of the lift speed, on average
_JOINT_SPEED = 0.4  # of the servos' no-load speed
_SAMPLES = 12  # of a move, at which it is checked


@dataclass(frozen=True)
class Attitude:
    """The whole robot at one moment. The body has swayed, and has its `pose` on top of that."""

    feet: Floats
    lifted: Flags
    pose: Floats
    sway: Floats

    def in_base(self, points: Floats) -> Floats:
        """Points as the body sees them."""
        return seen_from(self.pose, points - self.sway)

    def from_base(self, points: Floats) -> Floats:
        """The reverse of `in_base`."""
        return placed_by(self.pose, points) + self.sway


@dataclass(frozen=True)
class Move:
    """Each foot goes up first and down last, on a curve that is drawn towards its `tops` height."""

    start: Attitude
    end: Attitude
    tops: Floats
    ticks: int = 0

    def at(self, share: float) -> Attitude:
        """The robot so far along, from 0 to 1."""
        if share >= 1.0:
            return self.end
        start, end, across, rest = self.start, self.end, smoothstep(share), 1.0 - share
        feet = start.feet + across * (end.feet - start.feet)
        feet[:, 2] = self.tops + rest**3 * (start.feet[:, 2] - self.tops)
        feet[:, 2] += share**3 * (end.feet[:, 2] - self.tops)
        pose = start.pose + share * (end.pose - start.pose)
        sway = start.sway + share * (end.sway - start.sway)
        return Attitude(feet, start.lifted | end.lifted, pose, sway)

    def samples(self) -> list[Attitude]:
        """At even times from its start to its end."""
        return [self.at(smoothstep(part / _SAMPLES)) for part in range(_SAMPLES + 1)]


class Choreographer:
    """Made while the robot stands on all its feet, with the body in this `pose`."""

    def __init__(self, stepper: Stepper, state: State, pose: Floats) -> None:
        self._stepper, self._stroke, body = stepper, stepper.tuning.stroke, state.body
        self._collisions = CollisionCheck(stepper.robot)
        seen = Attitude(body.feet, np.zeros(6, bool), pose, np.zeros(3))
        self.home = replace(seen, feet=seen.from_base(body.feet))
        self._walkers = np.array([not foot.out for foot in stepper.feet])
        places, heights = _places(self.home.feet[self._walkers]), self.home.feet[self._walkers, 2]
        self.ground = fit_plane(places, heights.tolist())
        humps = heights - [self.ground.at(place) for place in places]
        self._deepest = float(humps.min()) - _SUNK * self._stroke
        # Servos often miss the small load on one foot of six, so on a floor they are not asked.
        is_a_floor = np.ptp(humps) < _FLAT * self._stroke and not stepper.ground.suspects_a_drop()
        self._firm = (body.contact | (~state.sensed & is_a_floor)) & self._walkers
        self._firm &= [foot.stands for foot in stepper.feet]
        self._off_centre = complex(*body.balance.tolist())
        if body.best_posture == PostureMode.VMC:  # force sensors have weighed the legs too
            self._off_centre -= mass_centre(stepper.robot, _places(body.feet))

    def plan(self, start: Attitude, end: Attitude, seconds: float) -> list[Move] | Outcome:
        """Feet land, the body gets over those that stay, and the rest move; or why they cannot."""
        if (end.lifted & ~self._walkers).any():
            return Outcome.LEG_OUT
        if any(self._clearance(foot) < self._deepest for foot in end.feet[end.lifted]):
            return Outcome.UNDER_GROUND
        landed, refusal = self._landed(start, start.lifted & ~end.lifted), Outcome.PENDING
        for sway in self._sways(start.sway if end.lifted.any() else self.home.sway):
            ready, there = replace(landed, sway=sway), replace(end, sway=sway)
            if not (self._holds(replace(ready, lifted=end.lifted)) and self._holds(there)):
                continue
            moves = [self._move(start, landed), self._move(landed, ready)]
            moves.append(self._move(ready, there, seconds))
            if (fault := self._fault(moves)) is Outcome.PENDING:
                return [move for move in moves if move.ticks]
            refusal = refusal or fault
            if not self._needs_a_sway(start, end):
                break
        return refusal or Outcome.UNBALANCED

    def way_home(self, start: Attitude) -> list[Move]:
        """It is never refused."""
        landed = self._landed(start, start.lifted)
        moves = self._move(start, landed), self._move(landed, self.home)
        return [move for move in moves if move.ticks]

    def _landed(self, start: Attitude, legs: Flags) -> Attitude:
        feet = np.where(legs[:, None], self.home.feet, start.feet)
        return replace(start, feet=feet, lifted=start.lifted & ~legs)

    def _needs_a_sway(self, start: Attitude, end: Attitude) -> bool:
        return not self._holds(replace(end, sway=start.sway))

    def _sways(self, first: Floats) -> Iterator[Floats]:
        yield first
        for size in _SWAYS:
            for way in _WAYS:
                yield np.array((way.real, way.imag, 0.0)) * size * self._stroke

    def _holds(self, attitude: Attitude) -> bool:
        if not attitude.lifted.any():
            return True
        seen = attitude.in_base(attitude.feet)
        centre = mass_centre(self._stepper.robot, _places(seen))
        x, y, _ = attitude.from_base(np.array((centre.real, centre.imag, 0.0))).tolist()
        x, y = x + self._off_centre.real, y + self._off_centre.imag
        standing = attitude.feet[self._firm & ~attitude.lifted]
        return stability_margin(standing, (x, y)) >= _MARGIN * self._stroke

    def _clearance(self, foot: Floats) -> float:
        x, y, z = foot.tolist()
        return float(z - self.ground.at(complex(x, y)))

    def _move(self, start: Attitude, end: Attitude, seconds: float = 0.0) -> Move:
        stepper, tops = self._stepper, np.maximum(start.feet[:, 2], end.feet[:, 2])
        for leg, (here, there) in enumerate(zip(start.feet, end.feet, strict=True)):
            scrapes = min(map(self._clearance, (here, there))) < _LOW * self._stroke
            if scrapes or not (start.lifted[leg] and end.lifted[leg]):
                lift = min(stepper.stance.lift, float(np.hypot(*(there - here)[:2])))
                tops[leg] = max(tops[leg], min(here[2], there[2]) + lift)
        move, speed = Move(start, end, tops), stepper.tuning.lift_speed
        feet = np.array([moment.in_base(moment.feet) for moment in move.samples()])
        ways = np.linalg.norm(np.diff(feet, axis=0), axis=2).sum(axis=0)
        speeds = np.where(start.lifted | end.lifted, _FOOT_SPEED, _BODY_SPEED) * speed
        joints = np.array([stepper.body.inverse(row)[0] for row in feet])
        turns = abs(np.diff(joints, axis=0)).max(axis=0) * _SAMPLES
        top_speeds = [_JOINT_SPEED * servo.no_load_speed for servo in stepper.robot.actuators]
        seconds = max(seconds, (ways / speeds).max(), (turns / top_speeds).max())
        ticks = max(ceil(seconds / TICK - 1e-6), int((start.lifted != end.lifted).any()))
        return replace(move, ticks=ticks)

    def _fault(self, moves: list[Move]) -> Outcome:
        """On its way a lifted foot may follow the edge of its reach, but it must get there."""
        body = self._stepper.body
        # A leg that is out is put away by its joints, wherever its foot was seen.
        for move in reversed([move for move in moves if move.ticks]):
            for moment in reversed(move.samples()[1:]):
                joints, clamped = body.inverse(moment.in_base(moment.feet))
                must = self._walkers & (~moment.lifted | (moment is moves[-1].end))
                if (clamped & must).any():
                    return Outcome.OUT_OF_REACH
                if (self._collisions.colliding(joints) & self._walkers).any():
                    return Outcome.COLLISION
        return Outcome.PENDING


def _places(feet: Floats) -> list[complex]:
    return [complex(x, y) for x, y, _ in feet.tolist()]
