"""A loopback server that answers as MET Norway's WW3 product would, so the demo uses the real client."""

import re
import socket
import socketserver
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from datetime import UTC, datetime
from http.server import BaseHTTPRequestHandler
from urllib.parse import unquote

import numpy as np

from desktop.forecast.dap import DATA_MARK
from desktop.forecast.products import COLUMNS, HOUR_S, WW3, WW3_GRID
from desktop.forecast.replies import SIMULATED
from estimation.series import FloatArray, Series
from storage.tables.units import si_per_outside_unit

Hours = Callable[[float, FloatArray], Series]

_REQUEST = re.compile(r"/thredds/dodsC/.*_(?P<run>\d{8}T\d\d)Z\.nc\.(?:das|dods\?(?P<query>.+))")
_FIELDS = {WW3.variables[key]: column for key, column in COLUMNS.items()}
_TIME, _REFERENCE_TIME = WW3.variables["time"], WW3.variables["reference_time"]
_UNITS = {"m": "m", "s": "s", "mps": "m s-1", "rad": "degree"}


@contextmanager
def serving_forecast(hours: Hours) -> Iterator[str]:
    """Yields the base URL. `hours(issued_s, time_s)` gives a run's columns, the same in every cell."""
    closing = threading.Event()

    class Handler(BaseHTTPRequestHandler):
        timeout = 10

        def do_GET(self) -> None:
            status, body = _answer(unquote(self.path), hours)
            self.send_response(status)
            self.send_header("Content-Length", str(len(body)))
            self.end_headers()
            self.wfile.write(body)

        def handle(self) -> None:
            with suppress(ConnectionError):
                super().handle()

        def log_message(self, format: str, *arguments: object) -> None:
            """Requests are not worth a line on the terminal."""

    def serve() -> None:
        while not closing.is_set():
            server.handle_request()

    with socketserver.ThreadingTCPServer(("127.0.0.1", 0), Handler) as server:
        server.daemon_threads = True
        port = server.server_address[1]
        thread = threading.Thread(target=serve, name="demo forecast", daemon=True)
        thread.start()
        try:
            yield f"http://127.0.0.1:{port}/thredds"
        finally:
            closing.set()
            # A last caller wakes the thread, which then need not poll.
            with suppress(OSError):
                socket.create_connection(("127.0.0.1", port), timeout=1).close()
            thread.join(1)


def _answer(path: str, hours: Hours) -> tuple[int, bytes]:
    request = _REQUEST.fullmatch(path)
    if request is None:
        return 404, b"Error { code = 404; };"
    if request["query"] is None:
        return 200, _attributes().encode()
    try:
        issued_s = datetime.strptime(request["run"], "%Y%m%dT%H").replace(tzinfo=UTC).timestamp()
        cycle = WW3.cycles[0]
        time_s = issued_s + HOUR_S * np.arange(-cycle.hours_before, cycle.hours_ahead + 1.0)
        series = hours(issued_s, time_s)
        return 200, _encoded(dict(_array(ask, issued_s, series) for ask in request["query"].split(",")))
    except (ValueError, LookupError):
        return 400, b"Error { code = 400; };"


def _attributes() -> str:
    described = {
        name: {"units": "seconds since 1970-01-01T00:00:00+00:00"} for name in (_TIME, _REFERENCE_TIME)
    }
    described |= {name: {"units": _UNITS[column.rpartition("_")[2]]} for name, column in _FIELDS.items()}
    described[WW3.variables["wind_direction_deg"]]["standard_name"] = "wind_from_direction"
    described["NC_GLOBAL"] = {"comment": f"{SIMULATED} by the demo"}
    blocks = (
        f"{name} {{\n" + "".join(f'String {key} "{text}";\n' for key, text in about.items()) + "}\n"
        for name, about in described.items()
    )
    return f"Attributes {{\n{''.join(blocks)}}}\n"


def _array(constraint: str, issued_s: float, series: Series) -> tuple[str, FloatArray]:
    name = re.split(r"[.\[]", constraint)[0]
    ranges = [range(int(a), int(b) + 1) for a, b in re.findall(r"\[(\d+):1:(\d+)\]", constraint)]
    if any(len(indices) > len(series) for indices in ranges):
        raise ValueError(constraint)
    if name == _REFERENCE_TIME:
        return name, np.array(issued_s)
    if name == _TIME:
        return name, series.time_s[ranges[0]]
    if name in _FIELDS:
        values = series[_FIELDS[name]][ranges[0]] / si_per_outside_unit(_FIELDS[name])
        return name, np.broadcast_to(values[:, None, None], [len(indices) for indices in ranges])
    rlat, rlon = WW3_GRID.rows.degrees(ranges[0]), WW3_GRID.columns.degrees(ranges[1])
    latitude, longitude = WW3_GRID.pole.true_deg(rlat[:, None], rlon[None, :])
    return name, {"latitude": latitude, "longitude": longitude}[name]


def _encoded(arrays: dict[str, FloatArray]) -> bytes:
    header, body = "Dataset {\n", b""
    for name, values in arrays.items():
        header += f"Float64 {name}{''.join(f'[{size}]' for size in values.shape)};\n"
        body += values.size.to_bytes(4, "big") * 2 * bool(values.ndim) + values.astype(">f8").tobytes()
    return f"{header}}} demo;".encode() + DATA_MARK + body
