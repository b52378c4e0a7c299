"""The SQLite file: opening it safely, transactions, and its faults in users' words.

The file is never opened except through SQLite, because closing any other handle on it would drop
this process's POSIX locks.
"""

import os
import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from enum import Enum, auto
from pathlib import Path

from sqlalchemy import Connection, QueuePool, column, create_engine, inspect, select, table
from sqlalchemy.exc import DBAPIError, IntegrityError, ProgrammingError

from storage.errors import InputError
from storage.history import migrations
from storage.history.chunks import UnreadableChunkError

_LOCK_WAIT_S = 2.0
_WAL_LIMIT_BYTES = 8 << 20
_CHECKED_BYTES = 64 << 20
"""A larger file is not read through on opening; damage shows when its pages are read."""

_DAMAGED = "is damaged. Move it aside and keep it; then restore a backup or start a new history"
_FOREIGN = "is not a Heavewatch history. Give the path of one, or a new file name"
_FAULTS = {
    sqlite3.SQLITE_BUSY: "is locked by another program. Close that program",
    sqlite3.SQLITE_FULL: "cannot grow, because the disk is full. Free some space",
    sqlite3.SQLITE_IOERR: "cannot be read or written. Check that the disk is connected and has space",
    sqlite3.SQLITE_READONLY: "is read-only. Allow writing to it and to its folder",
    sqlite3.SQLITE_CANTOPEN: "cannot be opened. Check the permissions of the file and its folder",
    sqlite3.SQLITE_CORRUPT: _DAMAGED,
    sqlite3.SQLITE_NOTADB: _FOREIGN,
}


class Cause(Enum):
    WRONG_FILE = auto()
    PASSING = auto()
    """A lock, a full disk or the like: the same call may work later."""
    DAMAGED = auto()
    NO_DATABASE = auto()
    """Another kind of file, or one whose first bytes are damaged."""


_CAUSES = {sqlite3.SQLITE_CORRUPT: Cause.DAMAGED, sqlite3.SQLITE_NOTADB: Cause.NO_DATABASE}


class HistoryError(InputError):
    """The history cannot be opened, read or written."""

    def __init__(self, path: Path, problem: str, cause: Cause = Cause.WRONG_FILE) -> None:
        super().__init__(f"The history file {path} {problem}.")
        self.cause = cause


def explained(path: Path, error: BaseException | None) -> HistoryError:
    code = getattr(error, "sqlite_errorcode", 0) & 0xFF
    if str(error).startswith("Could not decode to UTF-8"):  # The driver's own finding, which has no code.
        code = sqlite3.SQLITE_CORRUPT
    return HistoryError(path, _FAULTS.get(code, f"cannot be used: {error}"), _CAUSES.get(code, Cause.PASSING))


class Database:
    """Connections to one file, for any thread."""

    def __init__(self, path: Path, uri_options: str, *pragmas: str) -> None:
        self.path = path
        self._uri = f"{path.absolute().as_uri()}?{uri_options}"
        self._pragmas = pragmas
        self._engine = create_engine("sqlite://", creator=self._connect, poolclass=QueuePool)

    def _connect(self) -> sqlite3.Connection:
        # The driver's own transactions would leave out schema changes, so we begin them ourselves.
        connection = sqlite3.connect(
            self._uri, uri=True, timeout=_LOCK_WAIT_S, isolation_level=None, check_same_thread=False
        )
        try:
            for pragma in self._pragmas:
                connection.execute(f"PRAGMA {pragma}")
        except sqlite3.Error:
            connection.close()
            raise
        return connection

    @contextmanager
    def transaction(self, *, write: bool = False) -> Iterator[Connection]:
        """Keep it short: the write-ahead log grows for as long as any reader is inside one."""
        try:
            with self.naming_damage(), self._engine.begin() as connection:
                connection.exec_driver_sql("BEGIN IMMEDIATE" if write else "BEGIN")
                yield connection
        except (IntegrityError, ProgrammingError):
            raise  # The fault is in our values and not in the file, so trying again cannot help.
        except DBAPIError as error:
            raise explained(self.path, error.orig) from error

    @contextmanager
    def naming_damage(self) -> Iterator[None]:
        try:
            yield
        except UnreadableChunkError as error:
            raise HistoryError(self.path, _DAMAGED, Cause.DAMAGED) from error

    def close(self) -> None:
        self._engine.dispose()


def open_for_writing(path: Path) -> Database:
    """Create the file, or check it and bring it up to date."""
    revision = _revision(path) if os.path.exists(path) else None  # noqa: PTH110 (Path's can raise)
    if not os.path.isdir(path.parent):  # noqa: PTH112
        raise HistoryError(path, f"cannot be made, because there is no folder {path.parent}. Create it")
    database = Database(
        path,
        "mode=rwc",
        "journal_mode = WAL",
        "synchronous = FULL",
        "foreign_keys = ON",
        f"journal_size_limit = {_WAL_LIMIT_BYTES}",
    )
    try:
        with database.transaction(write=True) as connection:
            if revision != migrations.REVISIONS[-1]:
                migrations.upgrade(connection)
    except HistoryError:
        database.close()
        raise
    return database


def open_for_reading(path: Path, checked: bool = True) -> Database:
    if not os.path.exists(path):  # noqa: PTH110
        raise HistoryError(path, "does not exist. Check the path")
    revision = _revision(path, checked)
    if revision is None:
        raise HistoryError(path, "is empty. Give the path of a history that Heavewatch has written")
    if revision != migrations.REVISIONS[-1]:
        open_for_writing(path).close()
    return open_unchecked(path)


def open_unchecked(path: Path) -> Database:
    """Connections that change nothing and leave no file behind."""
    real = path.resolve()
    if real.with_name(f"{real.name}-wal").exists():
        options = "mode=ro"
    elif os.access(real, os.W_OK) and os.access(real.parent, os.W_OK):
        options = "mode=rw"  # Only such a connection removes the -wal and -shm files that it makes.
    else:
        options = "mode=ro&immutable=1"
    return Database(path, options, "query_only = ON")


def _revision(path: Path, checked: bool = True) -> str | None:
    """The revision of a sound history, or None for an empty file. Anything else is refused."""
    if not path.is_file():
        raise HistoryError(path, "is a folder or a device. Give the name of a file")
    database = open_unchecked(path)
    try:
        with database.transaction() as connection:
            tables = inspect(connection).get_table_names()
            # SQLite takes a file of one byte for an empty database.
            if not tables and path.stat().st_size != 1:
                return None
            if migrations.VERSION_TABLE not in tables:
                raise HistoryError(path, _FOREIGN, Cause.WRONG_FILE if tables else Cause.NO_DATABASE)
            revision = connection.scalar(select(table(migrations.VERSION_TABLE, column("version_num"))))
            small = checked and path.stat().st_size <= _CHECKED_BYTES
            if revision is None or (
                small and connection.exec_driver_sql("PRAGMA quick_check(1)").scalar() != "ok"
            ):
                raise HistoryError(path, _DAMAGED, Cause.DAMAGED)
    finally:
        database.close()
    if revision not in migrations.REVISIONS:
        raise HistoryError(path, "was written by a newer Heavewatch. Install that release to open it")
    return str(revision)
