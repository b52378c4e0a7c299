"""An OPeNDAP server: where it is, and what its answers mean."""

import ipaddress
import os
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass
from importlib.metadata import version
from typing import TYPE_CHECKING, TypeVar
from urllib.parse import quote, urljoin, urlsplit

from desktop.forecast.dap import Attributes, DapError, decode_attributes, decode_data
from desktop.forecast.errors import LinkError, MissingError, RunError
from estimation.series import FloatArray
from storage.errors import InputError
from storage.forecast_settings import ForecastSettings

if TYPE_CHECKING:
    from desktop.forecast.transfer import Reply

MET_NORWAY_URL = "https://thredds.met.no/thredds"
URL_VARIABLE = "HEAVEWATCH_FORECAST_URL"
REQUEST_DEADLINE_S = 150.0
"""THREDDS may take minutes to gather a point from a file of several gigabytes."""

_REDIRECTS = (301, 302, 303, 307, 308)
_MOST_REDIRECTS = 3
_Decoded = TypeVar("_Decoded")


@dataclass(frozen=True)
class Exchange:
    """`outcome` is the HTTP status and the size of the body, or why there was none."""

    url: str
    outcome: str


def base_url(settings: ForecastSettings) -> str:
    url = (settings.base_url or os.environ.get(URL_VARIABLE) or MET_NORWAY_URL).strip().rstrip("/")
    try:
        parts = urlsplit(url)
        sound = parts.scheme in ("http", "https") and bool(parts.hostname) and parts.port != 0
    except ValueError:
        sound = False
    if not sound or not url.isprintable() or set(url) & set("?#@ \\"):
        raise InputError(
            f"{'The forecast base_url' if settings.base_url else URL_VARIABLE} is not a server's address. "
            f"Write it like {MET_NORWAY_URL}, with no user name or query."
        )
    return url


def _is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


class Server:
    """Setting `stop` ends a request at once. `observe` is told of each request."""

    def __init__(
        self,
        settings: ForecastSettings,
        stop: threading.Event | None = None,
        observe: Callable[[Exchange], None] | None = None,
        deadline_s: float = REQUEST_DEADLINE_S,
    ) -> None:
        self.url = base_url(settings)
        self._contact = quote(settings.contact, safe=" @:/+,")
        self._stop = stop or threading.Event()
        self._observe = observe
        self._deadline_s = deadline_s

    def attributes(self, file: str) -> Attributes:
        return self._decoded(decode_attributes, file, ".das")

    def arrays(self, file: str, constraints: list[str]) -> dict[str, FloatArray]:
        query = quote(",".join(dict.fromkeys(constraints)), safe=",:")
        return self._decoded(decode_data, file, f".dods?{query}")

    def _decoded(self, decode: Callable[[bytes], _Decoded], file: str, ending: str) -> _Decoded:
        reply = self._follow(f"{self.url}/dodsC/{file}{ending}")
        if reply.status in (404, 410):
            raise MissingError(f"The forecast server has no file {file}.")
        if reply.status == 400 or (reply.status == 200 and reply.body.lstrip().startswith(b"Error")):
            raise RunError(f"The forecast server could not give what was asked of {file}.")
        if reply.status != 200:
            wait = reply.headers.get("Retry-After", "").strip()
            state = "is busy or down" if reply.status == 429 or reply.status >= 500 else "refused the request"
            raise LinkError(
                f"The forecast server {state} (HTTP {reply.status}).", float(wait) if wait.isdecimal() else 0
            )
        try:
            return decode(reply.body)
        except DapError as error:
            raise LinkError(f"The forecast server's reply {error}.") from error

    def _follow(self, url: str) -> "Reply":
        deadline_s = time.monotonic() + self._deadline_s
        for _ in range(1 + _MOST_REDIRECTS):
            reply = self._get(url, deadline_s - time.monotonic())
            if reply.status not in _REDIRECTS:
                return reply
            try:
                url = urljoin(url, reply.headers.get("Location", ""))
            except ValueError:
                break
            if urlsplit(url)[:2] != urlsplit(self.url)[:2]:
                break
        raise LinkError(
            "The forecast request was redirected elsewhere, perhaps to a log-in page. "
            "Check the internet link; if the server has moved, set forecast.base_url."
        )

    def _get(self, url: str, within_s: float) -> "Reply":
        from desktop.forecast.transfer import Transfer  # requests is slow to import.

        agent = f"Heavewatch/{version('heavewatch')} {self._contact}".strip()
        transfer = Transfer(url, agent, direct=_is_loopback(urlsplit(url).hostname or ""))
        outcome = "no whole reply"
        try:
            reply = transfer.reply(within_s, self._stop)
            outcome = f"HTTP {reply.status}, {len(reply.body):,} bytes"
            return reply
        finally:
            if self._observe:
                self._observe(Exchange(url, outcome))
