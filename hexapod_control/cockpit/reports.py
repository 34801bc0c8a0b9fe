"""The nodes' newest rows of `diagnostics`, and from them what the owner should know and do."""

import math
from collections.abc import Iterable
from typing import Any, NamedTuple

from hexapod_control.control.modes import MOVING, SILENT
from hexapod_control.signals import Mode
from hexapod_control.status import Level, Reason, Status

REPORT_LIFE = 5.0
"""Seconds. Each node reports once a second."""
LONGEST_TEXT = 500

_MOST_ROWS = 100  # any node may write to `diagnostics`
_ANSWER = "task"  # this row answers whoever asked, and is no warning for others
_PATIENCE, _STILL_PATIENCE = 0.6, 1.5  # s; no tick runs while `stand` or `reset` checks the servos
_MODES = {mode.name.lower(): mode for mode in Mode}
_NOT_THERE = Reason("the servos node does not answer", "wait for it, or start hexapod again")


class _Row(NamedTuple):
    status: Status
    heard_at: float
    since: float  # when it came to its level


class Reports:
    """`now_s` is monotonic, in seconds."""

    def __init__(self) -> None:
        self._rows: dict[str, _Row] = {}
        self._mode: dict[str, str] = {}
        self._silent_from = -math.inf

    def put_statuses(self, statuses: Iterable[Status], now_s: float) -> None:
        """Take one node's rows."""
        rows = self._fresh(now_s)
        for status in statuses:
            if status.name == "mode":
                self._mode = status.values if status.values.get("mode") in _MODES else self._mode
            elif status.name != _ANSWER and (status.name in rows or len(rows) < _MOST_ROWS):
                old = rows.get(status.name)
                since = old.since if old and old.status.level is status.level else now_s
                rows[status.name] = _Row(status, now_s, since)
        self._rows = rows

    def put_tick(self, now_s: float) -> None:
        """The servo node has begun a tick. Its last words count only while it goes on doing so."""
        moving = _MODES.get(self._mode.get("mode", "")) in MOVING
        self._silent_from = now_s + (_PATIENCE if moving else _STILL_PATIENCE)

    def mode(self, now_s: float) -> Mode | None:
        """None without a signal."""
        return _MODES.get(self._mode.get("mode", "")) if now_s < self._silent_from else None

    def situation(self, now_s: float) -> dict[str, str]:
        """The values of the row `mode`; without a signal the `mode` is empty."""
        values = self._mode
        if self.mode(now_s) is None:
            reason = _NOT_THERE if values.get("torque") == "off" or not values else SILENT
            values = {"cause": reason.cause, "cure": reason.cure}
        keys = "mode", "cause", "cure", "next", "torque"
        return {key: values.get(key, "")[:LONGEST_TEXT] for key in keys}

    def warnings(self, now_s: float) -> list[dict[str, Any]]:
        """The gravest first, and of those the newest, so that a lasting one hides no news."""
        troubles = [row for row in self._fresh(now_s).values() if row.status.level > Level.OK]
        troubles.sort(key=lambda row: (row.status.level, row.since), reverse=True)
        return [_warning(row.status) for row in troubles]

    def value(self, name: str, key: str, now_s: float) -> str:
        """One value of a row; empty if there is none."""
        row = self._rows.get(name)
        is_fresh = row and now_s - row.heard_at < REPORT_LIFE
        return row.status.values.get(key, "")[:LONGEST_TEXT] if row and is_fresh else ""

    def _fresh(self, now_s: float) -> dict[str, _Row]:
        return {name: row for name, row in self._rows.items() if now_s - row.heard_at < REPORT_LIFE}


def _warning(row: Status) -> dict[str, Any]:
    reason = row.reason
    return {
        "name": row.name[:LONGEST_TEXT],
        "grave": row.level > Level.WARN,
        "cause": reason.cause[:LONGEST_TEXT],
        "cure": reason.cure[:LONGEST_TEXT],
    }
