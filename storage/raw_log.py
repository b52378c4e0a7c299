"""Streams a raw sensor log: text with or without logger times, or a binary capture; gzipped or not."""

import codecs
import gzip
import re
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from functools import lru_cache
from itertools import chain
from pathlib import Path

from storage.errors import InputError

_BLOCK_BYTES = 16_384
_GZIP_MAGIC = b"\x1f\x8b\x08"
_TEXT_BYTES = bytes(range(32, 127)) + b"\t\r\n"
_LEAST_TEXT_SHARE = 0.9

_NAME = rb"[A-Za-z][\w.-]*[ \t]+"
_CLOCK = rb"(?P<hours>[01]\d|2[0-3]):(?P<minutes>[0-5]\d):(?P<seconds>[0-6]\d(?:\.\d+)?)"
_ZONE = rb"(?:Z|(?P<zone>[+-]\d\d:?\d\d))?"
_GAP = rb"(?:[ \t,]+|(?=[$\r\n]))"
_DATED_PREFIXES = tuple(
    (re.compile(b"(?:%b)?(?P<date>%b)%b%b%b%b" % (_NAME, date, join, _CLOCK, _ZONE, end)), date_format)
    for date, date_format, join, end in (
        (rb"\d{4}-\d\d-\d\d", "%Y-%m-%d", rb"[T: ]", _GAP),  # OpenRVDAS, and LDS on Sikuliaq
        (rb"\d\d\+\d{3}", "%y+%j", rb":", _GAP),  # USAP RVDAS
        (rb"\d\d/\d\d/\d{4}", "%m/%d/%Y", rb",", _GAP),  # NOAA SCS
        (rb"\d{4}:\d{3}", "%Y:%j", rb":", _GAP),  # LDS
        (rb"\d{4}/\d\d/\d\d", "%Y/%m/%d", rb" ", rb"[ \t]+(?:%b)?" % _NAME),  # WHOI dsLog
    )
)
_UNIX_PREFIX = re.compile(rb"(?:%b)?(\d{9,10}(?:\.\d+)?)[ \t,]+" % _NAME)


@dataclass(frozen=True, slots=True)
class LogEntry:
    """A line with its ending and without its logger prefix, or a block of a binary capture."""

    arrived_s: float | None
    data: bytes


class RawLog:
    """`progress` is the share of the file read so far."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self.progress = 0.0

    def __iter__(self) -> Iterator[LogEntry]:
        blocks = self.blocks()
        first = next(blocks, b"")
        if not first:
            raise InputError(f"{self._path} is empty. Choose another log.")
        if encoding := _utf16_encoding(first):
            text = codecs.iterdecode(chain([first], blocks), encoding, errors="replace")
            yield from _entries(part.replace("\ufeff", "").encode() for part in text)
        elif _is_text(first):
            yield from _entries(chain([first.removeprefix(codecs.BOM_UTF8)], blocks))
        else:
            yield from (LogEntry(None, block) for block in chain([first], blocks))

    def blocks(self) -> Iterator[bytes]:
        """The file's bytes, unzipped."""
        try:
            size = self._path.stat().st_size
            with self._path.open("rb") as file:
                source = gzip.GzipFile(fileobj=file) if file.peek(3).startswith(_GZIP_MAGIC) else file
                while block := source.read(_BLOCK_BYTES):
                    self.progress = min(file.tell() / size, 1.0) if size else 0.0
                    yield block
        except (EOFError, zlib.error, gzip.BadGzipFile) as error:
            raise InputError(
                f"{self._path}: the gzip file is cut short or damaged. Copy it again."
            ) from error
        except OSError as error:
            raise InputError(
                f"Cannot read {self._path}: {error.strerror or error}. Check the path."
            ) from error
        self.progress = 1.0


def _mostly_printable(data: bytes) -> bool:
    return len(data.translate(None, _TEXT_BYTES)) <= (1 - _LEAST_TEXT_SHARE) * len(data)


def _is_text(block: bytes) -> bool:
    """A log that starts with line noise is still text if a logger has stamped its lines."""
    lines = block.removeprefix(codecs.BOM_UTF8).splitlines()
    return _mostly_printable(block) or any(_split_prefix(line).arrived_s is not None for line in lines)


def _utf16_encoding(block: bytes) -> str | None:
    """By content: a byte order mark may be missing, and a binary capture can start with its bytes."""
    for encoding, low, high in (
        ("utf-16-le", block[::2], block[1::2]),
        ("utf-16-be", block[1::2], block[::2]),
    ):
        if high and high.count(0) >= _LEAST_TEXT_SHARE * len(high) and _mostly_printable(low):
            return encoding
    return None


def _entries(blocks: Iterator[bytes]) -> Iterator[LogEntry]:
    for line in _lines(blocks):
        is_comment = line.startswith(b"#") and not line.startswith(b"#KMB")
        if not is_comment:
            yield _split_prefix(line)


def _lines(blocks: Iterator[bytes]) -> Iterator[bytes]:
    """Lines ended by CR, LF or both. An endless line comes in pieces."""
    rest = b""
    for block in blocks:
        lines = (rest + block).splitlines(keepends=True)
        rest = lines.pop() if lines and len(lines[-1]) < _BLOCK_BYTES else b""
        yield from lines
    if rest:
        yield rest


def _split_prefix(line: bytes) -> LogEntry:
    if line.startswith((b"$", b":")):
        return LogEntry(None, line)
    for pattern, date_format in _DATED_PREFIXES:
        found = pattern.match(line)
        if found and (midnight_s := _midnight_s(found["date"], found["zone"], date_format)) is not None:
            clock_s = 3600 * int(found["hours"]) + 60 * int(found["minutes"]) + float(found["seconds"])
            return LogEntry(midnight_s + clock_s, line[found.end() :])
    if found := _UNIX_PREFIX.match(line):
        return LogEntry(float(found[1]), line[found.end() :])
    return LogEntry(None, line)


@lru_cache(maxsize=8)
def _midnight_s(date: bytes, zone: bytes | None, date_format: str) -> float | None:
    try:
        return datetime.strptime((date + b" " + (zone or b"Z")).decode(), f"{date_format} %z").timestamp()
    except ValueError:
        return None
