"""Noticing a servo that answers but does not follow, because its gears are stripped or jammed.

A hooked foot stalls a servo too, so it is backed off and tried before it is blamed. A wedged foot
lets it move neither way, but holds the leg's other joints as well.
"""

from math import radians

import numpy as np

from hexapod_control.estimation.judge.backing_off import BackingOff, Finding
from hexapod_control.robot.model import TICK, Robot
from hexapod_control.signals import Flags, Floats

_COMING = 0.15  # of its no-load speed; a servo that is merely outrun comes faster
_COLLAPSING = 0.2  # of that speed, away from its goal: no load drives a sound servo back so fast
# A load holds a sound servo just beyond the error at which its drive is full, and the gait soon
# frees it. A stripped joint is carried much further. So the further, the sooner it is given up.
_JUST_BEYOND, _FAR_BEYOND = radians(2), radians(25)
_LONGEST, _WHEN_FAR, _SHORTEST = 3.0, 1.0, 0.25  # s
_WELL_ON_THE_WAY = 0.25
_LATELY = 1.5  # s: about a step, in which each joint of a wedged leg is asked to move
_FORGIVEN_MOVING, _FORGIVEN_AT_REST = 3.0, 30.0  # s after which all doubt is gone


class FollowingWatch:
    """Adds up the time for which each servo drives flat out and gets nowhere."""

    def __init__(self, robot: Robot) -> None:
        servos = robot.actuators
        self._full_errors = {
            False: np.array([servo.loop.full_error for servo in servos]),
            True: np.array([servo.soft_loop.full_error for servo in servos]),
        }
        self._least_step = _COMING * TICK * np.array([servo.no_load_speed for servo in servos])
        self.start_from(np.zeros(len(servos)))

    @property
    def in_doubt(self) -> Flags:
        """Those that are well on the way to being given up."""
        return self._doubts > _WELL_ON_THE_WAY

    def start_from(self, pose: Floats) -> None:
        """Forget the past."""
        self._positions, self._doubts = pose, np.zeros(len(pose))
        self._tests: dict[int, BackingOff] = {}
        self._rates, self._free_for = np.zeros(len(pose)), np.full(len(pose), np.inf)

    def relieve(self, wanted: Floats) -> Floats:
        """The goals to send: those that are wanted, but for joints that are tried or blocked."""
        goals = wanted.copy()
        for joint, test in list(self._tests.items()):
            goals[joint] = test.goal(float(wanted[joint]))
            if test.finding is Finding.BLOCKED and goals[joint] == wanted[joint]:
                del self._tests[joint]
        return goals

    def take(self, goals: Floats, positions: Floats, fresh: Flags, soft: bool) -> Flags:
        """Take one tick's joints, and return those that do not follow."""
        errors, steps, self._positions = goals - positions, positions - self._positions, positions
        beyond = abs(errors) - self._full_errors[soft]
        rates = ((beyond / _FAR_BEYOND) ** 2 / _WHEN_FAR).clip(1 / _LONGEST, 1 / _SHORTEST)
        rates[beyond < _JUST_BEYOND] = -1 / _FORGIVEN_AT_REST
        rates[steps * np.sign(errors) > self._least_step] = -1 / _FORGIVEN_MOVING
        self._free_for = np.where(fresh & (rates > 0.0), 0.0, self._free_for + TICK)
        self._free_for[list(self._tests)] = 0.0
        for joint, test in list(self._tests.items()):
            was_running = test.is_running
            if fresh[joint]:
                test.take(float(goals[joint]), float(positions[joint]), float(steps[joint]))
            if was_running and test.finding is Finding.UNMOVED and self._is_wedged(joint):
                test.finding = Finding.BLOCKED
            if test.finding is Finding.BLOCKED:  # it is tried again for as long as it is held
                rates[joint] = max(rates[joint], 1 / _LONGEST)
                self._doubts[joint] *= not was_running
            elif was_running:
                rates[joint] = self._rates[joint]
            elif not self._doubts[joint]:
                del self._tests[joint]
        self._doubts = np.maximum(self._doubts + TICK * fresh * rates, 0.0)
        self._rates = rates
        self._begin_tests(np.sign(errors), steps, soft)
        lost: Flags = self._doubts > 1.0
        lost[[joint for joint, test in self._tests.items() if test.is_running]] = False
        return lost

    def _is_wedged(self, joint: int) -> bool:
        stalled = (self._free_for < _LATELY).reshape(6, -1)
        leg, place = divmod(joint, stalled.shape[1])
        return bool(np.delete(stalled[leg], place).any())

    def _begin_tests(self, sides: Floats, steps: Floats, soft: bool) -> None:
        for joint in np.flatnonzero(self.in_doubt).tolist():
            old, side, telling = self._tests.get(joint), sides[joint], self._least_step[joint]
            collapses = -side * steps[joint] > _COLLAPSING / _COMING * telling
            if side and not collapses and (old is None or old.finding is Finding.BLOCKED):
                full_error = self._full_errors[soft][joint]
                self._tests[joint] = BackingOff(side, self._positions[joint], full_error, telling)
                self._tests[joint].answered_before = old is not None
