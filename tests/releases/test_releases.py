"""What a release stored must open, whole, in every later one. Add a folder for each release; change none."""

import csv
import gzip
import shutil
from pathlib import Path

import pytest

from desktop import main
from desktop.stored import read_past
from estimation.engine import Engine
from storage.history import History
from storage.site import load_site
from tests.releases import told


@pytest.fixture(
    params=sorted(path.parent for path in Path(__file__).parent.glob("*/site.toml")), ids=lambda p: p.name
)
def folder(request, tmp_path):
    return Path(shutil.copytree(request.param, tmp_path / "site"))


def test_its_site_file_means_what_it_meant(folder):
    site = load_site(folder / "site.toml")
    rig, turbine = site.units
    assert (site.name, site.display.length.symbol, site.reports.formats) == (
        "Fixture field",
        "ft",
        ("pdf", "csv"),
    )
    assert (rig.unit.criteria.limit_m, rig.unit.well.pore_margin_Pa) == (1.2, 19e5)
    assert (rig.feeds[0].invert, rig.unit.mounts["MRU"].motion_sensor_m) == ({"roll"}, (12, -4, 18.5))
    assert [line.length_m for line in turbine.unit.mooring.lines] == [690, 690]
    assert list(rig.unit.twin.models) == [rig.unit.twin.method]


@pytest.mark.parametrize("table", told.TABLES)
def test_every_cell_that_it_exported_is_still_exported(folder, table):
    out = folder / "now.csv"
    assert main(["export", "--db", str(folder / "history.db"), "--table", table, "--out", str(out)]) == 0
    with (
        gzip.open(folder / f"{table}.csv.gz", "rt", encoding="utf-8") as then,
        out.open(encoding="utf-8") as now,
    ):
        old, new = list(csv.DictReader(then)), list(csv.DictReader(now))
    assert old
    assert [{name: row[name] for name in old[0]} for row in new] == old


def test_an_engine_takes_up_all_that_was_learnt_and_set(folder):
    unit = load_site(folder / "site.toml").units[0].unit
    with History.open(folder / "history.db") as history:
        now_s = history.span(unit.name)[1] + 20
        past = read_past(history, unit.name, now_s)
    engine = Engine(unit, now_s)
    engine.resume(past)
    engine.step([], now_s)
    snapshot = engine.snapshot()
    lines = snapshot.mooring.lines
    assert (snapshot.criteria.limit_m, snapshot.criteria.job_duration_s) == (told.LIMIT_M, told.JOB_S)
    assert (lines[2].line.length_m, lines[4].broken.confirmed) == (told.LINE_3_M, True)
    assert lines[0].fatigue.observed_s > 3600
    assert snapshot.prospect.learning.hours_learnt > 2
    assert snapshot.prospect.plan is not None
    assert any(parameter.baseline for parameter in snapshot.drift.parameters)
    assert len(snapshot.connections) == 1
    assert "feed_stale" in [alarm.tag for alarm in snapshot.alarms_aside]
    assert snapshot.twin.method == unit.twin.method


def test_its_shift_can_be_reported(folder):
    out = folder / "report.csv"
    assert main(["report", "--db", str(folder / "history.db"), "--out", str(out)]) == 0
    assert all(words in out.read_text("utf-8-sig") for words in (told.NOTE, told.REASON, "SIMULATED"))
