"""What a reader needs of a port."""

from collections.abc import Collection
from typing import Protocol
from urllib.parse import parse_qsl

from storage.errors import InputError

READ_TIMEOUT_S = 0.1


class Transport(Protocol):
    """Made from a split URL, which it checks without touching the port."""

    @property
    def address(self) -> str: ...

    def open(self) -> None:
        """Raises InputError for what the user must put right, and OSError for an absent device."""

    def read(self) -> list[bytes]:
        """What has come, after waiting at most `READ_TIMEOUT_S`. Raises OSError if the port is lost."""

    def close(self) -> None:
        """Safe on a port that is not open."""


def url_options(query: str, known: Collection[str]) -> dict[str, str]:
    options = dict(parse_qsl(query, keep_blank_values=True))
    for name in options:
        if name not in known:
            raise InputError(f"unknown option {name!r}. Use any of: {', '.join(known)}.")
    return options
