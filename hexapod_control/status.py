"""A part's health in plain words; the nodes publish these on `diagnostics`."""

from dataclasses import dataclass, field
from enum import IntEnum


class Level(IntEnum):
    """The levels of `diagnostic_msgs/DiagnosticStatus`."""

    OK = 0
    WARN = 1
    ERROR = 2


class Reason(str):
    """A cause and its cure. As text it is `cause; cure`, for a log or a service's answer.

    A cure must hold in every mode, so it never says to sit: a halted robot may not.
    """

    cause: str
    cure: str

    def __new__(cls, cause: str, cure: str = "") -> "Reason":
        reason = super().__new__(cls, "; ".join(filter(None, (cause, cure))))
        reason.cause, reason.cure = cause, cure
        return reason

    @classmethod
    def of(cls, *texts: str) -> "Reason":
        """Several as one. A plain text is a cause without a cure, and an empty one is none."""
        reasons = [text if isinstance(text, Reason) else cls(text) for text in texts]
        causes, cures = [each.cause for each in reasons], [each.cure for each in reasons]
        return cls(*("; ".join(dict.fromkeys(filter(None, part))) for part in (causes, cures)))

    def within(self, wording: str) -> "Reason":
        """The same cure, with the cause in place of the `{}` of a longer one."""
        return Reason(wording.replace("{}", self.cause, 1), self.cure)


@dataclass(frozen=True)
class Status:
    """One row of `diagnostics`. A `message` that is a `Reason` keeps its two parts on the way."""

    name: str
    level: Level
    message: str
    values: dict[str, str] = field(default_factory=dict)

    @property
    def pairs(self) -> dict[str, str]:
        """The keys and values to publish: `values`, and the `cause` and `cure` if there is one."""
        reason = Reason.of(self.message)
        return self.values | ({"cause": reason.cause, "cure": reason.cure} if reason.cure else {})

    @property
    def reason(self) -> Reason:
        """The cause and the cure, also of a row that has come over a topic."""
        pairs = self.pairs
        return Reason(pairs.get("cause", self.message), pairs.get("cure", ""))
