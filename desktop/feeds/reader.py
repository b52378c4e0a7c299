"""A thread that keeps one feed's port open and hands on its readings."""

import logging
import threading
from collections.abc import Callable
from dataclasses import replace

from desktop.feeds.decoder import Decoder
from desktop.feeds.fresh_waves import LIVE_WITHIN_S
from desktop.feeds.miros import MirosDecoder, is_miros
from desktop.feeds.monitor import SILENT_AFTER_S, FeedMonitor
from desktop.feeds.ports import transport_for
from desktop.feeds.rate_limit import OVER_THE_LIMIT, RateLimit
from desktop.feeds.raw_recorder import RawRecorder
from desktop.feeds.timing import SANE_WITHIN_S
from desktop.feeds.udp import UdpTransport
from estimation.readings import FeedHealth, Reading
from storage.capture import CaptureWriter, Read
from storage.errors import InputError
from storage.feed_settings import FeedSettings

_FIRST_RETRY_S, _LONGEST_RETRY_S = 0.5, 10.0
_JOIN_TIMEOUT_S = 1.0
_WRONG_CLOCK = f"Its clock is over {SANE_WITHIN_S:g} s from ours, so times of arrival are used."

_log = logging.getLogger(__name__)


def decoder_for(settings: FeedSettings) -> Decoder | MirosDecoder:
    return MirosDecoder(settings.name) if is_miros(settings) else Decoder(settings)


class FeedReader:
    """`deliver` is called in the reader's thread, and returns False if it had no room.

    `clock` gives Unix seconds and must not step.
    """

    def __init__(
        self, settings: FeedSettings, deliver: Callable[[list[Reading]], bool], clock: Callable[[], float]
    ) -> None:
        self._name = settings.name
        self._deliver = deliver
        self._clock = clock
        self._decoder = decoder_for(settings)
        self._transport = transport_for(settings, self._decoder.dropped)
        self._limit = RateLimit()
        raw_log = settings.raw_log
        self._recorder = RawRecorder(CaptureWriter(raw_log, self._name), self._name) if raw_log else None
        self.overhear: Callable[[list[bytes]], None] | None = None
        """Given the raw bytes too, in the reader's thread, once the readings have been delivered."""
        silent_after_s = LIVE_WITHIN_S if is_miros(settings) else SILENT_AFTER_S
        self._monitor = FeedMonitor(settings.name, silent_after_s)
        self._reopen_after_s = max(self._transport.patience_s, silent_after_s if is_miros(settings) else 0.0)
        self._is_open = self._is_broken = False
        self._active_s = 0.0
        self._retry_s = _FIRST_RETRY_S
        self._stopping = threading.Event()
        self._thread = threading.Thread(target=self._run, name=f"feed {settings.name}", daemon=True)

    @property
    def address(self) -> str:
        return self._transport.address

    @property
    def port(self) -> int | None:
        """The UDP port; after `open`, the one really bound."""
        return self._transport.port if isinstance(self._transport, UdpTransport) else None

    def open(self) -> None:
        """Try the port once. An absent device does not raise, since it may yet be plugged in.

        A connection is left to the reader's thread, so that a dead host does not hold up the start.
        """
        if not self._transport.is_remote:
            self._open()

    def start(self) -> None:
        if self._transport.is_remote:
            self._monitor.opened(self._clock())
        if self._recorder:
            self._recorder.start()
        self._thread.start()

    def stop(self) -> None:
        self._stopping.set()
        if self._thread.is_alive():
            self._thread.join(_JOIN_TIMEOUT_S)
        else:
            self._close("Stopped")
        if self._recorder:
            self._recorder.stop()

    def health(self) -> FeedHealth:
        now_s, decoder = self._clock(), self._decoder
        health = self._monitor.health(self.address, now_s)
        if (
            not health.detail
            and isinstance(decoder, Decoder)
            and now_s - decoder.wrong_clock_s < SILENT_AFTER_S
        ):
            health = replace(health, detail=_WRONG_CLOCK)
        return self._recorder.noted_in(health) if self._recorder else health

    def _open(self) -> None:
        if self._is_open:
            return
        try:
            self._transport.open()
        except InputError as error:
            self._monitor.closed(str(error))
            raise InputError(f"Feed {self._name!r} ({self.address}): {error}") from error
        except OSError as error:
            self._monitor.closed(str(error))
        else:
            self._is_open, self._is_broken, self._active_s = True, True, self._clock()
            self._monitor.opened(self._active_s)

    def _run(self) -> None:
        while not self._stopping.is_set():
            try:
                self._open()
                if self._is_open:
                    self._read()
                    if self._is_open or not self._transport.is_remote:
                        continue
            except InputError as error:
                _log.debug("%s", error)
            except Exception as error:
                _log.warning("%s lost its port: %s", self._name, error)
                self._close(self._transport.lost)
            self._stopping.wait(self._retry_s)
            self._retry_s = min(2 * self._retry_s, _LONGEST_RETRY_S)
        self._close("Stopped")

    def _read(self) -> None:
        decoder = self._decoder
        dropped_before = decoder.dropped.total()
        chunks = self._transport.read()
        now_s = self._clock()
        if not chunks and decoder.dropped.total() == dropped_before:
            if now_s - self._active_s > self._reopen_after_s:
                self._is_open = False
                self._transport.close()
            return
        self._active_s, readings = now_s, []
        if chunks and self._limit.admits(chunks, now_s):
            readings = self._hand_on(Read(now_s, chunks, self._is_broken))
            self._is_broken = False
        elif chunks:
            decoder.dropped[OVER_THE_LIMIT] += len(chunks)
            self._is_broken = True
        # Not on any bytes: a busy server may send a greeting, and hang up.
        if readings:
            self._retry_s = _FIRST_RETRY_S
        self._monitor.received(now_s, readings, decoder.accepted, decoder.dropped)

    def _hand_on(self, read: Read) -> list[Reading]:
        decoder = self._decoder
        if self._recorder:
            self._recorder.add(read)
        try:
            if read.follows_break:
                decoder.interrupt()
            readings = decoder.decode_chunks(read.chunks, read.arrived_s)
            if readings and not self._deliver(readings):
                decoder.dropped["console too busy"] += len(readings)
            if (overhear := self.overhear) is not None:
                overhear(list(read.chunks))
        except Exception:
            # Logged once: the same fault could come with every telegram.
            if not decoder.dropped["internal error"]:
                _log.exception("%s could not hand on its data", self._name)
            decoder.dropped["internal error"] += 1
            return []
        return readings

    def _close(self, because: str) -> None:
        self._is_open = False
        self._transport.close()
        self._monitor.closed(because)
