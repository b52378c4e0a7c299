"""From bytes to checked telegrams."""

from collections import Counter

from desktop.feeds.formats import nmea
from desktop.feeds.formats.table import FORMATS
from desktop.feeds.formats.telegram import (
    NOT_USED,
    Format,
    MessageFormat,
    Received,
    RecordFormat,
    SentenceFormat,
    Unusable,
)
from desktop.feeds.framer import Frame, Framer
from desktop.feeds.message_framer import MessageFramer
from storage.feed_settings import FeedSettings

_MAX_REASONS = 60
"""Past this many, further unused sentences share one key. Faults have a fixed set of reasons."""


class Parser:
    """Recognises every format; `named` takes the place of any other with its header."""

    def __init__(self, feed: FeedSettings, named: Format | None, dropped: Counter[str]) -> None:
        formats = [entry for entry in FORMATS.values() if not entry.variant or entry is named]
        formats.sort(key=lambda entry: entry is named)
        formats = [entry.for_feed(feed) if entry.for_feed else entry for entry in formats]
        self._sentences = {
            header: entry
            for entry in formats
            if isinstance(entry, SentenceFormat)
            for header in (entry.header, *entry.other_headers)
        }
        self.framer = (
            MessageFramer(formats[-1], dropped)
            if isinstance(formats[-1], MessageFormat)
            else Framer([entry for entry in formats if isinstance(entry, RecordFormat)], dropped)
        )
        self._sources = feed.sources
        self._dropped = dropped

    def parse(self, chunk: bytes, arrived_s: float) -> list[Received]:
        received = []
        for frame in self.framer.frames(chunk, arrived_s):
            try:
                if self._sources and frame.source.upper() not in self._sources:
                    source = f"source {frame.source[:16]}" if frame.source else "telegram with no source"
                    self._drop(f"{NOT_USED}{source}, not in `sources`")
                elif frame.format:
                    received.append(Received(frame.format, frame.format.decode(frame.body), frame.arrived_s))
                else:
                    received.append(self._sentence(frame))
            except Unusable as problem:
                self._drop(str(problem))
        return received

    def _sentence(self, frame: Frame) -> Received:
        if frame.checksum and int(frame.checksum, 16) != nmea.checksum(frame.body):
            raise Unusable("bad checksum")
        address, *fields = frame.body.split(b",")
        header = address[2:] if len(address) == 5 and not address.startswith(b"P") else address
        entry = self._sentences.get(b",".join([header, *fields[:1]])) or self._sentences.get(header)
        if entry is None:
            raise Unusable(NOT_USED + header.decode())
        if entry.checksum_required and not frame.checksum:
            raise Unusable("no checksum")
        return Received(entry, entry.decode(fields), frame.arrived_s)

    def _drop(self, reason: str) -> None:
        if reason not in self._dropped and len(self._dropped) >= _MAX_REASONS and reason.startswith(NOT_USED):
            reason = f"{NOT_USED}other sentences"
        self._dropped[reason] += 1
