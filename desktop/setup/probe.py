"""Listens to one port for the Setup page. Nothing that it hears reaches an engine."""

import os
import re
import threading
import time
from collections import deque
from collections.abc import Collection, Sequence
from urllib.parse import parse_qsl, unquote, urlsplit

from desktop.feeds.decoder import INVERTIBLE
from desktop.feeds.monitor import SILENT_AFTER_S, FeedMonitor
from desktop.feeds.reader import FeedReader, decoder_for
from desktop.setup.sign_check import SIGHTS, SPAN_S
from estimation.readings import FeedState
from storage.feed_settings import FeedSettings
from widgets.setup.watch_panel import RAW_LINES, Heard

_RAW_BYTES = 1024
_BYTES_A_LINE = 16
_KEPT_SAMPLES = 500


class Probe:
    """A port that the console holds is overheard, and any other opened. Raises InputError for a bad URL."""

    def __init__(self, settings: FeedSettings, held: Sequence[FeedReader]) -> None:
        own = FeedReader(settings, lambda _: True, time.time)
        self._reader = next((reader for reader in held if _same_port(reader.address, own.address)), own)
        self._is_own = self._reader is own
        self._differs = _options(self._reader.address) != _options(own.address)
        self._decoder, self._monitor = decoder_for(settings), FeedMonitor(settings.name)
        self._lock = threading.Lock()
        self._raw = b""
        self._samples: dict[str, deque[tuple[float, float]]] = {}
        self._heard_s: dict[str, float] = {}
        self._monitor.opened(time.time())
        self._reader.overhear = self._take
        if self._is_own:
            own.start()

    def stop(self) -> None:
        self._reader.overhear = None
        if self._is_own:
            self._reader.stop()

    def heard(self, inverted: Collection[str]) -> Heard:
        now_s, port = time.time(), self._reader.health()
        health = port if port.state is FeedState.CLOSED else self._monitor.health(port.address, now_s)
        flipped = {channel for name in inverted for channel in INVERTIBLE.get(name, ())}
        with self._lock:
            raw = _lines(self._raw)
            values = {
                channel: samples[-1][1] * (-1 if channel in flipped else 1)
                for channel, samples in self._samples.items()
                if now_s - self._heard_s[channel] <= SILENT_AFTER_S
            }
        state = f"{health.detail.rstrip('.')}."
        if health.state is FeedState.LIVE:
            state = f"Live: {', '.join(sorted(health.accepted)).upper()} at {health.rate_hz:.1f} Hz."
        elif health.state is FeedState.UNREADABLE:
            state += " Check the baud rate and the sensor's format."
        if self._differs:
            state += f" The console holds this port as {port.address}; other settings count once applied."
        is_wrong = health.state not in (FeedState.LIVE, FeedState.WAITING)
        return Heard(state[0].upper() + state[1:], is_wrong, raw, values)

    def recent(self, name: str) -> list[tuple[float, float]]:
        """The last moments of heave, roll or pitch, with the sign that the format gives."""
        channel = SIGHTS[name].channel
        with self._lock:
            if time.time() - self._heard_s.get(channel, 0.0) > SPAN_S:
                return []
            samples = list(self._samples[channel])
        # A sensor that sends once a second still gives two.
        return samples[-max(2, sum(time_s >= samples[-1][0] - SPAN_S for time_s, _ in samples)) :]

    def _take(self, chunks: list[bytes]) -> None:
        now_s = time.time()
        readings = self._decoder.decode_chunks(chunks, now_s)
        self._monitor.received(now_s, readings, self._decoder.accepted, self._decoder.dropped)
        with self._lock:
            self._raw = (self._raw + b"".join(chunks))[-_RAW_BYTES:]
            for reading in readings:
                for channel, value in reading.values.items():
                    self._samples.setdefault(channel, deque(maxlen=_KEPT_SAMPLES)).append(
                        (reading.time_s, value)
                    )
                    self._heard_s[channel] = now_s


def _lines(raw: bytes) -> list[str]:
    """Text as text, and binary telegrams or a wrong baud rate in hexadecimal."""
    if len(re.findall(rb"[^ -~\r\n]", raw)) <= len(raw) // 20:
        return [re.sub(rb"[^ -~]", b"?", line).decode() for line in raw.splitlines() if line][-RAW_LINES:]
    last = raw[-RAW_LINES * _BYTES_A_LINE :]
    return [last[start : start + _BYTES_A_LINE].hex(" ") for start in range(0, len(last), _BYTES_A_LINE)]


def _options(address: str) -> dict[str, str]:
    return {"baud": "9600"} | dict(parse_qsl(urlsplit(address).query))


def _same_port(first: str, second: str) -> bool:
    a, b = urlsplit(first), urlsplit(second)
    if a.scheme != b.scheme:
        return False
    if a.scheme != "serial":
        return a.port == b.port and (a.hostname == b.hostname or "0.0.0.0" in (a.hostname, b.hostname))
    return len({os.path.normcase(os.path.realpath(unquote(url.netloc or url.path))) for url in (a, b)}) == 1
