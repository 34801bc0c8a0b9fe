import os

import pytest

from hexapod_control.errors import OutputError
from hexapod_control.files import nothing, replacing


def write(path, is_ours=lambda _: True):
    with replacing(path, is_ours) as draft:
        draft.write_text("new")


def test_a_link_and_a_mode_outlast_the_file(tmp_path):
    file, link = tmp_path / "file", tmp_path / "link"
    file.write_text("old")
    file.chmod(0o640)
    link.symlink_to("file")
    write(link)
    assert (link.is_symlink(), file.read_text(), file.stat().st_mode & 0o777) == (
        True,
        "new",
        0o640,
    )


@pytest.mark.parametrize("earlier", [{}, {"file": "old"}])
def test_a_full_disk_changes_nothing(tmp_path, earlier):
    for name, text in earlier.items():
        (tmp_path / name).write_text(text)
    with pytest.raises(OutputError, match="No space"), replacing(tmp_path / "file", bool) as draft:
        draft.write_text("half")
        raise OSError(28, "No space left on device")
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == earlier


def test_a_file_that_appears_meanwhile_is_kept(tmp_path):
    with pytest.raises(OutputError, match="exists"), replacing(tmp_path / "file", nothing):
        (tmp_path / "file").write_text("mine")
    assert (tmp_path / "file").read_text() == "mine"


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (os.mkfifo, "no place for a file"),
        (lambda path: path.touch(0o444), "read-only"),
        (lambda path: path.symlink_to(path), "symbolic links"),
    ],
)
def test_what_is_not_a_writable_file_stays(tmp_path, make, words):
    make(path := tmp_path / "file")
    before = path.lstat().st_ino
    with pytest.raises(OutputError, match=words):
        write(path)
    assert path.lstat().st_ino == before
