"""The values that a search may change, and how far. Geometry, limits and safety are not among them.

Nor are the thresholds of touch, the overreach and the deepest step: they keep a robot from walking
off a table, and a search that never met one would trade them for speed.
"""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, fields
from math import exp, log
from typing import Any

import numpy as np

from hexapod_control.control.loading import check_geometry
from hexapod_control.control.settings import Settings, has_imu
from hexapod_control.errors import RobotFileError
from hexapod_control.robot.fields import quantity_of
from hexapod_control.robot.loading import with_overrides
from hexapod_control.robot.model import Robot
from hexapod_control.signals import FEELING_GAITS, Floats
from hexapod_control.smoothing import clip

Values = Mapping[str, float]
"""By dotted key of the robot file. No values at all are the robot's own."""

# The factor by which a value may grow or shrink. Legs soon run out of reach; gains matter less.
_STANCE, _SIZE, _GAIN = 1.15, 1.5, 2.5
_DIGITS = 3
_SHARES = 1.0, 0.8, 0.6, 0.4, 0.2  # of the way to a value that may be out of reach

_TIMED = ("stroke", "max_speed", "lift_speed", "acceleration")
_FEELING = ("stroke", "max_speed", "lift_speed", "probe_speed", "feel.clearance")
_ADAPTIVE = {
    **dict.fromkeys(("rough_stroke", "step_higher"), _SIZE),
    **dict.fromkeys(("travel_speed", "servo_speed", "come_down", "handed_over"), _SIZE),
    **dict.fromkeys(("set_off", "overlap", "stilts", "unevenness", "height_gain"), _GAIN),
}
_POSTURE = {
    "off": (),
    "level": ("level_gain", "tilt_integral", "swing_relax"),
    "vmc": (
        "height_stiffness",
        "height_damping",
        "tilt_stiffness",
        "tilt_damping",
        "force_kp",
        "force_ki",
        "swing_relax",
    ),
}


@dataclass(frozen=True)
class Knob:
    """One value: the robot's own, and the ends of the search."""

    own: float
    low: float
    high: float

    def place(self, values: Floats) -> Floats:
        """Where values lie: 0 at the robot's own, and ±1 at the further end."""
        return np.log(values / self.own) / self._span

    def value_at(self, place: float) -> float:
        """The reverse of `place`, kept within the ends."""
        return clip(self.own * exp(clip(place, -1.0, 1.0) * self._span), self.low, self.high)

    @property
    def _span(self) -> float:
        return log(max(self.high / self.own, self.own / self.low))


def search_space(robot: Robot, settings: Settings, sensors: Collection[str]) -> dict[str, Knob]:
    """The values that bear on this gait, posture and stance. One that is zero stays off."""
    knobs = {key: _knob(robot, key, factor) for key, factor in _factors(settings, sensors).items()}
    return {key: knob for key, knob in knobs.items() if 0 < knob.low < knob.high}


def rounded(values: Values) -> dict[str, float]:
    """As a file will have them, so that what is tried is what is written."""
    return {key: float(f"{value:.{_DIGITS}g}") for key, value in values.items()}


def with_values(robot: Robot, values: Values) -> Robot:
    """Raises `RobotFileError` if a robot file with these values would be refused."""
    return with_overrides(robot, values, check_geometry) if values else robot


def can_take(robot: Robot, values: Values) -> bool:
    """Whether a robot file with these values, once rounded, would be accepted."""
    try:
        with_values(robot, rounded(values))
    except RobotFileError:
        return False
    return True


def within_reach(robot: Robot, space: Mapping[str, Knob], values: Values) -> Values:
    """Each value in turn goes from the robot's own as near to the one asked for as the legs can."""
    if can_take(robot, values):
        return values
    kept = {key: knob.own for key, knob in space.items()}
    for key, knob in space.items():
        place = float(knob.place(np.array(values[key])))
        tries = (kept | {key: knob.value_at(share * place)} for share in _SHARES)
        kept = next((tried for tried in tries if can_take(robot, tried)), kept)
    return kept


def _factors(settings: Settings, sensors: Collection[str]) -> dict[str, float]:
    feeling, stance = settings.gait in FEELING_GAITS, f"stances.{settings.stance}"
    factors = {f"{stance}.reach": _STANCE, f"{stance}.depth": _STANCE}
    factors |= {f"gait.{name}": _SIZE for name in (_FEELING if feeling else _TIMED)}
    if not feeling:
        factors[f"{stance}.lift"] = _SIZE
    if settings.gait == "adaptive":
        factors |= {f"gait.feel.{name}": factor for name, factor in _ADAPTIVE.items()}
    posture = settings.posture
    if posture == "auto":
        posture = "off" if not has_imu(sensors) else "vmc" if "force" in sensors else "level"
    gains = list(_POSTURE[posture])
    if feeling and posture != "vmc":
        gains.append("load_sharing")
    if settings.gait == "adaptive" and posture == "off":
        gains.append("follow_gain")
    return factors | {f"posture.{name}": _GAIN for name in gains}


def _knob(robot: Robot, key: str, factor: float) -> Knob:
    *path, name = key.split(".")
    section: Any = robot
    for step in path:
        section = section[step] if isinstance(section, dict) else getattr(section, step)
    own = getattr(section, name)
    allowed = quantity_of({field.name: field for field in fields(section)}[name])
    assert allowed is not None
    return Knob(own, max(own / factor, allowed.low), min(own * factor, allowed.high))
