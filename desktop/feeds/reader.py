"""A thread that keeps one feed's port open and hands on its readings."""

import logging
import threading
from collections.abc import Callable
from urllib.parse import SplitResult, urlsplit

from desktop.feeds.decoder import Decoder
from desktop.feeds.fresh_waves import LIVE_WITHIN_S
from desktop.feeds.miros import MirosDecoder, is_miros
from desktop.feeds.monitor import SILENT_AFTER_S, FeedMonitor
from desktop.feeds.serial_port import SerialTransport
from desktop.feeds.transport import Transport
from desktop.feeds.udp import UdpTransport
from estimation.readings import FeedHealth, Reading
from storage.errors import InputError
from storage.feed_settings import FeedSettings

TRANSPORTS: dict[str, Callable[[SplitResult], Transport]] = {"udp": UdpTransport, "serial": SerialTransport}

REOPEN_AFTER_SILENCE_S = 60.0
"""A port can die without an error, as when an adapter hangs or a group membership is lost."""
_FIRST_RETRY_S, _LONGEST_RETRY_S = 0.5, 10.0
_JOIN_TIMEOUT_S = 1.0

_log = logging.getLogger(__name__)


def _transport(settings: FeedSettings) -> Transport:
    try:
        url = urlsplit(settings.url)
        if url.scheme not in TRANSPORTS:
            raise InputError(f"the URL must start with {' or '.join(f'{name}://' for name in TRANSPORTS)}.")
        return TRANSPORTS[url.scheme](url)
    except (InputError, ValueError) as error:
        raise InputError(f"Feed {settings.name!r} ({settings.url}): {error}") from error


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
        self._transport = _transport(settings)
        self._decoder = decoder_for(settings)
        self.overhear: Callable[[list[bytes]], None] | None = None
        """Given the raw bytes too, in the reader's thread, once the readings have been delivered."""
        silent_after_s = LIVE_WITHIN_S if is_miros(settings) else SILENT_AFTER_S
        self._monitor = FeedMonitor(settings.name, silent_after_s)
        self._reopen_after_s = max(REOPEN_AFTER_SILENCE_S, silent_after_s)
        self._is_open = False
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
        """Try the port once. An absent device does not raise, since it may yet be plugged in."""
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
            self._is_open, self._active_s = True, self._clock()
            self._monitor.opened(self._active_s)

    def start(self) -> None:
        self._thread.start()

    def stop(self) -> None:
        self._stopping.set()
        if self._thread.is_alive():
            self._thread.join(_JOIN_TIMEOUT_S)
        else:
            self._close("Stopped")

    def health(self) -> FeedHealth:
        return self._monitor.health(self.address, self._clock())

    def _run(self) -> None:
        while not self._stopping.is_set():
            try:
                self.open()
                if self._is_open:
                    self._read()
                    continue
            except InputError as error:
                _log.debug("%s", error)
            except Exception as error:
                _log.warning("%s lost its port: %s", self._name, error)
                self._close("The port was lost. Check the cable and the adapter.")
            self._stopping.wait(self._retry_s)
            self._retry_s = min(2 * self._retry_s, _LONGEST_RETRY_S)
        self._close("Stopped")

    def _read(self) -> None:
        chunks = self._transport.read()
        now_s = self._clock()
        if chunks:
            self._active_s, self._retry_s = now_s, _FIRST_RETRY_S
            self._hand_on(chunks, now_s)
        elif now_s - self._active_s > self._reopen_after_s:
            self._is_open = False
            self._transport.close()

    def _hand_on(self, chunks: list[bytes], now_s: float) -> None:
        decoder = self._decoder
        readings: list[Reading] = []
        try:
            readings = decoder.decode_chunks(chunks, now_s)
            if readings and not self._deliver(readings):
                decoder.dropped["console too busy"] += len(readings)
            if (overhear := self.overhear) is not None:
                overhear(chunks)
        except Exception:
            # Logged once: the same fault could come with every telegram.
            if not decoder.dropped["internal error"]:
                _log.exception("%s could not hand on its data", self._name)
            decoder.dropped["internal error"] += 1
            readings = []
        self._monitor.received(now_s, readings, decoder.accepted, decoder.dropped)

    def _close(self, because: str) -> None:
        self._is_open = False
        self._transport.close()
        self._monitor.closed(because)
