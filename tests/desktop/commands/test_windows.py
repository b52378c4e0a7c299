import csv
import time
from pathlib import Path

import numpy as np
import pytest

from desktop.cli import main
from estimation.documents import forecast_document
from estimation.planning import RAO_STATE
from estimation.rao.learner import RaoLearner
from estimation.records import Records
from storage.history import History
from storage.site import load_site
from tests.estimation.windows.forecasts import HOUR, START, forecast
from tests.seas import irregular

SITE = """
[history]
path = "history.db"

[[units]]
name = "Rig"
preset = "drilling-semi"
latitude_deg = 61.0
longitude_deg = 2.0
heading_deg = 0.0
rao.design = "flat.csv"

[[units.feeds]]
url = "udp://127.0.0.1:5602"
"""
WELL = """
[units.well]
pore_margin_bar = 2
fracture_margin_bar = 3
mud_density_kg_per_m3 = 1500
plastic_viscosity_cP = 30
sections = [{ length_m = 4000, hole_diameter_mm = 216, pipe_diameter_mm = 127 }]
"""
GIVEN = "--unit drilling-semi --forecast sea.csv --rao flat.csv --heave-limit 1"


@pytest.fixture
def windows(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    rows = [f"2031-05-04T{hour:02}:00Z,{hs},11,90" for hour, hs in enumerate([0.5, 0.5, 3, "", 0.5])]
    Path("sea.csv").write_text("\n".join(["time,hs_m,tp_s,wave_from_deg", *rows]))
    Path("flat.csv").write_text("period_s,amplitude_m_per_m\n" + "".join(f"{t},1\n" for t in range(1, 41)))
    Path("site.toml").write_text(SITE)

    def run(options, status=0):
        assert main(["windows", *options.split()]) == status
        return "".join(capsys.readouterr())

    return run


def written():
    return list(csv.DictReader(Path("out.csv").read_text().splitlines()))


def store(issued_h_ago):
    issued_s = time.time() - issued_h_ago * HOUR
    document = forecast_document(forecast([0.5] * 67, issued_s=issued_s), issued_s)
    with History.open(Path("history.db").resolve()) as history:
        history.begin_run(issued_s, "simulated", "0.1.0")
        history.append([Records("Rig", documents=(document,))])


def test_the_table_has_a_row_for_each_step_and_an_unknown_one_is_empty(windows):
    windows(f"{GIVEN} --out out.csv")
    rows = written()
    assert list(rows[0])[:4] == ["time", "significant_heave_m", "p_exceed", "decision"]
    assert [row["decision"] for row in rows] == ["GO", "GO", "NO-GO", "NO DATA", "GO"]
    assert list(rows[3].values())[:3] == ["2031-05-04T03:00:00Z", "", ""]
    assert float(rows[2]["significant_heave_m"]) == pytest.approx(3, rel=0.02)


def test_the_summary_lists_the_windows_and_names_its_sources(windows):
    text = windows(GIVEN)
    for part in ("sea.csv", "flat.csv", "2031-05-04 00:00 to 2031-05-04 02:00", "open at the end", "NO DATA"):
        assert part in text
    assert "No window is long enough" in windows(f"{GIVEN} --job-duration 9000")


def test_a_presets_rao_is_called_an_example_and_a_sites_own_is_not(windows):
    assert "an example" in windows("--unit drilling-semi --forecast sea.csv")
    assert "an example" not in windows("--site site.toml --forecast sea.csv")


def test_a_site_uses_what_it_has_learnt_unless_an_rao_is_given(windows):
    learner = RaoLearner(load_site(Path("site.toml")).units[0].unit)
    time_s = np.arange(0, 3 * HOUR, 0.5)
    waves_m = irregular(time_s)
    learner.add_motion(START + time_s, 0.5 * waves_m, waves_m)
    with History.open(Path("history.db").resolve()) as history:
        history.begin_run(START, "simulated", "0.1.0")
        history.append([Records("Rig", states={RAO_STATE: learner.take_state()})])
    assert "learnt on board" in windows("--site site.toml --forecast sea.csv --out out.csv")
    assert float(written()[2]["significant_heave_m"]) < 2.5
    assert "learnt on board" not in windows("--site site.toml --forecast sea.csv --rao flat.csv")


def test_the_heading_turns_the_rao_against_the_waves(windows):
    rows = [f"{t},{d},{1 if d % 180 else 0.2}\n" for t in range(2, 41) for d in range(0, 360, 30)]
    Path("flat.csv").write_text("period_s,heading_deg,amplitude_m_per_m\n" + "".join(rows))
    heaves_m = []
    for option in ("--heading 90", "--heading 0", ""):
        windows(f"{GIVEN} --out out.csv {option}")
        heaves_m.append(float(written()[0]["significant_heave_m"]))
    assert heaves_m[0] < heaves_m[1] <= heaves_m[2]


def test_alpha_factors_lower_the_limit(windows):
    limits_m = []
    for option in ("", "--alpha base"):
        windows(f"{GIVEN} --out out.csv {option}")
        limits_m.append(float(written()[0]["significant_heave_limit_m"]))
    assert limits_m[1] < 0.8 * limits_m[0]


def test_a_well_adds_its_swing_in_bar_and_says_when_it_binds(windows):
    Path("site.toml").write_text(SITE + WELL)
    assert "NO-GO (downhole)" in windows("--site site.toml --forecast sea.csv")
    windows("--site site.toml --forecast sea.csv --out out.csv")
    assert 2 < float(written()[0]["pressure_swing_bar"]) < 50


def test_the_stored_forecast_stands_in_with_its_age_when_the_server_is_down(windows):
    store(issued_h_ago=10.2)
    text = windows("--site site.toml --out out.csv")
    assert "cannot be reached" in text
    assert "10 h old, from the history" in text
    assert len(written()) == 57
    assert "history" not in windows("--site site.toml --position 70,20", status=2)


def test_a_stored_forecast_that_has_run_out_is_refused(windows):
    store(issued_h_ago=100)
    assert "has run out" in windows("--site site.toml", status=2)


@pytest.mark.parametrize(
    ("options", "advice"),
    [
        ("--unit drilling-semi --rao flat.csv", "--position LAT,LON or --forecast FILE"),
        ("--unit drilling-semi --rao flat.csv --position 61,2", "cannot be reached"),
        (f"{GIVEN} --out sea.csv", "would overwrite"),
        (f"{GIVEN} --alpha none", "level-b"),
    ],
)
def test_bad_input_says_what_to_do(windows, options, advice):
    assert advice in windows(options, status=2)
