"""Backing the history up while it is in use."""

import os
import shutil
import sqlite3
from collections.abc import Callable
from contextlib import closing, suppress
from pathlib import Path
from typing import cast

from storage.errors import InputError
from storage.history.database import Cause, HistoryError, open_for_reading
from storage.history.files import ENDINGS, own_files
from storage.whole_file import explaining_writes

_PAGES_AT_ONCE = 2048
_SPARE_BYTES = 100 << 20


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
