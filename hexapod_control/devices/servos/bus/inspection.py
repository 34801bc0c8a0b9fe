"""Reading what the checks judge: each servo's settings and vitals, and a trial of the sync read."""

from collections import deque
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from itertools import cycle, islice

from hexapod_control.devices.servos.bus.dialect import PATIENCE, Dialect, Identity, Report
from hexapod_control.devices.servos.bus.readers import Reader, SyncReader
from hexapod_control.devices.servos.bus.register import Register
from hexapod_control.devices.servos.bus.transfers import Bus, Reply

_MOST_MISSES = 8  # in a row
_SYNC_TRIALS = _SINGLE_TRIALS = 6


@dataclass(frozen=True)
class Sighting:
    """One servo as it was found."""

    id: int
    baud: int
    identity: Identity
    report: Report


def sight(dialect: Dialect, bus: Bus, ids: Sequence[int]) -> list[Sighting]:
    """Those that answer. It soon gives up on a silent bus, since a tick may be waiting."""
    settings = _ask_each(bus, ids, dialect.settings)
    vitals = _ask_each(bus, list(settings), dialect.vitals)
    return [
        Sighting(servo, bus.baud, dialect.identity(settings[servo].data), dialect.report_in(reply))
        for servo, reply in vitals.items()
    ]


def spoilt_in_sync_read(
    dialect: Dialect, bus: Bus, reader: Reader, ids: Collection[int]
) -> set[int]:
    """The servos that spoil every sync read, though they answer each read of their own."""
    spoilt: set[int] = set()
    if not isinstance(reader, SyncReader):
        return spoilt
    for _ in range(_SYNC_TRIALS):
        missed = [
            servo
            for group in reader.groups(bus, list(ids), dialect.state)
            for servo in set(group) - bus.sync_read(group, dialect.state, PATIENCE).keys()
        ]
        singly = islice(cycle(missed), _SINGLE_TRIALS)
        if not missed or not all(bus.read(servo, dialect.state, PATIENCE) for servo in singly):
            return set()  # it works, or the line loses replies of any kind
        spoilt.update(missed)
    return spoilt


def _ask_each(bus: Bus, ids: Sequence[int], run: Register) -> dict[int, Reply]:
    replies: dict[int, Reply] = {}
    waiting, misses = deque(ids), 0
    while waiting and misses < _MOST_MISSES:
        if reply := bus.read(waiting[0], run, PATIENCE):
            replies[waiting.popleft()], misses = reply, 0
            continue
        misses += 1
        waiting.rotate(-1)
        if replies:  # any answer settles the reads that went unanswered
            bus.ping(next(iter(replies)), PATIENCE)
    return replies
