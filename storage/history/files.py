"""The history as files: claiming it, copying it while in use, and setting it aside."""

import os
import shutil
import sqlite3
from collections.abc import Callable
from contextlib import closing, suppress
from datetime import UTC, datetime
from itertools import count
from pathlib import Path
from typing import cast

from storage.errors import InputError
from storage.history.database import Cause, HistoryError, explained, open_for_reading
from storage.whole_file import explaining_writes

ENDINGS = ("-wal", "-shm", "-journal", "")
_PAGES_AT_ONCE = 2048
_SPARE_BYTES = 100 << 20


def beside(path: Path, ending: str) -> Path:
    real = path.resolve()
    return real.with_name(real.name + ending)


def claim(path: Path) -> sqlite3.Connection:
    """The sole right to record into the history, until what is returned is closed or the process dies.

    It is SQLite's own lock on an empty file, which every system that SQLite runs on frees at a death.
    """
    try:
        holder = sqlite3.connect(beside(path, ".lock"), 0.2, isolation_level=None, check_same_thread=False)
        try:
            holder.executescript("PRAGMA journal_mode = OFF; BEGIN EXCLUSIVE")
        except sqlite3.Error:
            holder.close()
            raise
    except sqlite3.Error as error:
        if error.sqlite_errorcode & 0xFF != sqlite3.SQLITE_BUSY:
            raise explained(beside(path, ".lock"), error) from error
        problem = "is in use by another Heavewatch. Use that one, or close it first"
        raise HistoryError(path, problem) from error
    return holder


def stamped(path: Path, word: str, now_s: float) -> Path:
    """A name beside the history that no file has."""
    stem = f"{path.stem}-{word}-{datetime.fromtimestamp(now_s, UTC):%Y%m%d-%H%M%S}"
    names = (path.with_name(f"{stem}{f'-{n}' * (n > 1)}{path.suffix}") for n in count(1))
    return next(name for name in names if not any(os.path.lexists(f"{name}{end}") for end in ENDINGS))


def set_aside(path: Path, aside: Path) -> None:
    """The log goes first: SQLite would delete one that it found beside a new file."""
    try:
        for ending in ENDINGS:
            with suppress(FileNotFoundError):
                beside(path, ending).rename(f"{aside}{ending}")
    except OSError as error:
        problem = f"is damaged, and cannot be moved aside: {error.strerror}. Close whatever has it open"
        raise HistoryError(path, problem, Cause.PASSING) from error


def back_up(path: Path, out: Path, progress: Callable[[float], None]) -> None:
    """One checked file, as the history was at the start. `progress` gets the share done, and may raise."""
    if any(os.path.lexists(f"{out}{ending}") for ending in ENDINGS) or out.resolve() in own_files(path):
        raise InputError(f"{out} exists, and a back-up never overwrites. Choose a new name.")
    partial = out.with_name(f".heavewatch-{os.urandom(6).hex()}.partial")
    try:
        with closing(open_for_reading(path, checked=False)) as database, explaining_writes(out):
            if shutil.disk_usage(out.parent).free < path.stat().st_size + _SPARE_BYTES:
                raise InputError(f"There is not enough space for {out}. Choose another disk.")
            partial.touch(exist_ok=False)
            with database.transaction() as connection, closing(sqlite3.connect(partial)) as copy:
                # A first read fixes the moment. Without it, each commit would start the copy again.
                connection.exec_driver_sql("SELECT count(*) FROM units").all()
                source = cast(sqlite3.Connection, connection.connection.driver_connection)
                source.backup(
                    copy, pages=_PAGES_AT_ONCE, progress=lambda _, left, of: progress(1 - left / of)
                )
            with closing(sqlite3.connect(partial)) as copy:
                copy.execute("PRAGMA journal_mode = DELETE")
                if copy.execute("PRAGMA quick_check(1)").fetchone() != ("ok",):
                    problem = "is damaged, so no back-up was made. Keep the earlier ones"
                    raise HistoryError(path, problem, Cause.DAMAGED)
            partial.rename(out)
    except sqlite3.Error as error:
        raise InputError(f"Cannot back {path} up to {out}: {error}. Check both disks.") from error
    finally:
        with suppress(OSError):
            partial.unlink()


def own_files(path: Path) -> list[Path]:
    return [beside(path, ending) for ending in (*ENDINGS, ".lock")]
