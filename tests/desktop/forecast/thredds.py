"""pydap on loopback, with files laid out as MET Norway's are, and the faults of a satellite link."""

import re
import threading
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import unquote

import numpy as np
from pydap.handlers.lib import BaseHandler
from pydap.model import BaseType, DatasetType, GridType
from webob import Request

from storage.forecast_files.nearest import position_at

HOUR = 3600.0
RUN_S = datetime(2026, 10, 7, 6, tzinfo=UTC).timestamp()
NOW_S = RUN_S + 5 * HOUR
AT_SEA = position_at(63.039486, 6.948748)


@dataclass(frozen=True)
class Model:
    """`axes` are the first value, step and count of rlat and rlon."""

    file: str
    pole: tuple
    axes: tuple
    fields: str
    sense: str
    fill: float
    every_h: int = 6

    def hours(self, run_s):
        if self.every_h == 6:
            return np.arange(-6, 67)
        return np.arange(-18, 115 if run_s % 86400 == 6 * HOUR else 235)


WAM = "hs tp thq hs_sea tp_sea thq_sea hs_swell tp_swell thq_swell ff dd"
MODELS = {
    "ww3-4km": Model(
        "ww3_4km_latest_files/ww3_%Y%m%dT%HZ.nc",
        (140, 22),
        ((-14.35, 0.04, 1026), (5.53, 0.04, 624)),
        "hs tp dir phs0 ptp0 pdir0 phs1 ptp1 pdir1 ff dd",
        "from",
        -999.0,
    ),
    "wam-3km": Model(
        "fou-hi/mywavewam3_latest/MyWave_wam3_WAVE_%Y%m%dT%HZ.nc",
        (140, 25),
        ((-11.7, 0.03, 1995), (-40.4, 0.03, 2379)),
        WAM,
        "to",
        -9999999.0,
        every_h=12,
    ),
    "wam-800m": Model(
        "fou-hi/mywavewam800v_curr/MyWave_wam800_curr_c3WAVE%H.nc",
        (172, 22),
        ((-8.9, 0.008, 677), (5.7, 0.008, 231)),
        WAM,
        "to",
        -9999999.0,
    ),
}
SEA = (3.0, 10.5, 290.0, 1.5, 6.5, 270.0, 2.6, 11.0, 300.0, 12.0, 250.0)
"""In the order of `Model.fields`, with directions "from". Hs rises by 1 cm an hour from the run's time."""
UNITS = ("m", "s", "degree") * 3 + ("m s-1", "degree")


def coordinates(model, rlat, rlon):
    """By rotation matrices, where the product uses closed formulas."""
    a, b = np.radians(np.broadcast_arrays(rlat[:, None], rlon[None, :]))
    tilt, turn = np.radians([90 - model.pole[1], model.pole[0] - 180])
    about_y = [[np.cos(tilt), 0, -np.sin(tilt)], [0, 1, 0], [np.sin(tilt), 0, np.cos(tilt)]]
    about_z = [[np.cos(turn), -np.sin(turn), 0], [np.sin(turn), np.cos(turn), 0], [0, 0, 1]]
    vectors = np.stack([np.cos(a) * np.cos(b), np.cos(a) * np.sin(b), np.sin(a)], axis=-1)
    x, y, z = np.moveaxis(vectors @ (np.array(about_z) @ about_y).T, -1, 0)
    return np.degrees(np.arcsin(z)).astype("f4"), np.degrees(np.arctan2(y, x)).astype("f4")


_COORDINATES = {}


class Thredds:
    """`fault(handler, body)` takes over the reply to a request for a point's series."""

    def __init__(self, product):
        self.product, self.model = product, MODELS[product]
        self.files, self.requests, self.headers = {}, [], []
        self.fault = None
        self.closing = threading.Event()
        self._http = ThreadingHTTPServer(("127.0.0.1", 0), _Handler)
        self._http.thredds = self
        self.url = f"http://127.0.0.1:{self._http.server_port}/thredds"
        threading.Thread(target=self._http.serve_forever, args=(0.01,), daemon=True).start()

    def close(self):
        self.closing.set()
        self._http.shutdown()
        self._http.server_close()

    @property
    def series_requests(self):
        return [path for path in self.requests if "forecast_reference_time" in path]

    def publish(self, run_s=RUN_S, holding_s=None, steps=None, hs=None, wet=None, attributes=None):
        """`holding_s` is the run really in the file, `hs` alters the heights, and `wet` masks the grid."""
        model, held_s = self.model, holding_s or run_s
        hours = model.hours(run_s)[:steps]
        rlat, rlon = (first + step * np.arange(count) for first, step, count in model.axes)
        if model not in _COORDINATES:
            _COORDINATES[model] = coordinates(model, rlat, rlon)
        dataset = DatasetType("waves")
        axes = {"time": held_s + HOUR * hours, "rlat": rlat, "rlon": rlon}
        for name, values in axes.items():
            dataset[name] = BaseType(name, values, dims=(name,))
        dataset["time"].attributes["units"] = "seconds since 1970-01-01T00:00:00+00:00"
        unit, unit_s = ("seconds", 1) if model.sense == "from" else ("days", 86400)
        dataset["forecast_reference_time"] = BaseType(
            "forecast_reference_time",
            np.array(held_s / unit_s),
            units=f"{unit} since 1970-01-01 00:00:00 +00:00",
        )

        def add(name, values, dimensions, **about):
            grid = GridType(name, attributes=about | (attributes or {}).get(name, {}))
            grid[name] = BaseType(name, values, dims=dimensions)
            for axis in dimensions:
                grid[axis] = BaseType(axis, axes[axis], dims=(axis,))
            dataset[name] = grid

        for name, values in zip(("latitude", "longitude"), _COORDINATES[model], strict=True):
            add(name, values, ("rlat", "rlon"), units="degree")
        for name, value, unit in zip(model.fields.split(), SEA, UNITS, strict=True):
            about = {"units": unit, "_FillValue": model.fill}
            if unit == "degree":
                value = (value + 180 * (model.sense == "to")) % 360
                about["standard_name"] = (
                    f"{'wind' if name == 'dd' else 'sea_surface_wave'}_{model.sense}_direction"
                )
            values = np.full(len(hours), value, "f4")[:, None, None]
            if name == "hs":
                values[:, 0, 0] = (hs or np.asarray)(value + 0.01 * hours)
                if wet is not None:
                    values = np.where(wet(*_COORDINATES[model]), np.float32(value), np.float32(model.fill))
            add(name, np.broadcast_to(values, (len(hours), len(rlat), len(rlon))), tuple(axes), **about)
        self.files[datetime.fromtimestamp(run_s, UTC).strftime(model.file)] = dataset


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        thredds = self.server.thredds
        thredds.requests.append(unquote(self.path))
        thredds.headers.append(self.headers)
        dataset = thredds.files.get(re.sub(r"^/thredds/dodsC/|\.(das|dods\?.*)$", "", self.path))
        with suppress(ConnectionError):
            if "[" in self.path:
                self.answer(400, b"Brackets must be escaped")
            elif dataset is None:
                self.answer(404, b"Error {\n code = 404;\n};")
            else:
                reply = Request.blank(self.path).get_response(BaseHandler(dataset))
                if thredds.fault and "forecast_reference_time" in self.path:
                    thredds.fault(self, reply.body)
                else:
                    self.answer(reply.status_code, reply.body)

    def answer(self, status, body, length=None, **headers):
        self.send_response(status)
        for name, value in {"Content-Length": length or len(body), **headers}.items():
            self.send_header(name.replace("_", "-"), str(value))
        self.end_headers()
        self.wfile.write(body)

    def drip(self, data):
        for byte in data:
            if self.server.thredds.closing.wait(0.02):
                return
            self.wfile.write(bytes([byte]))

    def log_message(self, *_):
        pass
