"""A recording as CSV files and as JSON."""

import dataclasses
import json
from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, TextIO

import numpy as np

from hexapod_control.analysis.decoding.series import Series
from hexapod_control.analysis.recording import Recording
from hexapod_control.analysis.recording.measures import sliding_joints
from hexapod_control.analysis.recording.summary import bases
from hexapod_control.analysis.recording.units import column_units
from hexapod_control.analysis.report.csv_folder import Tables, write_tables
from hexapod_control.analysis.rosbag.storage import OnProgress
from hexapod_control.signals import Floats

_BLOCK_ROWS = 4096
_FORMULA_STARTS = ("=", "+", "-", "@", "＝", "＋", "－", "＠")


def write_csv(
    recordings: Mapping[str, Recording], directory: Path, on_progress: OnProgress
) -> None:
    """Each recording's tables. Of several, each has a folder with its name."""
    done = 0
    total = sum(s.values.size for one in recordings.values() for s in one.series.values())

    def count(values: int) -> None:
        nonlocal done
        done += values
        on_progress(done / max(total, 1))

    folders = {
        directory / name if len(recordings) > 1 else directory: _tables(recording, count)
        for name, recording in recordings.items()
    }
    write_tables(directory, folders)


def _tables(recording: Recording, count: Callable[[int], None]) -> Tables:
    """One file a series, with `findings.csv`, `events.csv`, `summary.csv` and `units.csv`."""
    findings = [
        (f.times[0] if f.times else "", f.level.name.lower(), f.kind, _as_text(f.text))
        for f in recording.findings
    ]
    findings += [("", "ok", "note", _as_text(note)) for note in recording.notes]
    events = (
        (e.time, e.level.name.lower(), _as_text(e.source), _as_text(e.text))
        for e in recording.events
    )
    units = [
        (f"{name}.csv", _as_text(column), unit)
        for name, series in recording.series.items()
        for column, unit in zip(
            ("time_s", *series.columns), ("s", *_units(recording, series)), strict=True
        )
    ]
    return {
        **{f"{name}.csv": _series_rows(series, count) for name, series in recording.series.items()},
        "findings.csv": [("time_s", "level", "kind", "text"), *findings],
        "events.csv": [("time_s", "level", "source", "text"), *events],
        "summary.csv": [("figure", "value"), *recording.summary.items()],
        "units.csv": [("file", "column", "unit"), *units],
    }


def _units(recording: Recording, series: Series) -> list[str]:
    return column_units(series, sliding_joints(recording.robot))


def write_json(recordings: Sequence[Recording], output: TextIO) -> None:
    """`{"bags": [...]}`, written piece by piece because an hour's series are large."""
    output.write('{"bags": [')
    for index, recording in enumerate(recordings):
        facts = json.dumps(_facts(recording), indent=1).removesuffix("\n}")
        output.write(f'{"," if index else ""}{facts},\n "series": {{')
        for count, (name, series) in enumerate(recording.series.items()):
            units = {"unit": series.unit, "units": _units(recording, series)}
            described = json.dumps({**units, "columns": series.columns})[:-1]
            output.write(f'{"," if count else ""}\n  "{name}": {described}, "time_s": ')
            _write_array(series.time, output)
            output.write(', "values": ')
            _write_array(series.values, output)
            output.write("}")
        output.write("}}")
    output.write("]}\n")


def _facts(recording: Recording) -> dict[str, Any]:
    return {
        "path": str(recording.path),
        "start_ns": recording.start_ns,
        "duration_s": recording.duration,
        "stretch_s": recording.stretch,
        "walk_s": recording.walk,
        "robot": recording.robot and recording.robot.name,
        "settings": recording.settings and dataclasses.asdict(recording.settings),
        "version": recording.version,
        "source": recording.source,
        "outcome": (outcome := recording.outcome)
        and {"text": outcome.text, "completed": outcome.completed, "fell": outcome.fell},
        "terrain": recording.terrain and recording.terrain.name,
        "unmeasured": recording.unmeasured,
        "notes": recording.notes,
        "summary": recording.summary,
        "summary_basis": bases(recording.series, recording.unmeasured),
        "story": [{"heading": line.heading, "text": line.text} for line in recording.story],
        "findings": [
            {
                "kind": f.kind,
                "level": f.level.name.lower(),
                "text": f.text,
                "times_s": f.times,
                "follows": f.follows,
            }
            for f in recording.findings
        ],
        "events": [
            {"time_s": e.time, "level": e.level.name.lower(), "source": e.source, "text": e.text}
            for e in recording.events
        ],
    }


def _write_array(values: Floats, output: TextIO) -> None:
    output.write("[")
    for count, block in enumerate(_blocks(values)):
        output.write(f"{',' if count else ''}{json.dumps(block, separators=(',', ':'))[1:-1]}")
    output.write("]")


def _series_rows(series: Series, count: Callable[[int], None]) -> Iterator[list[Any]]:
    yield ["time_s", *map(_as_text, series.columns)]
    for block in _blocks(np.column_stack((series.time, series.values))):
        yield from block
    count(series.values.size)


def _blocks(values: Floats) -> Iterator[list[Any]]:
    """Rows as lists, to the ninth decimal, with None for what is not known."""
    for start in range(0, len(values), _BLOCK_ROWS):
        block = values[start : start + _BLOCK_ROWS].round(9)
        cells = block.astype(object)
        cells[~np.isfinite(block)] = None
        yield cells.tolist()


def _as_text(text: str) -> str:
    """A cell that no spreadsheet runs as a formula."""
    text = text.replace("\0", " ")
    risky = text.lstrip().startswith(_FORMULA_STARTS) or text.startswith(("\t", "\r", "\n"))
    return f"'{text}" if risky else text
