"""Noticing that the robot has tipped over, or that its feet have lost the weight, and to what.

A hand takes the weight from all feet at once, and leaves the body as level as it was. At an edge
the feet go one by one, and the body tips. A robot that lowers itself on to a stone has drawn its
feet up, or was walking low.
"""

from math import cos, radians

from hexapod_control.robot.model import TICK
from hexapod_control.signals import Hazard, Mode
from hexapod_control.smoothing import lag_gain

_TIPPED_TICKS = 2
_UNLOADED_TICKS = 6  # longer than any bounce or stumble on rough ground
_SOFT = 4  # times as long; nearly straight legs on soft servos seem to bear nothing for a while
_BUSY = 2  # likewise: so do servos in a fast turn, if a slow computer writes their goals late
_LOADED_TICKS = 10
_LOADED, _UNLOADED = 0.6, 0.2  # of the weight; far apart, as servos feel it only roughly
_SOUND, _SOUND_GAIN = 0.75, lag_gain(0.2)  # of the weight on the feet, and its smoothing
_AT_ONCE = 0.8  # s for which the feet may bear only a part of it
_AS_LEVEL = radians(8)
_DRAWN_UP = 0.001  # m
_LOW = 0.7  # of the usual height


class HazardWatch:
    """A robot on a stand has never had its weight on its feet, so it may wave its legs."""

    def __init__(self, max_tilt: float, usual_height: float) -> None:
        self._least_upright, self._low = cos(max_tilt), _LOW * usual_height
        self._tipped = self._loaded = self._unloaded = 0
        self._borne = self._faltered = self._goals = self._sound_goals = 0.0
        self._sound_tilt, self._drawn_up, self._was_low = 0j, False, False

    def step(
        self,
        mode: Mode,
        tilt: complex,
        carried: float | None,
        borne: float,
        goals: float,
        height: float,
        soft: bool,
        by_servos: bool = False,
    ) -> Hazard:
        """`tilt` is roll + i pitch, and `goals` the mean height of the feet's goals in metres.

        The body is `height` metres above the feet that touch.
        The share of the weight on the feet is `borne` by the best sense, and at most `carried`,
        which is None if nothing can tell. It is `by_servos` if only they do, and then maybe `soft`.
        """
        up, upright = mode.is_up, cos(tilt.real) * cos(tilt.imag)
        self._tipped = self._tipped + 1 if upright < self._least_upright else 0
        self._loaded = self._loaded + (carried is not None and carried > _LOADED) if up else 0
        self._unloaded = self._unloaded + 1 if carried is not None and carried < _UNLOADED else 0
        self._follow_the_weight(tilt, borne, goals)
        self._was_low = height < self._low if borne > _LOADED else self._was_low
        # Under way a single sample may be a jolt. At rest the first must do, to refuse `stand`.
        if self._tipped >= (_TIPPED_TICKS if up else 1):
            return Hazard.TIPPED_OVER
        patience = _SOFT if soft else _BUSY if by_servos and mode is Mode.WALKING else 1
        if self._loaded < _LOADED_TICKS or self._unloaded < patience * _UNLOADED_TICKS:
            return Hazard.NONE
        if (standing := mode is Mode.STANDING) and self._drawn_up:
            self._loaded = 0  # it rests on its belly, as on a stand
            return Hazard.NONE
        level = abs(tilt - self._sound_tilt) < _AS_LEVEL
        by_hand = level and (standing or (self._faltered < _AT_ONCE and not self._was_low))
        return Hazard.PICKED_UP if by_hand else Hazard.STRANDED

    def _follow_the_weight(self, tilt: complex, borne: float, goals: float) -> None:
        self._borne += _SOUND_GAIN * (borne - self._borne)
        self._goals += _SOUND_GAIN * (goals - self._goals)
        if min(borne, self._borne) > _SOUND:
            self._sound_tilt += _SOUND_GAIN * (tilt - self._sound_tilt)
            self._sound_goals, self._faltered = self._goals, max(self._faltered - TICK, 0.0)
        elif self._borne > _UNLOADED:
            self._faltered = min(self._faltered + TICK, 2 * _AT_ONCE)
        if self._borne > _LOADED or borne > _UNLOADED:
            self._drawn_up = goals - self._sound_goals > _DRAWN_UP
