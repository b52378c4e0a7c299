"""The readers of users' files as functions of bytes, each with valid files to start from.

A target may return, or refuse its input. Whatever else it raises is a bug.
"""

import gzip
import io
import tempfile
import zipfile
from contextlib import suppress
from datetime import datetime
from pathlib import Path

import numpy as np
import xlsxwriter
from scipy.io import netcdf_file

from desktop.forecast.dap import DapError, decode_attributes, decode_data
from storage.errors import InputError
from storage.forecast_files import read_forecast
from storage.hydrodynamic_files.reader import read_hydrodynamics
from storage.moordyn.reader import read_moordyn
from storage.motion_log import MotionLogSource, is_motion_log
from storage.rao_files import read_rao
from storage.simulation_inputs import read_inputs
from storage.site import load_site
from storage.site.problems import Place
from storage.site.turbine import TurbineTable, build_turbine
from storage.twin_models import read_models
from storage.wave_files import read_waves
from tests import wave_samples as made

_ROOT = Path(__file__).parents[2]
_FOLDER = tempfile.TemporaryDirectory()
_NEXT_FILE = b"\n====\n"


def _saved(data, name="file"):
    path = Path(_FOLDER.name) / name
    path.write_bytes(data)
    return path


def _zipped(parts):
    """The fuzzer changes an archive's parts, since a changed archive would only fail its checksums."""
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return file.getvalue()


def _parts(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def _workbook():
    with xlsxwriter.Workbook(file := io.BytesIO(), {"default_date_format": "hh:mm"}) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["time", "heave_m"])
        sheet.write_row(1, 0, [datetime.fromisoformat("2026-03-14T09:30"), 1.5])
        sheet.write_row(2, 0, [2e9, "=1+1"])
    return _parts(file.getvalue())


def _classic_netcdf():
    with netcdf_file(file := io.BytesIO(), "w") as dataset:
        dataset.createDimension("time", None)
        for name, units in {"time": "hours since 2026-03-14", "hs": "m", "tp": "s"}.items():
            variable = dataset.createVariable(name, "f", ("time",))
            variable.units, variable[:] = units, [5, 6]
        dataset.flush()
        return file.getvalue()


def _wamit_set():
    periods, modes = range(4, 9), range(1, 7)
    files = (
        [f"{t} {m} {m} 1 1" for t in periods for m in modes],
        [f"{t} {h} {m} 1 0 1 0" for t in periods for h in (0, 90, 180, 270) for m in (1, 3)],
        [f"{m} {m} 1" for m in (3, 4, 5)],
        [f"{t} {h} {h} 1 1 0 1 0" for t in periods for h in (0, 90, 180, 270)],
    )
    return _NEXT_FILE.join("\n".join(rows).encode() for rows in files)


def _archive():
    np.savez(file := io.BytesIO(), format_version=1, **{"arx/a": np.eye(2)})
    return file.getvalue()


_WORKBOOK, _MODELS = _workbook(), _parts(_archive())
_SHEET = "xl/worksheets/sheet1.xml"


def logs(data):
    with suppress(InputError):
        if is_motion_log(path := _saved(data)):
            list(MotionLogSource(path, "log"))
    with suppress(InputError):
        read_inputs(_saved(data))


def sheets(data):
    logs(_zipped(_WORKBOOK | {_SHEET: data}))


def raos(data):
    with suppress(InputError):
        read_rao(_saved(data))


def wamit(data):
    files = (data + 3 * _NEXT_FILE).split(_NEXT_FILE)
    paths = [_saved(file, f"hull.{end}") for file, end in zip(files, ("1", "3", "hst", "8"), strict=False)]
    with suppress(InputError):
        read_hydrodynamics(paths[0])


def waves(data):
    with suppress(InputError):
        read_waves(_saved(data, made.DATAWELL_NAME))


def forecasts(data):
    with suppress(InputError):
        read_forecast(_saved(data), None)


def netcdf(data):
    forecasts(b"CDF" + data)


def dap(data):
    for decode in (decode_data, decode_attributes):
        with suppress(DapError):
            decode(data)


def moordyn(data):
    with suppress(InputError):
        read_moordyn(_saved(data), 200.0)


def sites(data):
    with suppress(InputError):
        load_site(_saved(data))


def turbines(data):
    with suppress(InputError):
        build_turbine(TurbineTable(design=str(_saved(data))), 90.0, Path(), Place("site"))


def models(data):
    """Either a whole archive, or one array of it."""
    with suppress(InputError):
        read_models(_saved(data if data.startswith(b"PK") else _zipped(_MODELS | {"arx/a.npy": data})))


_LOG = b"time_s,wave_elevation_m,wind_mps\ns,m,m/s\n" + b"".join(b"%d,0.5,8\n" % t for t in range(0, 12, 2))
_SITE = b"""name = "Field"
[history]
path = 'h.db'
[[units]]
name = "Rig"
latitude_deg = 60.5
longitude_deg = 3.2
heading_deg = 200
well_centre_m = [1, 0, 2]
heave = { limit_m = 1.5, job_duration_s = 180 }
[[units.feeds]]
url = "udp://127.0.0.1:5602"
"""
SEEDS = {
    logs: [
        _LOG,
        gzip.compress(_LOG, mtime=0),
        'Rig\nDate;Time;Heave (m);Note\n14.03.2026;9:30 PM;1.234,5;"a\nb"\n'.encode("utf-16"),
        b"time,tension_1_N,unit\n14-Mar-2026 21:30+01,1e6,A\n2026-03-15T00:00Z,NaN,A\n",
    ],
    sheets: [_WORKBOOK[_SHEET]],
    raos: [
        b"period_s,amplitude_m_per_m,heading_deg,phase_deg\n5,0.1,0,1\n9,0.5,0,2\n20,1,0,3\n",
        b"omega\n" + b"".join(b"0.%d %d 3 0.5 10 0.1 0.1\n" % (w, h) for w in (3, 5, 8) for h in (0, 90)),
    ],
    wamit: [_wamit_set()],
    waves: [
        *(make() for make in (made.df022, made.df037, made.df038, made.spt, made.ndbc, made.spectra_csv)),
        made.ndbc_real_time(),
        made.raw(),
        b"time,hs_m,tp_s,direction_deg\n2026-03-14T09:30Z,3,10,250\n",
    ],
    forecasts: [b"time,hs,tp,thq,wind,issued\n2026-03-14T09:00Z,3,10,250,8,2026-03-14\n2026-03-15,2,9,,,\n"],
    netcdf: [_classic_netcdf()[3:]],
    dap: [
        b"Dataset { Grid { ARRAY: Float32 hs[time = 1]; MAPS: } hs; } d;\nData:\n" + 3 * (1).to_bytes(4),
        b'Attributes { hs { String units "m"; Float32 _FillValue -999, 1; } }',
    ],
    moordyn: [path.read_bytes() for path in sorted(_ROOT.glob("tests/storage/moordyn/*.dat"))],
    sites: [_SITE, _SITE.replace(b"well_centre_m = [1, 0, 2]", b'preset = "drilling-semi"')],
    turbines: [(_ROOT / "storage/presets/turbines/nrel-5mw.toml").read_bytes()],
    models: [_archive(), _MODELS["arx/a.npy"]],
}
