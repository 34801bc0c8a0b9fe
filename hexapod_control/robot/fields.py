"""Dataclass fields that carry their range, unit and meaning.

The robot file's checks and the ROS parameter descriptions are both made from them.
"""

from dataclasses import MISSING, Field, dataclass, field
from typing import Any


@dataclass(frozen=True)
class Quantity:
    """What a number means and where it may lie. It covers each item of a tuple."""

    low: float
    high: float
    unit: str
    description: str


def quantity(low: float, high: float, unit: str, description: str, default: Any = MISSING) -> Any:
    """Declare a numeric field. One in `rad` may be written in degrees, as `<name>_deg`."""
    return field(default=default, metadata={"quantity": Quantity(low, high, unit, description)})


def quantity_of(declared: "Field[Any]") -> Quantity | None:
    """The range, unit and meaning of a field, if it is numeric."""
    return declared.metadata.get("quantity")
