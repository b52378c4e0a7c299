"""Stores a simulated history beside a site file: python -m tests.releases.make_fixture FOLDER

Copy the newest folder's site.toml to a folder named for the release, add its new keys, and run this once.
"""

import gzip
import sys
from dataclasses import replace
from importlib.metadata import version
from pathlib import Path

import numpy as np

from desktop import main
from desktop.reports.briefing import Briefer
from desktop.reports.setup import setup_of
from estimation import channels, operator_requests
from estimation.engine import Engine
from estimation.records import Records
from estimation.simulation.options import Options
from estimation.simulation.runs import Run
from estimation.simulation.weather import Weather, jonswap_sea
from estimation.twin.training import with_noise
from storage.history import History
from storage.site import load_site
from tests.estimation.load_forecast.made_up import answer, weather
from tests.estimation.twin.parked import NOISE
from tests.estimation.windows.forecasts import START
from tests.releases import told
from tests.seas import pose_readings

LEARNT_S, KEPT_S = 3 * 3600, 150
"""All of the run is learnt from, but only the samples of its end are stored."""


def shift(unit):
    run = Run(unit.floater, unit.mooring, Options(dynamic_lines=False, longest_step_s=0.5))
    truth = run.whole(Weather(jonswap_sea(3.5, 12, 3.0), 12, 3.0), LEARNT_S + KEPT_S, seed=1)
    sensed = with_noise(truth, NOISE | {channels.WAVE_ELEVATION: 0.03}, np.random.default_rng(0))
    readings = pose_readings(START + sensed.time_s, **sensed.columns)
    cut = int(sensed.time_s.searchsorted(LEARNT_S))
    engine, briefer = Engine(unit, START), Briefer()
    yield engine.handle(weather([3.0] * 24, 12.0))
    yield answer(engine, [0.3] * 24)
    yield replace(engine.step(readings[:cut], readings[cut - 1].time_s), streams={})
    yield engine.handle(operator_requests.SetCriteria(told.LIMIT_M, told.JOB_S))
    yield engine.handle(operator_requests.StartConnection())
    yield engine.step(readings[cut:], readings[-1].time_s)
    yield briefer.follow(engine.snapshot(), final=True)
    yield engine.handle(operator_requests.EndConnection())
    yield engine.handle(operator_requests.SetLineLength(2, told.LINE_3_M))
    yield engine.handle(operator_requests.ConfirmBreak(4))
    yield engine.handle(operator_requests.WriteNote(told.NOTE))
    yield engine.step([], readings[-1].time_s + 10)
    yield engine.handle(operator_requests.TakeOutOfService("feed_stale", told.REASON))
    yield engine.finish()


def make(folder):
    site_path = folder / "site.toml"
    assert main(["train", "--site", str(site_path), "--method", "bonfanti-filter"]) == 0
    site = load_site(site_path)
    unit = site.units[0].unit
    with History.open(site.history_path) as history:
        history.begin_run(START, "simulated", version("heavewatch"))
        records: list[Records] = [setup_of(unit, site, START).records(unit.name), *shift(unit)]
        history.append(records)
    for table in told.TABLES:
        out = folder / f"{table}.csv"
        assert main(["export", "--db", str(site.history_path), "--table", table, "--out", str(out)]) == 0
        out.with_suffix(".csv.gz").write_bytes(gzip.compress(out.read_bytes(), mtime=0))
        out.unlink()


if __name__ == "__main__":
    make(Path(sys.argv[1]))
