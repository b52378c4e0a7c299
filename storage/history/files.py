"""The history as files: claiming it, and setting it aside."""

import os
import sqlite3
from contextlib import suppress
from datetime import UTC, datetime
from itertools import count
from pathlib import Path

from storage.history.database import Cause, HistoryError, explained

ENDINGS = ("-wal", "-shm", "-journal", "")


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


def own_files(path: Path) -> list[Path]:
    return [beside(path, ending) for ending in (*ENDINGS, ".lock")]
