"""Planning a move of the body and of single feet, and refusing one that is not safe.

Everything here is in a frame that is fixed to the ground: `base_link` as it was before the first
foot left, without the operator's body pose. Lengths are in metres.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from math import ceil, cos, sin, tau

import numpy as np

from hexapod_control.gaits.stepping.stepper import Stepper
from hexapod_control.kinematics.collision import CollisionCheck
from hexapod_control.kinematics.formation import mass_centre
from hexapod_control.kinematics.plane import fit_plane
from hexapod_control.kinematics.poses import placed_by, seen_from
from hexapod_control.kinematics.support import inside_by, support_polygon
from hexapod_control.robot.model import TICK
from hexapod_control.signals import Flags, Floats, Outcome, PostureMode, State
from hexapod_control.smoothing import smoothstep

# Shares of the stroke.
_MARGIN, _AMPLE = 0.25, 0.45  # by which the standing feet hold the weight
_TURNS = [tau * part / 12 for part in range(12)]
_SWAYS = np.array([(n / 10 * cos(a), n / 10 * sin(a), 0.0) for n in range(1, 7) for a in _TURNS])
_FLAT, _LOW, _SUNK = 0.1, 0.1, 0.04  # of a floor; of a foot that would scrape; below the ground
_BULGE, _BULGES = 0.08, 4  # one widening of a foot's way, and how many are tried
_A_LITTLE = 0.04  # beyond a leg's reach

_FOOT_SPEED, _BODY_SPEED = 0.4, 0.3  # of the lift speed, on average
_HASTE = 2.0  # times that, for a foot that must be down before a fault halts the robot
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
    bulges: Floats  # by which each foot is off its straight way, halfway along
    ticks: int = 0

    def at(self, share: float) -> Attitude:
        """The robot so far along, from 0 to 1."""
        if share >= 1.0:
            return self.end
        start, end, across, rest = self.start, self.end, smoothstep(share), 1.0 - share
        feet = start.feet + across * (end.feet - start.feet) + 4 * share * rest * self.bulges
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
        landed, refusal = self._landed(start, start.lifted & ~end.lifted), Outcome.UNBALANCED
        moved, none = end.lifted & (start.feet != end.feet).any(axis=1), np.zeros(6, bool)
        for sway in self._sways(replace(landed, lifted=end.lifted), end):
            ready, there = replace(landed, sway=sway), replace(end, sway=sway)
            refusal = self._fault([there], moved) or self._fault([ready], none)
            if not refusal:
                moves = self._moves((start, landed, ready, there), seconds)
                return self._fault([at for move in moves for at in move.samples()], none) or moves
        return refusal

    def within_reach(self, attitude: Attitude) -> Flags:
        """For each leg."""
        return ~self._solve(attitude)[1]

    def way_home(self, start: Attitude, hurries: bool) -> list[Move]:
        """It is never refused. In a hurry the feet land about as fast as in a step."""
        moves = self._moves((start, self._landed(start, start.lifted), self.home), 0.0)
        if hurries and start.lifted.any():
            moves[0] = replace(moves[0], ticks=ceil(moves[0].ticks / _HASTE))
        return moves

    def _landed(self, start: Attitude, legs: Flags) -> Attitude:
        feet = np.where(legs[:, None], self.home.feet, start.feet)
        return replace(start, feet=feet, lifted=start.lifted & ~legs)

    def _sways(self, before: Attitude, after: Attitude) -> list[Floats]:
        """Those with which the standing feet carry the robot, the easiest on their servos first.

        The body stays where it is if it can, and never sways to reach further.
        """
        if not after.lifted.any():
            return [self.home.sway]
        corners = support_polygon(after.feet[self._firm & ~after.lifted])

        def margin(sway: Floats) -> float:
            centres = (self._centre(replace(at, sway=sway)) for at in (before, after))
            return min(_AMPLE, *(inside_by(corners, at) / self._stroke for at in centres))

        if margin(before.sway) >= _MARGIN:
            return [before.sway]
        scored = [(margin(sway), sway) for sway in self._stroke * _SWAYS]
        return [sway for got, sway in sorted(scored, key=lambda pair: -pair[0]) if got >= _MARGIN]

    def _centre(self, attitude: Attitude) -> complex:
        """Where the weight falls."""
        centre = mass_centre(self._stepper.robot, _places(attitude.in_base(attitude.feet)))
        x, y, _ = attitude.from_base(np.array((centre.real, centre.imag, 0.0))).tolist()
        return complex(x, y) + self._off_centre

    def _clearance(self, foot: Floats) -> float:
        x, y, z = foot.tolist()
        return float(z - self.ground.at(complex(x, y)))

    def _moves(self, stops: Sequence[Attitude], last_seconds: float) -> list[Move]:
        moves = [self._timed(self._shaped(start, end)) for start, end in pairwise(stops)]
        moves[-1] = replace(moves[-1], ticks=max(moves[-1].ticks, round(last_seconds / TICK)))
        return [move for move in moves if move.ticks]

    def _shaped(self, start: Attitude, end: Attitude) -> Move:
        """Feet clear the ground, and go round outside where a straight way is too near the hip."""
        stepper, tops = self._stepper, np.maximum(start.feet[:, 2], end.feet[:, 2])
        for leg, (here, there) in enumerate(zip(start.feet, end.feet, strict=True)):
            scrapes = min(map(self._clearance, (here, there))) < _LOW * self._stroke
            if scrapes or not (start.lifted[leg] and end.lifted[leg]):
                lift = min(stepper.stance.lift, float(np.hypot(*(there - here)[:2])))
                tops[leg] = max(tops[leg], min(here[2], there[2]) + lift)
        move, moving = Move(start, end, tops, np.zeros((6, 3))), (start.feet != end.feet).any(1)
        outwards = np.array([(way.real, way.imag, 0.0) for way in stepper.workspace.headings])
        for _ in range(_BULGES * moving.any()):
            cramped = np.any([self._solve(moment)[1] for moment in move.samples()], axis=0) & moving
            if not cramped.any():
                break
            move = replace(
                move, bulges=move.bulges + _BULGE * self._stroke * outwards * cramped[:, None]
            )
        return move

    def _timed(self, move: Move) -> Move:
        stepper, start, end, samples = self._stepper, move.start, move.end, move.samples()
        feet = np.array([moment.in_base(moment.feet) for moment in samples])
        ways = np.linalg.norm(np.diff(feet, axis=0), axis=2).sum(axis=0)
        seconds = (ways / np.where(samples[0].lifted, _FOOT_SPEED, _BODY_SPEED)).max()
        seconds /= stepper.tuning.lift_speed
        if seconds:
            turns = abs(np.diff([self._solve(moment)[0] for moment in samples], axis=0)).max(axis=0)
            speeds = [_JOINT_SPEED * servo.no_load_speed for servo in stepper.robot.actuators]
            seconds = max(seconds, _SAMPLES * (turns / speeds).max())
        changes_feet = int((start.lifted != end.lifted).any())
        return replace(move, ticks=max(ceil(seconds / TICK - 1e-6), changes_feet))

    def _solve(self, moment: Attitude) -> tuple[Floats, Flags]:
        joints, clamped = self._stepper.body.inverse(moment.in_base(moment.feet))
        return joints, clamped & self._walkers

    def _fault(self, moments: Sequence[Attitude], strict: Flags) -> Outcome:
        """Of the first that the legs cannot take; `PENDING` if they can take all.

        Legs that are not `strict` may be a little short: they stand so, or are only passing.
        """
        for moment in moments:
            joints, clamped = self._solve(moment)
            if clamped.any():
                misses = self._stepper.body.forward(joints) - moment.in_base(moment.feet)
                far = np.linalg.norm(misses, axis=1) > _A_LITTLE * self._stroke
                if (clamped & (strict | far)).any():
                    return Outcome.OUT_OF_REACH
            if (self._collisions.colliding(joints) & self._walkers).any():
                return Outcome.COLLISION
        return Outcome.PENDING


def _places(feet: Floats) -> list[complex]:
    return [complex(x, y) for x, y, _ in feet.tolist()]
