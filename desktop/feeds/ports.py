"""Every kind of port, by the scheme of its URL."""

from collections import Counter
from collections.abc import Callable
from urllib.parse import SplitResult, urlsplit

from desktop.feeds.modbus_tcp import ModbusTransport
from desktop.feeds.serial_port import SerialTransport
from desktop.feeds.tcp import TcpTransport
from desktop.feeds.transport import Transport
from desktop.feeds.udp import UdpTransport
from storage.errors import InputError
from storage.feed_settings import FeedSettings

TRANSPORTS: dict[str, Callable[[SplitResult, FeedSettings, Counter[str]], Transport]] = {
    "udp": lambda url, feed, dropped: UdpTransport(url, feed.senders, dropped),
    "serial": lambda url, *_: SerialTransport(url),
    "tcp": lambda url, *_: TcpTransport(url),
    "modbus": lambda url, feed, _: ModbusTransport(url, (register for register, _ in feed.signals.registers)),
}


def transport_for(feed: FeedSettings, dropped: Counter[str]) -> Transport:
    """What the port itself turns away is counted in `dropped`."""
    try:
        url = urlsplit(feed.url)
        if url.scheme not in TRANSPORTS:
            raise InputError(f"the URL must start with {' or '.join(f'{name}://' for name in TRANSPORTS)}.")
        return TRANSPORTS[url.scheme](url, feed, dropped)
    except (InputError, ValueError) as error:
        raise InputError(f"Feed {feed.name!r} ({feed.url}): {error}") from error
