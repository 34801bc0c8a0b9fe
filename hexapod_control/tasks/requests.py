"""What can be asked of the robot, and what it answers."""

from dataclasses import dataclass
from enum import Enum
from typing import ClassVar

from hexapod_control.errors import OptionError
from hexapod_control.robot.document import shown
from hexapod_control.robot.model import LEG_NAMES
from hexapod_control.signals import Outcome
from hexapod_control.status import Level, Reason, Status


@dataclass(frozen=True)
class WalkTo:
    """Metres and radians. Without a `yaw` the robot keeps its heading."""

    name: ClassVar[str] = "walk_to"
    x: float
    y: float
    yaw: float | None = None
    frame: str = "odom"


@dataclass(frozen=True)
class MoveFoot:
    """The place, in metres, is fixed to the ground as the frame lies when this is asked."""

    name: ClassVar[str] = "move_foot"
    leg: str
    point: tuple[float, float, float]
    frame: str = "base_footprint"


@dataclass(frozen=True)
class Play:
    """`text` is a sequence's name, or a YAML document that holds one sequence."""

    name: ClassVar[str] = "play"
    text: str


Request = WalkTo | MoveFoot | Play


def leg_number(name: str) -> int:
    """A leg's place in `LEG_NAMES`. Raises `OptionError`."""
    if name not in LEG_NAMES:
        raise OptionError(f"{shown(str(name))} is no leg; choose from {', '.join(LEG_NAMES)}")
    return LEG_NAMES.index(name)


class Stage(Enum):
    """How far a task has got. The topic `task` carries these words."""

    UNDER_WAY = "under_way"
    DONE = "done"
    REFUSED = "refused"
    BLOCKED = "blocked"
    NO_GROUND = "no_ground"
    STOPPED = "stopped"
    TIMED_OUT = "timed_out"


@dataclass(frozen=True)
class Report:
    """The robot's word on the newest request. `number` counts the requests."""

    number: int = 0
    name: str = ""
    stage: Stage = Stage.DONE
    message: str = "none yet"

    @property
    def status(self) -> Status:
        """As a row of `diagnostics`."""
        is_fine = self.stage in (Stage.UNDER_WAY, Stage.DONE, Stage.STOPPED)
        values = {"number": str(self.number), "request": self.name, "state": self.stage.value}
        return Status("task", Level.OK if is_fine else Level.WARN, self.message, values)


_ANOTHER_WAY, _ANOTHER_PLACE = "choose another way", "choose another place"
ENDINGS: dict[Outcome, tuple[Stage, Reason]] = {
    Outcome.DONE: (Stage.DONE, Reason("done")),
    Outcome.NO_GROUND: (Stage.NO_GROUND, Reason("there is no ground ahead", _ANOTHER_WAY)),
    Outcome.OBSTRUCTED: (
        Stage.BLOCKED,
        Reason("an obstacle is too high to step over", _ANOTHER_WAY),
    ),
    Outcome.BLOCKED: (
        Stage.BLOCKED,
        Reason("it pushed at something and got nowhere", _ANOTHER_WAY),
    ),
    Outcome.STALLED: (
        Stage.TIMED_OUT,
        Reason("it walks and comes no nearer", "choose another gait or way"),
    ),
    Outcome.FOOT_BLOCKED: (Stage.BLOCKED, Reason("the foot has met something, and stays there")),
    Outcome.OUT_OF_REACH: (Stage.REFUSED, Reason("that is out of a leg's reach", _ANOTHER_PLACE)),
    Outcome.COLLISION: (
        Stage.REFUSED,
        Reason("a leg would hit another leg or the body", _ANOTHER_PLACE),
    ),
    Outcome.UNDER_GROUND: (
        Stage.REFUSED,
        Reason("that is below the ground", "choose a higher place"),
    ),
    Outcome.UNBALANCED: (
        Stage.REFUSED,
        Reason("the other feet could not carry the robot", "put a foot back, or stand elsewhere"),
    ),
    Outcome.LEG_OUT: (Stage.REFUSED, Reason("that leg is out of use", "choose another")),
    Outcome.TIPPING: (
        Stage.STOPPED,
        Reason("the body began to tip, so the feet go back", "stand on firmer ground"),
    ),
    Outcome.INTERRUPTED: (
        Stage.STOPPED,
        Reason("a servo is strained or has failed, so the feet go back", "see `diagnostics`"),
    ),
}
"""What each of the gait stage's outcomes means to the one who asked."""
