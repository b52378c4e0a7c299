"""UDP over IPv4: unicast, broadcast and multicast."""

import errno
import selectors
import socket
import sys
from collections import Counter
from collections.abc import Collection
from contextlib import suppress
from urllib.parse import SplitResult

from desktop.feeds.transport import PORT_LOST, READ_TIMEOUT_S, REOPEN_AFTER_SILENCE_S, ipv4, url_options
from storage.errors import InputError

_LARGEST_DATAGRAM = 65_535
_MOST_DATAGRAMS_A_READ = 64
_RECEIVE_BUFFER_BYTES = 1 << 20
_MOST_STRANGERS_NAMED = 8
_OWN_ADDRESS = "Give an address of this computer, or 0.0.0.0 for all of them."


class UdpTransport:
    """`udp://HOST:PORT[?interface=ADDRESS][&shared=true]`. HOST is where we listen, not the sender."""

    is_remote, patience_s, lost = False, REOPEN_AFTER_SILENCE_S, PORT_LOST

    def __init__(self, url: SplitResult, senders: Collection[str], dropped: Counter[str]) -> None:
        self._senders, self._dropped = senders, dropped
        self._strangers: set[str] = set()
        try:
            port = url.port
        except ValueError:
            port = None
        if port is None or url.path not in ("", "/") or url.username is not None:
            raise InputError("write it as udp://HOST:PORT, with a port from 0 to 65535.")
        options = url_options(url.query, ("interface", "shared"))
        self.port = port
        self._host = ipv4(url.hostname or "", _OWN_ADDRESS)
        self._interface = ipv4(options.get("interface", "0.0.0.0"), _OWN_ADDRESS)
        if "interface" in options and not self._host.is_multicast:
            raise InputError("`interface` is only for a multicast group. Give the address as the host.")
        if self._host.is_multicast and sys.platform == "win32" and "interface" not in options:
            # It would be bound to every address, which the site file has not asked for.
            raise InputError("on Windows a multicast group needs ?interface=ADDRESS.")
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
                for _ in range(_MOST_DATAGRAMS_A_READ):
                    datagram, (sender, _) = self._socket.recvfrom(_LARGEST_DATAGRAM)
                    if self._senders and sender not in self._senders:
                        self._turn_away(sender)
                    elif datagram:
                        datagrams.append(datagram)
        return datagrams

    def _turn_away(self, sender: str) -> None:
        if len(self._strangers) < _MOST_STRANGERS_NAMED:
            self._strangers.add(sender)
        who = sender if sender in self._strangers else "other addresses"
        self._dropped[f"sent by {who}, not in `senders`"] += 1

    def close(self) -> None:
        for resource in (self._selector, self._socket):
            if resource is not None:
                resource.close()
        self._selector = self._socket = None
