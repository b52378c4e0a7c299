"""Cuts a feed into messages that have no mark of their own: lines, or whole chunks."""

import re
from collections import Counter

from desktop.feeds.formats.telegram import GARBLED, LONGEST_LINE, TOO_LONG, MessageFormat
from desktop.feeds.framer import Frame

_LINE_END = re.compile(rb"[\r\n]")


class MessageFramer:
    """Holds at most one line between chunks."""

    def __init__(self, entry: MessageFormat, dropped: Counter[str]) -> None:
        self._format, self._dropped = entry, dropped
        self._held = b""
        self._skipping = False

    def interrupt(self) -> None:
        """The tail of a line can pass for a whole one, so the line that a stream starts in is not read."""
        if self._held:
            self._dropped[GARBLED] += 1
        self._held, self._skipping = b"", not self._format.ends_with_chunk
        if self._skipping:
            self._dropped["first line after a break"] += 1

    def frames(self, chunk: bytes, arrived_s: float) -> list[Frame]:
        if not self._format.in_lines:
            return [Frame(self._format, chunk, None, arrived_s)]
        *lines, self._held = _LINE_END.split(self._held + chunk + b"\n" * self._format.ends_with_chunk)
        frames = []
        for line in lines:
            if self._skipping:
                self._skipping = False
            elif len(line) > LONGEST_LINE:
                self._dropped[TOO_LONG] += 1
            elif line.strip():
                frames.append(Frame(self._format, line, None, arrived_s))
        if len(self._held) > LONGEST_LINE and not self._skipping:
            self._dropped[TOO_LONG] += 1
            self._skipping = True
        if self._skipping:
            self._held = b""
        return frames
