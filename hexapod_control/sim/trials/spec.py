"""What a trial is asked to do."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from math import isfinite
from numbers import Integral

from hexapod_control.control.settings import Settings
from hexapod_control.errors import OptionError
from hexapod_control.robot.model import Robot
from hexapod_control.signals import Command
from hexapod_control.sim.physics.wear import DEFAULT_WEAR, Wear
from hexapod_control.sim.terrain import Terrain
from hexapod_control.sim.trials.referee import (
    HALTED_TIME,
)

CUSTOM = "custom"
"""The name of a terrain that was given as an object."""
_KINDS = (
    ("robot", Robot, "give what load_robot returns"),
    ("settings", Settings, 'give one such as Settings(gait="wave")'),
    ("terrain", (str, Terrain), "give a text, as for --terrain, or a Terrain"),
    ("seed", Integral, "give a whole number from 0 up"),
    ("wear", (str, Wear), 'give a name such as "typical"'),
)


@dataclass(frozen=True)
class TrialSpec:
    """The options of `hexapod trial`. The same spec always gives the same result."""

    robot: Robot
    settings: Settings = field(default_factory=Settings)
    terrain: str | Terrain = "flat"
    sensors: str | Collection[str] | None = None  # as for --sensors; None is all that it has
    speed: float | None = None  # m/s forward; None is what suits the terrain, mostly 0.1
    sideways: float = 0.0  # m/s to the left
    turn: float = 0.0  # rad/s counter-clockwise
    duration: float | None = None  # s from setting off; None is what the terrain needs
    seed: int = 0
    payload: float = 0.0
    friction_scale: float = 1.0
    stiffness_scale: float = 1.0
    armature_scale: float = 1.0
    extra_delay_ticks: int = 0
    wear: str | Wear = DEFAULT_WEAR
    halt_time: float = HALTED_TIME  # s for which a gait that has halted is still pushed and watched
    comes_to_rest: bool = True  # whether a robot that has done its course is watched as it stops
    commands: Sequence[Command] | None = None  # one a tick from setting off, in place of `speed`

    def __post_init__(self) -> None:
        for name, kind, cure in _KINDS:
            if not isinstance(getattr(self, name), kind):
                raise OptionError(f"{name} is a {type(getattr(self, name)).__name__}; {cure}")
        for name in ("speed", "sideways", "turn"):
            if not isfinite(getattr(self, name) or 0.0):
                raise OptionError(f"{name} {getattr(self, name)} is not finite; give a number")
        if self.duration is not None and not 0 < self.duration <= 3600:
            raise OptionError(f"duration {self.duration} is out of range; give up to 3600 seconds")
        if not 0 <= self.extra_delay_ticks <= 30:
            raise OptionError(f"delay {self.extra_delay_ticks} is out of range; give 0 to 30 ticks")
        if self.commands is not None and (self.speed is not None or self.sideways or self.turn):
            raise OptionError("recorded commands steer the trial; give no speed, sideways or turn")

    @property
    def terrain_name(self) -> str:
        """For people to read."""
        return self.terrain if isinstance(self.terrain, str) else CUSTOM
