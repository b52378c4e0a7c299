"""Finds telegrams in a stream of bytes, however it was cut into chunks."""

import re
from collections import Counter, deque
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from desktop.feeds.formats import nmea
from desktop.feeds.formats.telegram import (
    GARBLED,
    LONGEST_LINE,
    NOT_USED,
    TOO_LONG,
    MessageFormat,
    RecordFormat,
)

_TEXT = rb"[ -#%-)+-\[\]-~]"
"""Printable, except the delimiters `$`, `*` and backslash."""
_HEX = rb"[0-9A-Fa-f]"
_SENTENCE = re.compile(
    rb"[$!]([A-Z][A-Z0-9]{2,9}(?:,%b{0,%d}+)?)(?:\*(%b{2}|%b(?=[^0-9A-Fa-f]))|(?=[\r\n]))"
    % (_TEXT, LONGEST_LINE, _HEX, _HEX)
)
_SENTENCE_BEGUN = re.compile(rb"[$!]%b{0,%d}+(?:\*%b?)?\Z" % (_TEXT, LONGEST_LINE + 11, _HEX))

# IEC 61162-450 puts a header before each datagram, and tag blocks before each sentence.
_WRAPPING = re.compile(rb"UdPbC\x00|\\(%b{1,200}+)\*(%b{2})\\" % (_TEXT, _HEX))
_WRAPPING_BEGUN = re.compile(rb"(?:U|Ud|UdP|UdPb|UdPbC|\\%b{0,200}+(?:\*%b{0,2})?)\Z" % (_TEXT, _HEX))
_SOURCE = re.compile(rb"(?:^|,)s:([^,]+)")
_FILE_TRANSFER = (b"RaUdP\x00", b"RpUdP\x00", b"RrUdP\x00")
_DATAGRAM_STARTS = (b"$", b"\\", b"UdPbC\x00")

_SENTENCE_GROUP, _WRAPPING_GROUP, _FIRST_RECORD_GROUP = 1, 2, 3
_LINE_END = re.compile(rb"[\r\n]+")


class Frame(NamedTuple):
    """A whole record, or (with no `format`) what lies between a sentence's `$` and `*`.

    `source` is the name in the tag block before it.
    """

    format: RecordFormat | MessageFormat | None
    body: bytes
    checksum: bytes | None
    arrived_s: float
    source: str = ""


class Framer:
    """Holds only the start of one telegram between chunks, and counts noise in `dropped`."""

    def __init__(self, records: Sequence[RecordFormat], dropped: Counter[str]) -> None:
        starts = [rb"[$!]", rb"\\|U(?:d|\Z)", *(record.start.pattern for record in records)]
        self._start = re.compile(b"|".join(b"(%b)" % start for start in starts))
        self._records = records
        self._dropped = dropped
        self._held = b""
        self._held_from = 0
        self._chunk_ends: deque[tuple[int, float]] = deque()
        self._in_step: set[str] = set()
        self._in_noise = False
        self._source = ""

    def interrupt(self) -> None:
        """Bytes were lost here, so what is held must not be joined to what follows."""
        self._skip(self._held + b"\n")
        self._held, self._source = b"", ""
        self._chunk_ends.clear()
        self._in_step.clear()

    def frames(self, chunk: bytes, arrived_s: float) -> list[Frame]:
        if chunk.startswith(_FILE_TRANSFER):
            self._dropped[f"{NOT_USED}file transfer"] += 1
            return []
        if not chunk:
            return []
        if self._held.startswith(b"$") and chunk.startswith(_DATAGRAM_STARTS):
            # The datagram before had no line ending.
            chunk = b"\n" + chunk
        data = self._held + chunk
        self._chunk_ends.append((self._held_from + len(data), arrived_s))
        return list(self._scan(data))

    def _scan(self, data: bytes) -> Iterator[Frame]:
        done = offset = 0
        hold_from = len(data)
        while offset < len(data) and (found := self._start.search(data, offset)):
            offset = found.start()
            group = found.lastindex or 0
            record = None
            if group == _SENTENCE_GROUP:
                whole = _SENTENCE.match(data, offset)
                length = whole.end() - offset if whole else None if _SENTENCE_BEGUN.match(data, offset) else 0
            elif group == _WRAPPING_GROUP:
                whole = _WRAPPING.match(data, offset)
                length = whole.end() - offset if whole else None if _WRAPPING_BEGUN.match(data, offset) else 0
            else:
                whole, record = None, self._records[group - _FIRST_RECORD_GROUP]
                in_step = record.name in self._in_step and not data[done:offset].strip(b"\r\n")
                length = record.measure(data, offset, in_step)
            if length is None:
                hold_from = offset
                break
            if not length:
                offset += 1
                continue
            if offset > done:
                self._skip(data[done:offset])
            self._in_noise = False
            done = offset + length
            if record:
                self._in_step.add(record.name)
                yield Frame(record, data[offset:done], None, self._arrival_s(done), self._source)
            elif whole and group == _SENTENCE_GROUP:
                yield Frame(None, whole[1], whole[2], self._arrival_s(done), self._source)
            self._source = self._tagged(whole) if whole and group == _WRAPPING_GROUP else ""
            offset = done
        if hold_from > done:
            self._skip(data[done:hold_from])
        self._held = data[hold_from:]
        self._held_from += hold_from
        while self._chunk_ends and self._chunk_ends[0][0] <= self._held_from:
            self._chunk_ends.popleft()

    def _tagged(self, wrapping: re.Match[bytes]) -> str:
        """A sentence may have several tag blocks, of which one names its source."""
        tags, checksum = wrapping.groups()
        if not tags or nmea.checksum(tags) != int(checksum, 16):
            return ""
        return found[1].decode() if (found := _SOURCE.search(tags)) else self._source

    def _arrival_s(self, end: int) -> float:
        """When the byte before `end` came."""
        while self._chunk_ends[0][0] < self._held_from + end:
            self._chunk_ends.popleft()
        return self._chunk_ends[0][1]

    def _skip(self, gap: bytes) -> None:
        """Count each line of noise once, in however many chunks it comes."""
        self._source = ""
        if not gap.strip(b"\r\n"):
            self._in_noise = False
            return
        self._in_step.clear()
        for index, line in enumerate(_LINE_END.split(gap)):
            self._in_noise = self._in_noise and index == 0
            if line.strip(b" \t\x00") and not self._in_noise:
                self._dropped[_kind_of_noise(line)] += 1
                self._in_noise = True


def _kind_of_noise(line: bytes) -> str:
    if line.startswith(b"$") and len(line) > LONGEST_LINE:
        return TOO_LONG
    return GARBLED if line.startswith((b"$", b":")) else "unrecognised data"
