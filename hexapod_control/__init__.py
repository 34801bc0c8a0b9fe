"""Blind rough-ground walking for low-cost hexapods."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from hexapod_control.client.hexapod import Hexapod

__all__ = ["Hexapod"]
__version__ = "0.1.0"


def __getattr__(name: str) -> object:
    """Every node and command imports this package, and none of them needs the client."""
    if name != "Hexapod":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from hexapod_control.client.hexapod import Hexapod

    return Hexapod
