"""The folder of `--csv`, which holds one run's tables beside whatever else its owner keeps there.

A CSV file has no room for a mark, so a hidden ledger in each folder has the checksums of ours.
"""

import csv
import json
from collections.abc import Iterable, Mapping, Sequence
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import Any

from hexapod_control.errors import OutputError
from hexapod_control.files import check_place, checksum, make_folder, replacing

Tables = Mapping[str, Iterable[Sequence[Any]]]
"""Rows by file name; the first is the header."""

_LEDGER = ".hexapod-csv"
_LEDGER_START = b'{"written_by": "hexapod report"'

# Release 0.1.0 kept no ledger. It wrote these three files last, after one for each series.
_OLD_HEADERS = {
    "findings.csv": b"time_s,level,kind,text\r\n",
    "events.csv": b"time_s,level,source,text\r\n",
    "summary.csv": b"figure,value\r\n",
}
_OLD_SERIES = (
    "attitude setpoint height margin joints joint_commands joint_error slide_error feet foot_forces"
    " loads support contact stance slipping pose footholds ground velocity velocity_command"
    " temperature voltage timing mode soft legs_out true_pose true_joints true_contact board"
)
_OLD_RUN_END = 2.0  # s within which it wrote the three


def write_tables(directory: Path, folders: Mapping[Path, Tables]) -> None:
    """Replace the last run's tables in `directory`. Each folder is that one, or directly in it.

    No file changes until all the new ones are written.
    """
    ours = {path: digest for folder in folders for path, digest in _ours(folder).items()}
    earlier = [folder for folder in _last_run(directory) if folder not in folders]
    for folder, tables in folders.items():
        check_place(folder / _LEDGER, _is_ledger)
        for name in tables:
            check_place(folder / name, ours.__contains__)
    with ExitStack() as stack:
        for folder, tables in folders.items():
            make_folder(folder)
            # The old checksums stay, so that a run that is killed half-way disowns no file.
            files = {(path.name, digest) for path, digest in ours.items() if path.parent == folder}
            for name, rows in tables.items():
                draft = stack.enter_context(replacing(folder / name, ours.__contains__))
                with draft.open("w", newline="", encoding="utf-8", errors="replace") as file:
                    csv.writer(file).writerows(rows)
                files.add((name, checksum(draft)))
            part = None if folder == directory else folder.name
            ledger = {"written_by": "hexapod report", "part": part, "files": sorted(files)}
            draft = stack.enter_context(replacing(folder / _LEDGER, _is_ledger))
            draft.write_text(json.dumps(ledger), encoding="utf-8")
    for folder in (*folders, *earlier):
        _clear(folder, folders.get(folder), ours if folder in folders else _ours(folder))
    for folder in set(earlier) - {directory}:
        with suppress(OSError):  # it holds files of the owner's
            folder.rmdir()


def _clear(folder: Path, kept: Tables | None, ours: Iterable[Path]) -> None:
    stale = [path for path in ours if path.parent == folder and path.name not in (kept or ())]
    if kept is None and _ledger(folder):
        stale.append(folder / _LEDGER)
    for path in stale:
        try:
            path.unlink(missing_ok=True)
        except OSError as error:
            raise OutputError(
                f"{path} is left from an earlier run ({error.strerror}); remove it"
            ) from None


def _last_run(directory: Path) -> list[Path]:
    """A folder that had a `--csv` of its own, or has been renamed, is no part of it."""
    within = (ledger.parent for ledger in directory.glob(f"*/{_LEDGER}"))
    parts = [f for f in within if _ledger(f).get("part") == f.name and not f.is_symlink()]
    return [directory, *parts]


def _ours(folder: Path) -> dict[Path, str]:
    """The files that are just as we wrote them, with their checksums."""
    known = _ledger(folder).get("files")
    ours = {}
    for path in folder.glob("*.csv"):
        with suppress(OSError):
            if known is None:
                if _is_of_the_old_release(path):
                    ours[path] = checksum(path)
            elif path.name in dict(known) and [path.name, digest := checksum(path)] in known:
                ours[path] = digest
    return ours


def _ledger(folder: Path) -> dict[str, Any]:
    with suppress(OSError, ValueError):
        if _is_ledger(path := folder / _LEDGER):
            return dict(json.loads(path.read_bytes()))
    return {}


def _is_ledger(path: Path) -> bool:
    return _first_line(path).startswith(_LEDGER_START)


def _is_of_the_old_release(path: Path) -> bool:
    """Whether it has our name and header, among our last three files, and is no newer than they."""
    last = {path.with_name(name): header for name, header in _OLD_HEADERS.items()}
    if any(_first_line(file) != header for file, header in last.items()):
        return False
    header = _first_line(path)
    is_series = path.stem in _OLD_SERIES.split() and header.startswith(b"time_s,")
    ended = min(file.stat().st_mtime for file in last) + _OLD_RUN_END
    is_untouched = header.endswith(b"\r\n") and path.stat().st_mtime <= ended
    return (path in last or is_series) and is_untouched


def _first_line(path: Path) -> bytes:
    if not path.is_file():
        return b""
    with path.open("rb") as file:
        return file.readline(65_536)
