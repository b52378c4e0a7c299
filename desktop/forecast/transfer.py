"""One HTTP request that ends on time, whatever the other end does.

A socket's time-out restarts with each byte, and looking up a name has none. So the request runs in a
thread of its own, while the caller waits and can shut the socket under it.
"""

import socket
import threading
import time
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import requests
from requests.adapters import HTTPAdapter

from desktop.forecast.errors import LinkError

LARGEST_REPLY_BYTES = 1_000_000

_CONNECT_S = 30.0
_GLANCE_S = 0.05


@dataclass(frozen=True)
class Reply:
    status: int
    headers: Mapping[str, str]
    body: bytes


class _ReportingAdapter(HTTPAdapter):
    """Hands over each socket that it connects."""

    def __init__(self, connected: Callable[[socket.socket], None]) -> None:
        super().__init__()
        self._connected = connected

    def get_connection_with_tls_context(self, *arguments: Any, **options: Any) -> Any:
        pool: Any = super().get_connection_with_tls_context(*arguments, **options)
        connected = self._connected

        class Connection(pool.ConnectionCls):  # type: ignore[misc]
            def connect(self) -> None:
                super().connect()
                connected(self.sock)

        pool.ConnectionCls = Connection
        return pool


class Transfer:
    """`direct` bypasses any proxy that the environment names. Redirects are left to the caller."""

    def __init__(self, url: str, user_agent: str, direct: bool) -> None:
        self._url, self._user_agent, self._direct = url, user_agent, direct
        self._socket: socket.socket | None = None
        self._abandoned = False
        self._outcome: Reply | Exception = LinkError("The forecast request failed.")

    def reply(self, within_s: float, stop: threading.Event) -> Reply:
        """Raises LinkError."""
        deadline_s = time.monotonic() + within_s
        thread = threading.Thread(target=self._run, args=(within_s,), name="forecast request", daemon=True)
        thread.start()
        try:
            while thread.is_alive():
                if stop.is_set() or time.monotonic() >= deadline_s:
                    raise _explained(requests.ReadTimeout())
                thread.join(_GLANCE_S)
        finally:
            self._abandoned = True
            self._shut()
        if isinstance(self._outcome, Exception):
            raise _explained(self._outcome) from self._outcome
        return self._outcome

    def _run(self, within_s: float) -> None:
        try:
            self._outcome = self._exchange(within_s)
        except Exception as error:
            self._outcome = error

    def _exchange(self, within_s: float) -> Reply:
        headers = {"User-Agent": self._user_agent, "Accept-Encoding": "gzip", "Connection": "close"}
        request = requests.Request("GET", self._url, headers).prepare()
        with requests.Session() as session:
            found = session.merge_environment_settings(self._url, {}, True, True, None)
            session.mount(self._url, adapter := _ReportingAdapter(self._connected))
            # A session's own `send` would read a redirect's body, however long.
            with adapter.send(
                request,
                stream=True,
                timeout=(_CONNECT_S, within_s),
                verify=found["verify"] or True,
                proxies={} if self._direct else found["proxies"],
            ) as response:
                body = bytearray()
                for chunk in response.iter_content(16_384):
                    body += chunk
                    if len(body) > LARGEST_REPLY_BYTES:
                        raise LinkError("The forecast server sent far more than was asked for.")
                return Reply(response.status_code, response.headers, bytes(body))

    def _connected(self, connection: socket.socket) -> None:
        self._socket = connection
        if self._abandoned:
            self._shut()

    def _shut(self) -> None:
        if self._socket is not None:
            with suppress(OSError, TypeError):
                # Below TLS, whose own shutdown is not safe while another thread reads.
                socket.socket.shutdown(self._socket, socket.SHUT_RDWR)


_CAUSES: tuple[tuple[type[Exception], str], ...] = (
    (requests.exceptions.SSLError, "The forecast server's certificate was not accepted. Check the clock."),
    (requests.exceptions.ProxyError, "The proxy did not pass the forecast request on. Check its settings."),
    (requests.Timeout, "The forecast server did not answer in time. Check the internet link."),
    (requests.exceptions.ChunkedEncodingError, "The forecast server's reply was cut short."),
    (requests.ConnectionError, "The forecast server cannot be reached. Check the internet link."),
)


def _explained(error: Exception) -> LinkError:
    if isinstance(error, LinkError):
        return LinkError(str(error))
    other = f"The forecast request failed ({type(error).__name__})."
    return LinkError(next((words for kind, words in _CAUSES if isinstance(error, kind)), other))
