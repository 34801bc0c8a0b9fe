"""A part's health in plain words; the nodes publish these on `diagnostics`."""

from dataclasses import dataclass, field
from enum import IntEnum


class Level(IntEnum):
    """The levels of `diagnostic_msgs/DiagnosticStatus`."""

    OK = 0
    WARN = 1
    ERROR = 2


@dataclass(frozen=True)
class Status:
    """One row of `diagnostics`."""

    name: str
    level: Level
    message: str
    values: dict[str, str] = field(default_factory=dict)
