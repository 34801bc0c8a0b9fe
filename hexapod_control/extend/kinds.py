"""The two kinds of outside gait. Neither sees the stepping core, so neither can get round it."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from math import remainder
from numbers import Real
from typing import ClassVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from hexapod_control.errors import OptionError
from hexapod_control.robot.model import LEG_NAMES, Robot

Observation = NDArray[np.float32]

_RING = ("lf", "lm", "lr", "rr", "rm", "rf")
_DUTIES = 0.5, 0.95
_ROUNDING = 0.011  # of a cycle, so that 0.33 and 0.67 pass for thirds


class Pattern:
    """A gait that is only a timetable. The strides, the swings and the stopping are done for it."""

    duty: ClassVar[float]
    """The share of a cycle for which each foot stands."""
    touchdowns: ClassVar[Mapping[str, float]]
    """For each leg's name, the share of the cycle at which its foot lands."""


class Policy(ABC):
    """A gait that answers each tick's observation with an action, for as long as it is driven.

    It is made once, without arguments. The attributes are the options of `Hexapod-v0`.
    """

    actions: str = "feet"
    """`feet`: x, y and z for each leg, in `base_link`. `joints`: an offset from the stance each."""
    gait: str | None = "tripod"
    """The timed gait to whose feet the actions are added; with None, to the stance's."""
    scale: float | None = None
    """Metres or radians for an action of 1. None is a quarter of `gait.stroke`, or 0.5 rad."""

    def reset(self, robot: Robot) -> None:  # noqa: B027 (most policies have nothing to forget)
        """Is called before the first action of each walk."""

    @abstractmethod
    def act(self, observation: Observation) -> ArrayLike:
        """Numbers from -1 to 1; any beyond are clipped."""


def gait_under(policy: Policy) -> str | None:
    """The gait that steps for a policy, if one does."""
    return policy.gait if policy.actions == "feet" else None


def check_pattern(pattern: Pattern) -> None:
    """Raise `OptionError` unless a robot can keep this timetable."""
    duty, landings = getattr(pattern, "duty", None), getattr(pattern, "touchdowns", None)
    if not _is_within(duty, *_DUTIES):
        raise OptionError(f"its duty is {duty!r}; give a number from {_DUTIES[0]} to {_DUTIES[1]}")
    named = isinstance(landings, Mapping) and set(landings) == set(LEG_NAMES)
    if not (named and all(_is_within(phase, 0, 1) for phase in pattern.touchdowns.values())):
        raise OptionError(
            f"its touchdowns must be a dict with a number from 0 to 1 for {', '.join(LEG_NAMES)}"
        )
    for leg, neighbour in zip(_RING, (*_RING[1:], _RING[0]), strict=True):
        apart = abs(remainder(pattern.touchdowns[leg] - pattern.touchdowns[neighbour], 1.0))
        if apart < 1 - pattern.duty - _ROUNDING:
            raise OptionError(
                f"the neighbours {leg} and {neighbour} would be in the air together; put their"
                f" touchdowns {1 - pattern.duty:.2f} apart, or raise the duty"
            )


def check_policy(policy: Policy) -> None:
    """Raise `OptionError` unless its actions have a meaning."""
    if policy.actions not in ("feet", "joints"):
        raise OptionError(f"unknown actions {policy.actions!r}; choose feet or joints")
    if not (policy.scale is None or _is_within(policy.scale, 1e-4, np.pi)):
        raise OptionError(f"scale {policy.scale!r} is out of range; give 0.0001 to 3.14, or None")


def _is_within(value: object, low: float, high: float) -> bool:
    return isinstance(value, Real) and low <= float(value) <= high
