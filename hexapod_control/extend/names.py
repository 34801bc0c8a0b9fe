"""Gaits by name and by number, ours and others'. Nothing else imports an outside gait."""

import os
import re
import sys
from collections.abc import Sequence
from importlib.metadata import EntryPoint, entry_points
from zlib import crc32

from hexapod_control.errors import OptionError
from hexapod_control.extend.kinds import Pattern, Policy, check_pattern, check_policy, gait_under
from hexapod_control.signals import FEELING_GAITS, GAIT_NAMES, STAND_INS

GROUP = "hexapod_control.gaits"
FIRST_OUTSIDE_NUMBER = 1000
_CLASS_PATH = re.compile(r"\w+(\.\w+)*:\w+(\.\w+)*")

_loaded: dict[str, Pattern | Policy] = {}
_names = dict(enumerate(GAIT_NAMES))


class Hearsay(str):
    """A gait's name that came from a bag and not from the user, so it is never imported."""


def recorded_name(name: str) -> str:
    """What a name that is read from a bag must go through."""
    return name if name in GAIT_NAMES else Hearsay(name)


def gait_number(name: str) -> int:
    """What signals carry. It follows from the name alone, so every process and bag agrees."""
    if name in GAIT_NAMES:
        return GAIT_NAMES.index(name)
    return FIRST_OUTSIDE_NUMBER + crc32(name.encode(errors="replace"))


def is_known(number: int) -> bool:
    """False for a gait of a later release, or one that has not been loaded."""
    return number in _names


def gait_name(number: int) -> str:
    """Of one of our gaits, or of one that has been loaded."""
    if not is_known(number):
        raise OptionError("the recorded run changes to a gait from outside; name it with --gait")
    return _names[number]


def outside_gait(name: str) -> Pattern | Policy | None:
    """The gait that was loaded under this name; None for one of ours."""
    return _loaded.get(name)


def stand_in(name: str) -> str:
    """The gait that walks in this one's place with legs out, which may be itself."""
    return STAND_INS["tripod"] if name in _loaded else STAND_INS.get(name, name)


def offered_gaits(chosen: str = "") -> tuple[str, ...]:
    """The outside gaits that packages offer, and the one `chosen`. None is imported for this."""
    names = dict.fromkeys([*sorted(_installed()), chosen])
    return tuple(name for name in names if name and name not in GAIT_NAMES)


def load_gait(name: str, any_module: bool = True, ours: Sequence[str] = GAIT_NAMES) -> None:
    """Import the gait that the user has named, if it is an outside one. Raises `OptionError`.

    A name from the network is without `any_module`: it may only pick what a package offers.
    An unknown name is answered with `ours`, and the others on offer.
    """
    if not isinstance(name, str):
        raise OptionError(f"gait {name!r} is no name; give a text, such as 'module:Class'")
    if isinstance(name, Hearsay):
        raise OptionError(
            f"the bag was recorded with the gait {name!a}, which is code from outside;"
            " if you trust that code, name it with --gait"
        )
    if name in GAIT_NAMES or name in _loaded:
        return
    entry = _installed().get(name) or _entry_for(name, any_module, ours)
    try:
        kind = entry.load()
        if not (isinstance(kind, type) and issubclass(kind, Pattern | Policy)):
            raise OptionError("make it a subclass of Pattern or Policy, of hexapod_control.extend")
        add_gait(name, kind())
    except (Exception, SystemExit) as error:
        cause = str(error) if isinstance(error, OptionError) else in_one_line(error)
        raise OptionError(f"gait {name} cannot be loaded: {cause}") from error


def add_gait(name: str, gait: Pattern | Policy) -> None:
    """Check a gait, and know it by this name from now on. Raises `OptionError`."""
    if isinstance(gait, Pattern):
        check_pattern(gait)
    else:
        check_policy(gait)
        if (under := gait_under(gait)) is not None:
            _load_timed(under, name)
    _loaded[name], _names[gait_number(name)] = gait, name


def in_one_line(error: BaseException) -> str:
    """An exception of somebody else's code."""
    return " ".join(f"{type(error).__name__}: {error}".split())


def _load_timed(name: str, policy: str) -> None:
    if name != policy:
        load_gait(name)
    if name in (*FEELING_GAITS, policy) or isinstance(outside_gait(name), Policy):
        timed = ", ".join(name for name in GAIT_NAMES if name not in FEELING_GAITS)
        raise OptionError(f"actions cannot be added to {name}; choose {timed}, a Pattern or None")


def _entry_for(name: str, any_module: bool, ours: Sequence[str]) -> EntryPoint:
    if not _CLASS_PATH.fullmatch(name):
        choices = ", ".join((*ours, *offered_gaits()))
        raise OptionError(f"unknown gait '{name}'; choose one of {choices}, or give module:Class")
    if not any_module:
        raise OptionError(f"gait {name} is not loaded; name it with --gait at the start")
    if name.partition(":")[0].endswith(".py"):
        raise OptionError(f"gait {name} names a file; leave out the .py")
    # A console script does not search the present folder. Last, it can hide no installed module.
    if (here := os.getcwd()) not in sys.path:  # noqa: PTH109
        sys.path.append(here)
    return EntryPoint(name, name, GROUP)


def _installed() -> dict[str, EntryPoint]:
    return {entry.name: entry for entry in entry_points(group=GROUP)}
