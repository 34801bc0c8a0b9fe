"""The one way in which a command writes a file: whole or not at all, and never over another's."""

import hashlib
import os
import secrets
import shutil
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from hexapod_control.errors import OutputError

IsOurs = Callable[[Path], bool]
"""Whether an existing file is an earlier output of the same kind, which may be replaced."""

_SEAL = b"hexapod_control sha256:"
SEAL_BYTES = len(_SEAL) + 64
_BLOCK = 1 << 20


def nothing(_: Path) -> bool:
    """For an output that must be a new file."""
    return False


def check_place(path: Path, is_ours: IsOurs) -> None:
    """Raise the `OutputError` that `replacing` would, so that it comes before any long work."""
    with _explained(path):
        if not path.exists():
            return
        if not path.is_file():
            raise OutputError(f"{path} is no place for a file; name an ordinary one, in a folder")
        if not is_ours(path):
            raise OutputError(
                f"{path} exists, and may hold work of your own; move it away, or name another place"
            )
        # A rename would get past the file's own permissions, and root past `os.access`.
        if not (path.stat().st_mode & 0o222 and os.access(path, os.W_OK)):
            raise OutputError(f"{path} is read-only; allow writing to it, or name another place")


@contextmanager
def replacing(path: Path, is_ours: IsOurs) -> Iterator[Path]:
    """An empty draft beside `path`, which takes its place in one step if the block ends well.

    A symbolic link is followed, and an earlier file hands on its mode and its owner.
    Any `OSError`, the block's too, becomes an `OutputError`.
    """
    check_place(path, is_ours)
    with _explained(path):
        target = Path(os.path.realpath(path))
        with suppress(FileNotFoundError):
            target.stat()  # links that lead in a circle
        draft = target.with_name(f".hexapod-{secrets.token_hex(4)}{path.suffix[:8].lower()}")
        draft.touch(exist_ok=False)
        try:
            yield draft
            _sync(draft)
            check_place(path, is_ours)
            # There may be no earlier file; FAT has no modes; only root may give a file away.
            with suppress(OSError):
                shutil.copymode(target, draft)
                os.chown(draft, target.stat().st_uid, target.stat().st_gid)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    sync_folder(target.parent)


def make_folder(folder: Path) -> None:
    """With its parents, unless it is there."""
    with _explained(folder):
        folder.mkdir(parents=True, exist_ok=True)


def sync_folder(folder: Path) -> None:
    """Wait until the disk has the names in it, which a power cut could otherwise lose."""
    with suppress(OSError):  # some file systems cannot, and have no need to
        _sync(folder)


def seal(path: Path, opening: bytes, closing: bytes) -> None:
    """End a file with its own checksum, inside whatever its format has for a comment."""
    with path.open("ab") as file:
        file.write(opening)
        file.flush()
        file.write(_SEAL + checksum(path).encode() + closing)


def is_sealed(path: Path, closing: bytes) -> bool:
    """Whether a file is just as `seal` left it."""
    length = max(path.stat().st_size - SEAL_BYTES - len(closing), 0)
    with path.open("rb") as file:
        file.seek(length)
        end = file.read()
    return end.startswith(_SEAL) and end == _SEAL + checksum(path, length).encode() + closing


def checksum(path: Path, length: int | None = None) -> str:
    """The SHA-256 of a file, or of its first `length` bytes."""
    digest, length = hashlib.sha256(), path.stat().st_size if length is None else length
    with path.open("rb") as file:
        for start in range(0, length, _BLOCK):
            digest.update(file.read(min(_BLOCK, length - start)))
    return digest.hexdigest()


def _sync(path: Path) -> None:
    descriptor = os.open(path, os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)


@contextmanager
def _explained(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        cause = error.strerror or "its disk may be full"
        raise OutputError(
            f"{path} cannot be written ({cause}); mend that, or name another place"
        ) from None
