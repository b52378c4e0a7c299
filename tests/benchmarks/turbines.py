"""What the speed benchmarks share: a simulated OC4 turbine's telegrams, and a site of such turbines.

Each sends PSXN at 10 Hz, and HDT, GGA and MWD once a second, to one UDP port.
"""

import math
import os
import socket
from contextlib import ExitStack
from dataclasses import replace
from datetime import UTC, datetime
from functools import cache
from importlib.metadata import version

import numpy as np

from desktop.demo.scenarios import SCENARIOS
from desktop.demo.truth import Truth
from desktop.demo.weather import FROM_RAD, forecast_hours
from desktop.feeds.decoder import Decoder
from desktop.feeds.formats import gga, hdt, mwd, psxn
from estimation import channels
from estimation.engine import Engine
from estimation.motion.geodesy import SiteFrame
from estimation.past import STREAMS
from estimation.unit import Position
from estimation.waves import forecast
from storage.history import History
from storage.site import load_preset, load_site

RATE_HZ = 10
_LATITUDE_DEG, _LONGITUDE_DEG, _HEADING_DEG = 61.33, 2.26, 110
_HEADING_RAD = math.radians(_HEADING_DEG)
_SPACING_DEG = 0.01


def verdict(work, figure, target, holds):
    print(f"{work}: {figure} (target: {target}) {'holds' if holds else 'MISSED'}", flush=True)
    return holds


def conclude(*verdicts):
    print(f"Load average {os.getloadavg()[0]:.1f}, on {os.cpu_count()} cores")
    raise SystemExit(not all(verdicts))


def new_truth():
    unit = replace(load_preset("oc4-turbine"), heading_rad=_HEADING_RAD)
    return Truth(unit, SCENARIOS["normal"], seed=2)


@cache
def _frame(number):
    latitude_deg = _LATITUDE_DEG + _SPACING_DEG * number
    return SiteFrame(Position(math.radians(latitude_deg), math.radians(_LONGITUDE_DEG)), _HEADING_RAD)


def telegrams(truth, ticks, start_s, number=0):
    """A datagram for each tick, from the turbine of this number. Tick 0 falls at `start_s`."""
    motion, datagrams = truth.motion(np.array(ticks) / RATE_HZ), []
    rows = zip(ticks, *(motion[name].tolist() for name in (*channels.POSE, channels.WIND_SPEED)), strict=True)
    for tick, surge, sway, heave, roll, pitch, yaw, wind_mps in rows:
        data = psxn.encode(heave, roll, pitch, _HEADING_RAD - yaw)
        if tick % RATE_HZ == 0:
            at = _frame(number).position(surge, sway)
            fix = gga.encode(start_s + tick / RATE_HZ, at.latitude_rad, at.longitude_rad)
            data = fix + hdt.encode(_HEADING_RAD - yaw) + mwd.encode(wind_mps, FROM_RAD) + data
        datagrams.append(data)
    return datagrams


def readings(decoder, truth, ticks, start_s):
    sent = zip(ticks, telegrams(truth, ticks, start_s), strict=True)
    return [reading for tick, data in sent for reading in decoder.decode(data, start_s + tick / RATE_HZ)]


def write_site(folder, count):
    """With an empty folder for forecasts. Gives the site and its units' ports."""
    with ExitStack() as stack:
        sockets = [stack.enter_context(socket.socket(type=socket.SOCK_DGRAM)) for _ in range(count)]
        for each in sockets:
            each.bind(("127.0.0.1", 0))
        ports = [each.getsockname()[1] for each in sockets]
    text = '[forecast]\nproduct = "none"\nfolder = "forecasts"\n'
    for number, port in enumerate(ports):
        text += (
            f'[[units]]\nname = "T{number + 1:02d}"\npreset = "oc4-turbine"\nheading_deg = {_HEADING_DEG}\n'
            f"latitude_deg = {_LATITUDE_DEG + _SPACING_DEG * number}\nlongitude_deg = {_LONGITUDE_DEG}\n"
            f'[[units.feeds]]\nurl = "udp://127.0.0.1:{port}"\n'
        )
    (folder / "forecasts").mkdir()
    (folder / "site.toml").write_text(text)
    return load_site(folder / "site.toml"), ports


def write_forecast(site, now_s):
    hours = forecast_hours(now_s, now_s, 3600 * (now_s // 3600 + np.arange(67.0)))
    from_deg, rows = math.degrees(FROM_RAD), ["time,hs_m,tp_s,wind_mps,direction_deg,wind_direction_deg"]
    columns = (hours[name] for name in (forecast.HS, forecast.TP, channels.WIND_SPEED))
    for at_s, hs_m, tp_s, wind_mps in zip(hours.time_s, *columns, strict=True):
        at = datetime.fromtimestamp(at_s, UTC).isoformat()
        rows.append(f"{at},{hs_m:.2f},{tp_s:.1f},{wind_mps:.1f},{from_deg:.0f},{from_deg:.0f}")
    (site.forecast.folder / "forecast.csv").write_text("\n".join(rows) + "\n")


def write_past(site, truth, until_s, span_s=1200):
    """So that the engines start as warm, and as costly, as they are after hours."""
    first = site.units[0]
    past = readings(Decoder(first.feeds[0]), truth, range(-RATE_HZ * span_s, 0), until_s)
    records = Engine(first.unit, until_s - span_s).step(past, until_s)
    records = replace(records, streams={name: records.streams[name] for name in STREAMS})
    with History.open(site.history_path) as history:
        history.begin_run(until_s - span_s, "live", version("heavewatch"))
        history.append([replace(records, unit=entry.unit.name) for entry in site.units])
