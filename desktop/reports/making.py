"""Making a report while the console runs: by `heavewatch report`, in a process of its own.

Reading a farm's shift takes minutes, and in a thread it would hold up the engines and the window.
"""

import os
import re
import shutil
import subprocess
import sys
import threading
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import count
from pathlib import Path
from tempfile import TemporaryDirectory

from desktop.reports.shifts import Calendar, Period
from storage.errors import InputError
from storage.whole_file import replacing
from widgets.wording import is_dated

_POLL_S = 0.2
_NICENESS = 5
_LONGEST_NAME_BYTES = 80
_NOT_IN_NAMES = re.compile(r'[\x00-\x1f<>:"/\\|?*]')


@dataclass(frozen=True)
class Order:
    """With no `unit`, it is for all of them."""

    history_path: Path
    period: Period
    folder: Path
    stem: str
    formats: Sequence[str]
    unit: str | None = None


def file_stem(calendar: Calendar, period: Period, *names: str) -> str:
    """It sorts by time, and is a name that Windows allows."""
    if is_dated(period.to_s):
        start, end = calendar.local(period.from_s), calendar.local(period.to_s)
        times = f"{start:%Y-%m-%d %H%M}-{end:%H%M}"
    else:
        times = f"{period.from_s:.0f}-{period.to_s:.0f} s"
    short = (name.encode()[:_LONGEST_NAME_BYTES].decode(errors="ignore") for name in names if name)
    return _NOT_IN_NAMES.sub("_", " ".join([times, *short]))


def make_report(order: Order, stopping: threading.Event) -> list[Path]:
    """Returns the new files, or none if it was stopped. Raises InputError."""
    try:
        order.folder.mkdir(parents=True, exist_ok=True)
        # On Windows, tempfile would go on trying names in a folder that it may not write to.
        (probe := order.folder / f".heavewatch-{os.urandom(6).hex()}").touch()
        probe.unlink()
        with TemporaryDirectory(prefix="heavewatch-report-", ignore_cleanup_errors=True) as scratch:
            drafts = [Path(scratch, f"report.{name}") for name in order.formats]
            return _publish(drafts, order) if _drafted(order, drafts, stopping) else []
    except OSError as error:
        reason = "a file has its name" if isinstance(error, FileExistsError) else error.strerror
        raise InputError(
            f"Cannot write to {order.folder}: {reason}. Check that it is a folder that may be written to, "
            "and that it has space."
        ) from error


def _drafted(order: Order, drafts: list[Path], stopping: threading.Event) -> bool:
    command = [sys.executable, *([] if getattr(sys, "frozen", False) else ["-P", "-m", "desktop"]), "report"]
    command += [f"--db={order.history_path}", f"--from={order.period.from_s}", f"--to={order.period.to_s}"]
    command += [f"--out={draft}" for draft in drafts] + ([f"--name={order.unit}"] if order.unit else [])
    flags = 0
    if sys.platform == "win32":
        flags = subprocess.CREATE_NO_WINDOW | subprocess.BELOW_NORMAL_PRIORITY_CLASS
    with subprocess.Popen(
        command,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        errors="replace",
        creationflags=flags,
    ) as child:
        if sys.platform != "win32":
            with suppress(OSError):
                os.setpriority(os.PRIO_PROCESS, child.pid, _NICENESS)
        while not stopping.is_set():
            try:
                said = child.communicate(timeout=_POLL_S)[1].strip().rpartition("\n")[2]
            except subprocess.TimeoutExpired:
                continue
            if child.returncode:
                raise InputError(
                    said.removeprefix("heavewatch: ") or f"It ended with status {child.returncode}."
                )
            return True
        child.kill()
    return False


def _publish(drafts: list[Path], order: Order) -> list[Path]:
    """All or none, under the first name that is free in every format. Nothing is ever overwritten."""
    for number in count(1):
        stem = order.stem if number == 1 else f"{order.stem} ({number})"
        claimed: list[Path] = []
        try:
            for draft in drafts:
                (path := order.folder / f"{stem}{draft.suffix}").touch(exist_ok=False)
                claimed.append(path)
            for draft, path in zip(drafts, claimed, strict=True):
                with draft.open("rb") as source, replacing(path) as file:
                    shutil.copyfileobj(source, file)
        except (OSError, InputError) as error:
            for path in claimed:
                path.unlink(missing_ok=True)
            if not isinstance(error, FileExistsError):
                raise
        else:
            break
    return claimed
