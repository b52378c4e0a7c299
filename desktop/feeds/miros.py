"""From the bytes of a Miros wave radar's feed to readings. Its messages are the text of its files."""

import re
from collections import Counter
from collections.abc import Sequence

from desktop.feeds.formats.telegram import GARBLED, NOT_USED
from desktop.feeds.fresh_waves import FreshWaves, wave_readings
from estimation.readings import Reading
from estimation.waves.spectrum import MeasuredWaves
from storage.feed_settings import FeedSettings
from storage.wave_files import df022, miros_sections
from storage.wave_files.fields import Malformed
from storage.wave_files.plausibility import is_plausible
from storage.wave_files.reader import MIROS_FORMATS

NAME = "miros"
LONGEST_MESSAGE = 262_144
"""In characters. A directional spectrum has about 11,000."""

_STARTS = (df022.START, miros_sections.START)
_MARK_LENGTH = len(miros_sections.START)
_LINE_END = re.compile(r"[\r\n]|(?=\[GENERAL\])|(?=!!!!)|(?<=\${7})|(?<=\d,[EW])")
"""A datagram's last line may have no ending, so a start mark, an end mark or a longitude ends one too."""


def is_miros(settings: FeedSettings) -> bool:
    return (settings.format or "").lower() == NAME


class MirosDecoder:
    """Holds at most one message between chunks. `accepted` counts by format, and `dropped` by reason."""

    def __init__(self, feed: str) -> None:
        self.accepted: Counter[str] = Counter()
        self.dropped: Counter[str] = Counter()
        self._feed = feed
        self._fresh = FreshWaves(self.accepted, self.dropped)
        self._unended = ""
        self._message: list[str] = []
        self._length = 0
        self._in_noise = False

    def interrupt(self) -> None:
        """The port was opened afresh, or bytes were lost. A whole header still serves later rows."""
        self._unended = ""
        if self._message and self._message[-1] != miros_sections.DATA:
            self._message = []
            self.dropped[GARBLED] += 1

    def decode_chunks(self, chunks: Sequence[bytes], arrived_s: float) -> list[Reading]:
        # Only the end of the held line is searched again, where a mark may have begun.
        held, tail = self._unended[:-_MARK_LENGTH], self._unended[-_MARK_LENGTH:]
        first, *rest = _LINE_END.split(tail + b"".join(chunks).decode("latin-1"))
        *lines, self._unended = held + first, *rest
        found = [waves for line in map(str.strip, lines) if line for waves in self._take(line)]
        if len(self._unended) > LONGEST_MESSAGE:
            self._unended, self._message = "", []
            self.dropped["unrecognised data"] += 1
        return wave_readings(self._feed, self._fresh.select(found, arrived_s), arrived_s)

    def _take(self, line: str) -> list[MeasuredWaves]:
        message = self._message
        if line in _STARTS:
            if message and message[-1] != miros_sections.DATA:
                self.dropped[GARBLED] += 1
            self._message, self._length, self._in_noise = [line], 0, False
        elif not message:
            if not self._in_noise:
                self.dropped["unrecognised data"] += 1
            self._in_noise = True
        elif message[-1] == miros_sections.DATA:
            # The header is kept, as further rows may follow without one.
            return self._parse([*message, line])
        elif line == df022.END:
            self._message = []
            return self._parse([*message, line])
        else:
            message.append(line)
            self._length += len(line)
            if self._length > LONGEST_MESSAGE:
                self._message = []
        return []

    def _parse(self, lines: list[str]) -> list[MeasuredWaves]:
        entry = next((entry for entry in MIROS_FORMATS if entry.recognises(lines)), None)
        if entry is None:
            self.dropped[f"{NOT_USED}other Miros formats"] += 1
            return []
        try:
            found = [waves for waves in entry.parse(lines, "") if is_plausible(waves.spectrum)]
        except Malformed:
            self.dropped[GARBLED] += 1
            return []
        if not found:
            self.dropped["waves missing, flagged or implausible"] += 1
        return found
