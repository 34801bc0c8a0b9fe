"""One foot's target, and what any swing of it must be."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass
from math import inf

from hexapod_control.gaits.stepping.twist import Twist
from hexapod_control.robot.model import TICK
from hexapod_control.signals import State

_LEADING = 0.5  # cosine between a foot's bearing from the body and the way that it goes
_OVERRUN = 0.6  # of the stroke behind its home, at which a foot has used it up


@dataclass(eq=False)
class Foot:
    """One foot's target in `base_link`. Metres; horizontal points are x + iy."""

    leg: int
    home: complex
    rest_z: float
    xy: complex
    z: float
    swing: "Swing | None" = None
    bearing: float = 1.0
    lifted_at: int = -1  # the tick of its last lift-off
    offset: float = 0.0  # how much higher the posture stage has put it
    parked: bool = False  # it has found no ground, and waits in the air for its next step
    vain_tries: int = 0  # since its last plain step, it went back so often and found nothing
    out: bool = False  # the robot does without its leg

    @property
    def stands(self) -> bool:
        """Whether it is on a foothold, or seeking the one that it lost."""
        return not (self.parked or self.out or (self.swing and self.swing.has_left))

    @property
    def true_z(self) -> float:
        """The height that the leg is really asked for, which decides its reach."""
        return self.z + self.offset

    @property
    def ground_z(self) -> float:
        """The height of its latest foothold."""
        return self.swing.origin_z if self.swing else self.true_z

    def leads(self, command: Twist) -> bool:
        """Whether it is one of those in front, which meet what is in the way."""
        way = command.at(self.home)
        return (way * self.home.conjugate()).real > _LEADING * abs(way * self.home)


class Swing(ABC):
    """One foot's way from a foothold to the next."""

    airborne = False
    bears_load = False
    has_left = True
    may_hook = False
    """Whether the foot is still so low that the body must not drag it along."""
    detour = 0j
    """Metres from `xy` at which the foot is for now."""
    headroom = legroom = 0.0
    """Metres that the foot must be able to rise, and to sink, from wherever it is."""
    servo_speed = inf
    """The share of their no-load speed to which the leg's servos are kept."""
    kept_up = 1.0
    """The share of its last move that this let the foot make."""

    def __init__(self, foot: Foot) -> None:
        self.foot = foot
        self.origin = self.xy = self.goal = foot.xy
        self.origin_z = foot.z

    def carry(self, velocity: Twist) -> None:
        """Keep the swing's points fixed to the ground while the body moves for a tick."""
        self.origin, self.xy, self.goal = (
            velocity.carry(point, TICK) for point in (self.origin, self.xy, self.goal)
        )

    def shift(self, rise: float) -> None:
        """Follow the ground as it rises by so many metres towards the body."""
        self.origin_z += rise

    @abstractmethod
    def put_down(self) -> None:
        """Give up the rest of the way."""

    @abstractmethod
    def step(self, velocity: Twist, state: State) -> bool:
        """Move `self.xy` and the foot's z for one tick, and say whether the swing is over."""


def stroke_left(feet: Iterable[Foot], command: Twist, stroke: float) -> float:
    """Seconds for which the body can go on before one of these feet has used up its stroke."""
    left = inf
    for foot in feet:
        if way := command.at(foot.home):
            behind = ((foot.home - foot.xy) * way.conjugate()).real / abs(way)
            left = min(left, (_OVERRUN * stroke - behind) / abs(way))
    return max(left, 0.0)
