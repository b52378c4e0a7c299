"""What a reader needs of a port."""

from collections.abc import Collection, Mapping
from contextlib import suppress
from ipaddress import IPv4Address
from typing import Protocol
from urllib.parse import SplitResult, parse_qsl

from storage.errors import InputError

READ_TIMEOUT_S = 0.1
CONNECT_TIMEOUT_S = 2.0
REOPEN_AFTER_SILENCE_S = 60.0
"""A port can die without an error, as when an adapter hangs or a group membership is lost."""
PORT_LOST = "The port was lost. Check the cable and the adapter."


class Transport(Protocol):
    """Made from a split URL, which it checks without touching the port.

    `patience_s` is the silence after which it is opened afresh, and `lost` the advice when a read fails.
    One that `is_remote` takes time to open, and burdens the other end each time.
    """

    is_remote: bool
    patience_s: float
    lost: str

    @property
    def address(self) -> str: ...

    def open(self) -> None:
        """Raises InputError for what the user must put right, and OSError for an absent device."""

    def read(self) -> list[bytes]:
        """What has come, after waiting about `READ_TIMEOUT_S`. Raises OSError if the port is lost."""

    def close(self) -> None:
        """Safe on a port that is not open."""


def url_options(query: str, known: Collection[str]) -> dict[str, str]:
    options = dict(parse_qsl(query, keep_blank_values=True))
    for name in options:
        if name not in known:
            raise InputError(f"unknown option {name!r}. Use any of: {', '.join(known)}.")
    return options


def number_option(options: Mapping[str, str], name: str, default: float, least: float, most: float) -> float:
    with suppress(ValueError):
        if least <= (value := float(options.get(name, default))) <= most:
            return value
    raise InputError(f"`{name}` must be a number from {least:g} to {most:g}.")


def ipv4(text: str, advice: str) -> IPv4Address:
    try:
        return IPv4Address("127.0.0.1" if text == "localhost" else text)
    except ValueError:
        raise InputError(f"{text!r} is not an IPv4 address. {advice}") from None


def remote_end(url: SplitResult, usual_port: int | None = None) -> tuple[str, int]:
    port = None
    with suppress(ValueError):
        port = usual_port if url.port is None else url.port
    if not port or url.path not in ("", "/") or url.username is not None:
        raise InputError(f"write it as {url.scheme}://HOST:PORT, with a port from 1 to 65535.")
    advice = "Give the sensor's own address: Heavewatch connects to it, and does not listen."
    host = ipv4(url.hostname or "", advice)
    if host.is_unspecified or host.is_multicast:
        raise InputError(f"{host} is not one device. {advice}")
    return str(host), port
