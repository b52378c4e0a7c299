"""Readings from Heavewatch's own raw logs of one feed, decoded read by read as they were live."""

from collections import Counter
from collections.abc import Iterator, Sequence

from desktop.feeds.log_source import nothing_usable
from desktop.feeds.reader import decoder_for
from estimation.readings import Reading
from storage.capture import Capture
from storage.feed_settings import FeedSettings


class CaptureSource:
    """Iterable once. The files share one decoder, as a telegram may lie across two."""

    def __init__(self, captures: Sequence[Capture], settings: FeedSettings) -> None:
        self._captures = sorted(captures, key=lambda capture: capture.start_s)
        self._decoder = decoder_for(settings)
        self._done = 0
        self.accepted: Counter[str] = self._decoder.accepted
        self.dropped: Counter[str] = self._decoder.dropped

    @property
    def progress(self) -> float:
        current = self._captures[self._done].log.progress if self._done < len(self._captures) else 0.0
        return (self._done + current) / len(self._captures)

    def __iter__(self) -> Iterator[Reading]:
        usable, now_s, is_broken = False, 0.0, True
        for capture in self._captures:
            for read in capture:
                if read.arrived_s < now_s:
                    self.dropped["logger time runs backwards"] += 1
                    is_broken = True
                    continue
                if is_broken or read.follows_break:
                    self._decoder.interrupt()
                now_s, is_broken = read.arrived_s, False
                for reading in self._decoder.decode_chunks(read.chunks, now_s):
                    usable = usable or bool(reading.values or reading.waves)
                    yield reading
            if capture.damaged:
                self.dropped["damaged line in the raw log"] += capture.damaged
            self._done += 1
        if not usable:
            raise nothing_usable(self._captures[0].path, self.accepted + self.dropped)
