import os

import pytest

from hexapod_control.analysis.report.csv_folder import write_tables
from hexapod_control.errors import OutputError


def tables(*names, value=1):
    return {f"{name}.csv": [("time_s", "x"), (0, value)] for name in names}


def contents(folder):
    return {str(path.relative_to(folder)): path.read_bytes() for path in folder.rglob("*.csv")}


def test_a_second_run_takes_away_only_the_first_runs_files(tmp_path):
    write_tables(tmp_path / "apart", {tmp_path / "apart": tables("pose")})
    write_tables(tmp_path, {tmp_path: tables("pose", "feet", "mode")})
    (tmp_path / "notes.csv").write_text("mine")
    (tmp_path / "mode.csv").write_text("time_s,x\r\n0,edited\r\n")
    mine = {"apart/pose.csv", "notes.csv", "mode.csv"}
    write_tables(tmp_path, {tmp_path: tables("pose", value=2)})
    assert contents(tmp_path).keys() == mine | {"pose.csv"}
    write_tables(tmp_path, {tmp_path / name: tables("pose") for name in "abc"})
    assert contents(tmp_path).keys() == mine | {"a/pose.csv", "b/pose.csv", "c/pose.csv"}
    (tmp_path / "c").rename(tmp_path / "kept")
    write_tables(tmp_path, {tmp_path: tables("feet")})
    assert contents(tmp_path).keys() == mine | {"kept/pose.csv", "feet.csv"}
    assert not (tmp_path / "a").exists()


def test_a_run_that_is_refused_or_fails_changes_no_file(tmp_path):
    def full_disk():
        yield ("time_s",)
        raise OSError(28, "No space left on device")

    write_tables(tmp_path, {tmp_path: tables("pose", "feet")})
    (tmp_path / "summary.csv").write_text("mine")
    before = contents(tmp_path)
    for more, words in ((tables("summary"), "exists"), ({"mode.csv": full_disk()}, "No space")):
        with pytest.raises(OutputError, match=words):
            write_tables(tmp_path, {tmp_path: tables("pose", value=2) | more})
        assert contents(tmp_path) == before


def test_the_tables_of_release_0_1_are_known(tmp_path):
    headers = {
        "findings": "time_s,level,kind,text",
        "events": "time_s,level,source,text",
        "summary": "figure,value",
        **dict.fromkeys(("pose", "feet", "mine"), "time_s,x"),
    }
    for name, header in headers.items():
        (tmp_path / f"{name}.csv").write_text(f"{header}\r\n")
        os.utime(tmp_path / f"{name}.csv", (0, 1000))
    (tmp_path / "feet.csv").touch()  # saved again since
    write_tables(tmp_path, {tmp_path: tables("summary")})
    assert contents(tmp_path).keys() == {"summary.csv", "feet.csv", "mine.csv"}
