"""Taking feet off the ground on request, holding them there, and putting them back."""

from collections import deque
from dataclasses import replace
from math import radians

import numpy as np

from hexapod_control.gaits.stepping.stepper import Stepper
from hexapod_control.gaits.tasks.choreography import Choreographer, Move
from hexapod_control.gaits.tasks.fingertips import Fingertips
from hexapod_control.kinematics.poses import seen_from
from hexapod_control.signals import Aim, Flags, Floats, Frame, Outcome, PostureMode, State, Task
from hexapod_control.smoothing import approach, smoothstep
from hexapod_control.tasks.sequences import pose_limits

_HANDOVER = 0.34  # of a foot's load in each tick
_SETTLING, _TRIMMING = 5, 10  # ticks for the servos to catch up, and then to make up for their sag
_TRIM_GAIN = 0.25
_TOUCHING, _MISSED = 0.05, 0.15  # of the stroke from its place: a foot is there, or is not
_LEAVING = 9  # ticks in which a leg that gives up its load seems to be held back
_TIPPING = radians(5)  # beyond the tilt that was asked for


class Placing:
    """From the first foot that leaves until the last is back, this has the feet and the pose."""

    def __init__(self, stepper: Stepper, state: State, pose: Floats) -> None:
        self._stepper, self._limits = stepper, pose_limits(stepper.robot.posture)
        self._planner = Choreographer(stepper, state, pose.clip(-self._limits, self._limits))
        self._now = self._goal = self._planner.home
        self._stood = [(foot.xy, foot.z, foot.parked) for foot in stepper.feet]
        self._level = state.body.tilt - self._now.pose[3:5]
        self._moves: deque[Move] = deque()
        self._tick, self._lifted_for = 0, np.zeros(6, int)
        self._trimmed = np.zeros(6, bool)
        self._fingertips = Fingertips(stepper.tuning.stroke)
        self.outcome, self.is_leaving = Outcome.DONE, False

    @property
    def pose(self) -> Floats:
        """The body's, in place of the operator's."""
        return self._now.pose

    @property
    def is_moving(self) -> bool:
        """False while it holds the feet still."""
        return bool(self._moves)

    @property
    def is_home(self) -> bool:
        """Whether the robot stands as it did before, with nothing left to do."""
        now, home = self._now, self._planner.home
        at_rest = not (self._moves or now.lifted.any() or now.sway.any())
        return at_rest and bool((now.pose == home.pose).all())

    def begin(self, aim: Aim, state: State) -> None:
        """Go on from wherever the feet are. After a refusal they stay there."""
        base = self._now if aim.task is Task.PLACE else self._planner.home
        feet = np.where(aim.moved[:, None], self._places(aim, state), base.feet)
        pose = (base.pose + aim.body).clip(-self._limits, self._limits)
        goal = replace(base, feet=feet, lifted=base.lifted | aim.moved, pose=pose)
        moves = self._planner.plan(self._now, goal, aim.seconds)
        if isinstance(moves, Outcome):
            self._start([], moves)
        else:
            self._start(moves, Outcome.PENDING)
            self._goal, self._trimmed = goal, aim.moved & (aim.task is Task.PLACE)

    def leave(self, why: Outcome, hurries: bool = True) -> None:
        """Put the feet back."""
        if not self.is_leaving:
            self._start(self._planner.way_home(self._now, hurries), why)
            self.is_leaving = True

    def step(self, state: State) -> None:
        """Move the feet for a tick."""
        tipped = np.hypot(*(state.body.tilt - self._now.pose[3:5] - self._level))
        if tipped > _TIPPING and state.body.best_posture != PostureMode.OFF:
            self.leave(Outcome.TIPPING)
        self._tick += 1
        if self._moves:
            self._advance(state)
        elif self.outcome is Outcome.PENDING:
            self._trim(state)
        now = self._now
        self._lifted_for = (self._lifted_for + 1) * now.lifted
        moves = (now.feet - self._planner.home.feet - now.sway).tolist()
        for foot, (x, y, z) in zip(self._stepper.feet, moves, strict=True):
            if not foot.out:
                xy, height, parked = self._stood[foot.leg]
                foot.xy, foot.z = xy + complex(x, y), height + z
                foot.parked = parked or bool(now.lifted[foot.leg])
                foot.bearing = approach(foot.bearing, float(foot.stands), _HANDOVER)

    def _start(self, moves: list[Move], outcome: Outcome) -> None:
        self._moves, self._tick, self.outcome = deque(moves), 0, outcome
        self._trimmed, self.is_leaving = np.zeros(6, bool), False

    def _places(self, aim: Aim, state: State) -> Floats:
        """The aim's points in the choreographer's frame."""
        if aim.frame is Frame.FOOTHOLD:
            return self._planner.home.feet + aim.feet
        if aim.frame is Frame.BASE_FOOTPRINT:
            ground = self._planner.ground
            return aim.feet + [(0, 0, ground.at(complex(x, y))) for x, y, _ in aim.feet.tolist()]
        body = state.odometry.pose if aim.frame is Frame.ODOM else np.zeros(6)
        return self._now.from_base(seen_from(body, aim.feet))

    def _advance(self, state: State) -> None:
        move, before = self._moves[0], self._now
        self._now = now = move.at(smoothstep(self._tick / move.ticks))
        met = self._fingertips.step(state, now.in_base(now.feet) - now.in_base(before.feet))
        met &= move.end.lifted & (self._lifted_for > _LEAVING)
        if met.any() and not self.is_leaving:
            self._stop_at(met, state)
        elif self._tick == move.ticks:
            self._moves.popleft()
            self._tick = 0

    def _trim(self, state: State) -> None:
        now, legs = self._now, self._trimmed[:, None]
        misses = (self._goal.feet - now.from_base(state.body.feet)) * legs
        if (met := self._fingertips.step(state, misses) & self._trimmed).any():
            self._stop_at(met, state)
        elif self._tick > _SETTLING + _TRIMMING or not legs.any():
            self.outcome = Outcome.DONE if self._miss(state) < _MISSED else Outcome.FOOT_BLOCKED
        elif self._tick > _SETTLING:
            trimmed = replace(now, feet=now.feet + _TRIM_GAIN * misses)
            self._now = trimmed if self._planner.within_reach(trimmed)[self._trimmed].all() else now

    def _stop_at(self, met: Flags, state: State) -> None:
        """A foot that has met something is aimed where it is, so that its servos rest."""
        now, is_there = self._now, self._trimmed.any() and self._miss(state) < _TOUCHING
        self._now = replace(
            now, feet=np.where(met[:, None], now.from_base(state.body.feet), now.feet)
        )
        self._start([], Outcome.DONE if is_there else Outcome.FOOT_BLOCKED)

    def _miss(self, state: State) -> float:
        """Of the foot that is furthest from its place, as a share of the stroke."""
        misses = (self._goal.feet - self._now.from_base(state.body.feet))[self._trimmed]
        return float(np.linalg.norm(misses, axis=1).max(initial=0.0)) / self._stepper.tuning.stroke
