"""UDP over IPv4: unicast, broadcast and multicast."""

import errno
import selectors
import socket
import sys
from contextlib import suppress
from ipaddress import IPv4Address
from urllib.parse import SplitResult

from desktop.feeds.transport import READ_TIMEOUT_S, url_options
from storage.errors import InputError

_LARGEST_DATAGRAM = 65_535
_MOST_DATAGRAMS_A_READ = 64
_RECEIVE_BUFFER_BYTES = 1 << 20


def _ipv4(text: str) -> IPv4Address:
    try:
        return IPv4Address("127.0.0.1" if text == "localhost" else text)
    except ValueError:
        raise InputError(
            f"{text!r} is not an IPv4 address. Give an address of this computer, or 0.0.0.0 for all of them."
        ) from None


class UdpTransport:
    """`udp://HOST:PORT[?interface=ADDRESS][&shared=true]`. HOST is where we listen, not the sender."""

    def __init__(self, url: SplitResult) -> None:
        try:
            port = url.port
        except ValueError:
            port = None
        if port is None or url.path not in ("", "/") or url.username is not None:
            raise InputError("write it as udp://HOST:PORT, with a port from 0 to 65535.")
        options = url_options(url.query, ("interface", "shared"))
        self.port = port
        self._host = _ipv4(url.hostname or "")
        self._interface = _ipv4(options.get("interface", "0.0.0.0"))
        if "interface" in options and not self._host.is_multicast:
            raise InputError("`interface` is only for a multicast group. Give the address as the host.")
        shared = options.get("shared", "false").lower()
        if shared not in ("true", "false"):
            raise InputError("`shared` must be true or false.")
        self._shared = shared == "true"
        self._query = f"?{url.query}" if url.query else ""
        self._socket: socket.socket | None = None
        self._selector: selectors.BaseSelector | None = None

    @property
    def address(self) -> str:
        return f"udp://{self._host}:{self.port}{self._query}"

    def open(self) -> None:
        try:
            self._socket = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
            self._listen(self._socket)
            self._selector = selectors.DefaultSelector()
            self._selector.register(self._socket, selectors.EVENT_READ)
        except OSError as error:
            self.close()
            raise InputError(self._explain(error)) from error

    def _listen(self, receiver: socket.socket) -> None:
        receiver.setblocking(False)
        receiver.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, _RECEIVE_BUFFER_BYTES)
        if self._shared:
            receiver.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        # Binding to the group keeps other groups on the same port out, but Windows does not allow it.
        on_interface = self._host.is_multicast and sys.platform == "win32"
        receiver.bind((str(self._interface if on_interface else self._host), self.port))
        if self._host.is_multicast:
            membership = self._host.packed + self._interface.packed
            receiver.setsockopt(socket.IPPROTO_IP, socket.IP_ADD_MEMBERSHIP, membership)
        self.port = receiver.getsockname()[1]

    def _explain(self, error: OSError) -> str:
        if error.errno == errno.EADDRINUSE:
            return (
                f"UDP port {self.port} is in use by another program or feed. "
                "Close that one, choose another port, or add ?shared=true if both can share it."
            )
        if isinstance(error, PermissionError):
            return f"no permission to listen on UDP port {self.port}. Choose a port above 1023."
        if error.errno in (errno.EADDRNOTAVAIL, errno.ENODEV):
            if self._host.is_multicast:
                return (
                    f"{self._interface} is not an address of this computer. Give one as ?interface=ADDRESS."
                )
            return (
                f"{self._host} is not an address of this computer. "
                "Give the address that the sensor sends to, or 0.0.0.0 for all of them."
            )
        return f"cannot listen: {error.strerror or error}."

    def read(self) -> list[bytes]:
        if self._socket is None or self._selector is None:
            raise OSError("the port is not open")
        datagrams: list[bytes] = []
        if self._selector.select(READ_TIMEOUT_S):
            # A backlog is taken whole, so that its times can be spread over the wait that caused it.
            with suppress(BlockingIOError):
                while len(datagrams) < _MOST_DATAGRAMS_A_READ:
                    datagrams.append(self._socket.recv(_LARGEST_DATAGRAM))
        return datagrams

    def close(self) -> None:
        for resource in (self._selector, self._socket):
            if resource is not None:
                resource.close()
        self._selector = self._socket = None
