"""The finished candidates of a search, in an SQLite file that Optuna's own tools can open.

A candidate goes in whole, in one transaction, so a killed search leaves nothing half-done.
"""

import fcntl
import sqlite3
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path

import optuna
from optuna.exceptions import StorageInternalError
from sqlalchemy.exc import SQLAlchemyError

from hexapod_control.errors import StudyError

_NAME, _TERMS = "hexapod", "terms"


@contextmanager
def open_study(path: Path, terms: Mapping[str, str]) -> Iterator[optuna.Study]:
    """Begin a study or go on with it. Raises `StudyError` if it was begun under other `terms`."""
    optuna.logging.set_verbosity(optuna.logging.WARNING)
    with _alone(path), ExitStack() as stack:
        try:
            _check_ours(path)
            storage = stack.enter_context(_storage(path))
            study = optuna.create_study(storage=storage, study_name=_NAME, load_if_exists=True)
            if _TERMS not in study.user_attrs:
                study.set_user_attr(_TERMS, dict(terms))
            before = study.user_attrs[_TERMS]
            if changed := [name for name in terms if before.get(name) != terms[name]]:
                raise StudyError(
                    f"{path} is a search with another {' and '.join(changed)}; give the same"
                    " options to go on with it, or another --output"
                )
            yield study
        except (SQLAlchemyError, StorageInternalError, sqlite3.Error) as error:
            cause = getattr(error.__cause__ or error, "orig", error.__cause__ or error)
            raise StudyError(
                f"{path} cannot be used as a study file ({cause}); make room on its disk if that"
                " is full, or give another --output"
            ) from None


def _check_ours(path: Path) -> None:
    """Optuna would add its tables to any database."""
    with closing(sqlite3.connect(path)) as file:
        tables = {name for (name,) in file.execute("select name from sqlite_master")}
        query = "select 1 from studies where study_name != ?"
        if tables and ("studies" not in tables or file.execute(query, (_NAME,)).fetchone()):
            raise StudyError(f"{path} is another program's database; give another --output")


@contextmanager
def _storage(path: Path) -> Iterator[optuna.storages.RDBStorage]:
    # In a URL, a path's ? and % would be misread.
    options = {"creator": lambda: sqlite3.connect(path)}
    storage = optuna.storages.RDBStorage(f"sqlite:///{_NAME}", options)
    try:
        yield storage
    finally:
        storage.remove_session()
        storage.engine.dispose()


@contextmanager
def _alone(path: Path) -> Iterator[None]:
    """The system frees the lock of a process that is killed."""
    lock = path.with_name(path.name + ".lock")
    with ExitStack() as stack:
        try:
            fcntl.flock(stack.enter_context(lock.open("a")), fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise StudyError(
                f"another search is using {path}; let it finish, or give another --output"
            ) from None
        except OSError as error:
            raise StudyError(
                f"{path} cannot be written ({error.strerror}); give another --output"
            ) from None
        if not lock.stat().st_size:  # ours is empty
            stack.callback(lock.unlink, missing_ok=True)
        yield
