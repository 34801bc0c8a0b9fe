"""The unit of each column, since a series such as `pose` has more than one."""

from collections.abc import Collection

from hexapod_control.analysis.decoding.series import Series
from hexapod_control.signals import RPY

_COLUMNS = {"leg": "index", "kind": "code", "mode": "code", "until": "s"}


def column_units(series: Series, sliding: Collection[str]) -> list[str]:
    """In the order of the columns. `sliding` names the joints that are measured in metres."""
    first, *others = (series.unit or "0 or 1").split(", ")

    def unit(column: str) -> str:
        is_second = column in RPY or column in sliding
        return _COLUMNS.get(column, others[0] if others and is_second else first)

    return [unit(column) for column in series.columns]
