"""Heavewatch's own raw logs: what a port gave, read by read, so that a replay decodes it as the feed did.

The first line names the unit and the feed. Each read is a line: its Unix time, then each chunk after a tab.
Bytes that are not printable, and `%`, are written as `%XX`. A line `# break` says that bytes were lost.
"""

import json
import re
import shutil
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime
from errno import ENOSPC
from io import FileIO
from itertools import count
from pathlib import Path
from urllib.parse import quote_from_bytes, unquote_to_bytes

from storage.errors import InputError
from storage.feed_settings import RawLogSettings
from storage.raw_log import RawLog

LARGEST_FILE_BYTES = 100_000_000
SPARED_BYTES = 500_000_000
"""Left free on the disk, for the history."""

_MARK = b"# Heavewatch raw log 1 "
_BREAK = b"# break"
_PLAIN = bytes(range(32, 127)).replace(b"%", b"")
_READ = re.compile(rb"(\d{1,11}\.\d{1,20})\t([\t -~]+)")
_LONGEST_LINE = 4_000_000
"""Over three times what a feed's rate limit lets through in one read."""
_DAY_S = 86_400


@dataclass(frozen=True, slots=True)
class Read:
    """The chunks that came together."""

    arrived_s: float
    chunks: Sequence[bytes]
    follows_break: bool = False


class CaptureWriter:
    """Starts a file each UTC day, at `largest_bytes`, and after a failure. It never opens an old one."""

    def __init__(self, settings: RawLogSettings, feed: str, largest_bytes: int = LARGEST_FILE_BYTES) -> None:
        self._folder, self._largest_bytes = settings.folder, largest_bytes
        self._stem = re.sub(r"[^\w-]+", "_", f"{settings.unit[:30]}-{feed[:30]}")
        self._header = _MARK + json.dumps([settings.unit, feed]).encode() + b"\n"
        self._file: FileIO | None = None
        self._day = self._size = 0

    def write(self, reads: Sequence[Read]) -> None:
        """Raises OSError."""
        try:
            self._folder.mkdir(parents=True, exist_ok=True)
            if shutil.disk_usage(self._folder).free < SPARED_BYTES:
                raise OSError(ENOSPC, "the disk is nearly full")
            for read in reads:
                self._append(read)
        except OSError:
            self.close()
            raise

    def close(self) -> None:
        if self._file is not None:
            with suppress(OSError):
                self._file.close()
        self._file = None

    def _append(self, read: Read) -> None:
        quoted = (quote_from_bytes(chunk, _PLAIN) for chunk in read.chunks)
        line = "\t".join([repr(float(read.arrived_s)), *quoted]).encode() + b"\n"
        line = _BREAK + b"\n" + line if read.follows_break else line
        day = int(read.arrived_s // _DAY_S)
        if self._file is None or day != self._day or self._size >= self._largest_bytes:
            self.close()
            self._file, self._day, self._size = self._new_file(read.arrived_s), day, 0
            line = self._header + line
        self._size += len(line)
        if self._file.write(line) != len(line):
            raise OSError(ENOSPC, "the disk is full")

    def _new_file(self, time_s: float) -> FileIO:
        stem = f"{self._stem}-{datetime.fromtimestamp(time_s, UTC):%Y%m%dT%H%M%SZ}"
        paths = (self._folder / f"{stem}{f'_{n}' if n > 1 else ''}.log" for n in count(1))
        return FileIO(next(path for path in paths if not path.exists()), "x")


class Capture:
    """One file. `damaged` counts the lines that could not be read; each is a break."""

    def __init__(self, path: Path) -> None:
        self.path, self.damaged = path, 0
        self.log = RawLog(path)
        try:
            self.unit, self.feed = map(str, json.loads(next(self._lines()).removeprefix(_MARK)[:2000]))
        except (ValueError, TypeError, RecursionError, StopIteration):
            raise InputError(f"{path}, line 1: the raw log's heading is damaged. Copy it again.") from None
        self.start_s = next((read.arrived_s for read in self), 0.0)
        self.damaged = 0

    def __iter__(self) -> Iterator[Read]:
        follows_break = False
        for line in self._lines():
            if found := _READ.fullmatch(line):
                yield Read(float(found[1]), [*map(unquote_to_bytes, found[2].split(b"\t"))], follows_break)
                follows_break = False
            elif not line.startswith(_MARK):
                follows_break = True
                self.damaged += line != _BREAK

    def _lines(self) -> Iterator[bytes]:
        """One that is cut short or endless is given as empty."""
        held, is_endless = b"", False
        for block in self.log.blocks():
            *lines, held = (held + block).split(b"\n")
            for line in lines:
                yield b"" if is_endless else line.removesuffix(b"\r")
                is_endless = False
            if len(held) > _LONGEST_LINE:
                held, is_endless = b"", True
        if held or is_endless:
            yield b""


def is_capture(path: Path) -> bool:
    return next(RawLog(path).blocks(), b"").startswith(_MARK)
