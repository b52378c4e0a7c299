"""TCP, as a client of a sensor or a serial server. Nothing is ever sent."""

import socket
from urllib.parse import SplitResult

from desktop.feeds.transport import (
    CONNECT_TIMEOUT_S,
    READ_TIMEOUT_S,
    number_option,
    remote_end,
    url_options,
)

_LARGEST_READ = 65_536
_USUAL_PATIENCE_S = 15.0


class TcpTransport:
    """`tcp://HOST:PORT[?timeout=SECONDS]`. HOST is the sensor's address."""

    is_remote = True
    lost = "The connection was lost. Check the network and the sensor."

    def __init__(self, url: SplitResult) -> None:
        self._end = remote_end(url)
        options = url_options(url.query, ("timeout",))
        self.patience_s = number_option(options, "timeout", _USUAL_PATIENCE_S, 1, 7200)
        self.address = f"tcp://{self._end[0]}:{self._end[1]}" + (f"?{url.query}" if url.query else "")
        self._socket: socket.socket | None = None

    def open(self) -> None:
        self._socket = connect(self._end)
        self._socket.settimeout(READ_TIMEOUT_S)

    def read(self) -> list[bytes]:
        if self._socket is None:
            raise OSError("the connection is not open")
        try:
            data = self._socket.recv(_LARGEST_READ)
        except TimeoutError:
            return []
        if not data:
            raise OSError("the other end closed the connection")
        return [data]

    def close(self) -> None:
        if self._socket is not None:
            self._socket.close()
        self._socket = None


def connect(end: tuple[str, int]) -> socket.socket:
    """Raises OSError, with advice."""
    try:
        return socket.create_connection(end, CONNECT_TIMEOUT_S)
    except ConnectionRefusedError as error:
        raise OSError(
            f"{end[0]} refuses port {end[1]}. Check the port, and that no other program holds it."
        ) from error
    except OSError as error:
        raise OSError(f"{end[0]} does not answer. Check the address and the network.") from error
