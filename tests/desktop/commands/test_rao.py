import re

import numpy as np
import pytest

from tests.estimation.rao.hulls import SEA, realise, semi
from tests.seas import write_motion_log
from tests.wave_samples import END_S

TIME_S = np.arange(3600.0)
HEAVE_M, ELEVATION_M = realise(SEA, semi, 3600, np.random.default_rng(0))
COMMAND = ("rao", "--unit", "drilling-semi", "--motion")


def test_it_learns_one_curve_from_a_logs_elevation(heavewatch, read_csv, tmp_path):
    log = write_motion_log(tmp_path / "log.csv", TIME_S, heave_m=HEAVE_M, wave_elevation_m=ELEVATION_M)
    assert heavewatch(*COMMAND, log, "--out", tmp_path / "rao.csv")[0] == 0
    row = min(read_csv(tmp_path / "rao.csv"), key=lambda row: abs(float(row["period_s"]) - 12.5))
    assert "heading_deg" not in row
    assert float(row["amplitude_m_per_m"]) == pytest.approx(semi(1 / 12.5), rel=0.05)
    assert "Learnt, m/m" in heavewatch(*COMMAND, log, "--method", "mean-2")[1]


def test_missing_waves_and_waves_of_another_time_are_explained(heavewatch, tmp_path):
    log = write_motion_log(tmp_path / "log.csv", TIME_S, heave_m=HEAVE_M)
    status, printed = heavewatch(*COMMAND, log)
    assert status == 2
    assert "no waves" in printed
    waves = tmp_path / "waves.csv"
    rows = (f"90000,{hundredths / 100},2\n" for hundredths in range(4, 30))
    waves.write_text("time_s,frequency_hz,density_m2_per_hz\n" + "".join(rows))
    status, printed = heavewatch(*COMMAND, log, "--waves", waves)
    assert status == 2
    assert "to 3599 s" in printed
    assert "to 90000 s" in printed


@pytest.fixture
def heave_only(tmp_path):
    return write_motion_log(tmp_path / "log.csv", END_S + TIME_S, heave_m=HEAVE_M)


def save_forecast(path, start_s):
    path.write_text("time,hs_m,tp_s\n" + "".join(f"{start_s + 3600 * hour},4,13\n" for hour in range(-1, 3)))
    return path


def save_rao(path, scale):
    rows = (f"{period_s};{scale * semi(1 / period_s):.4f}\n".replace(".", ",") for period_s in range(4, 31))
    path.write_text("Period (s);Amplitude (m/m)\n" + "".join(rows), "utf-16")
    return path


def at_12_s(printed):
    """The design's amplitude and the learnt one."""
    return [float(cell) for cell in re.search(r"^ +12 +(\S+) +(\S+)", printed, re.MULTILINE).groups()]


def test_a_forecast_pulls_a_wrong_design_towards_the_truth(heavewatch, heave_only, tmp_path):
    forecast, design = save_forecast(tmp_path / "sea.csv", END_S), save_rao(tmp_path / "design.csv", 1.5)
    status, printed = heavewatch(*COMMAND, heave_only, "--forecast", forecast, "--rao", design)
    assert status == 0
    assert "forecast" in printed
    given, learnt = at_12_s(printed)
    assert given == pytest.approx(1.5 * semi(1 / 12), rel=0.02)
    assert abs(learnt - semi(1 / 12)) < 0.5 * abs(given - semi(1 / 12))


def test_a_forecast_of_another_day_is_explained(heavewatch, heave_only, tmp_path):
    forecast = save_forecast(tmp_path / "sea.csv", END_S + 2 * 86400)
    status, printed = heavewatch(*COMMAND, heave_only, "--forecast", forecast)
    assert status == 2
    assert re.search("do not overlap.*heave from 2026-03-14.*forecast from 2026-03-16", printed)


def test_a_site_gives_the_design_and_the_method_and_is_never_overwritten(heavewatch, tmp_path):
    log = write_motion_log(tmp_path / "log.csv", TIME_S, heave_m=HEAVE_M, wave_elevation_m=ELEVATION_M)
    design, site = save_rao(tmp_path / "design.csv", 1.5), tmp_path / "site.toml"
    site.write_text(
        '[[units]]\nname = "Rig"\npreset = "drilling-semi"\n'
        '[units.rao]\ndesign = "design.csv"\nmethod = "mean"\n[[units.feeds]]\nurl = "udp://127.0.0.1:5602"\n'
    )
    status, printed = heavewatch("rao", "--site", site, "--motion", log)
    assert status == 0
    assert "method: mean" in printed
    assert at_12_s(printed) == pytest.approx([1.5 * semi(1 / 12), semi(1 / 12)], rel=0.06)
    (tmp_path / "history.db").write_bytes(b"months of samples")
    for kept in (site, design, tmp_path / "history.db"):
        before = kept.read_bytes()
        assert heavewatch("rao", "--site", site, "--motion", log, "--out", kept)[0] == 2
        assert kept.read_bytes() == before


def test_it_learns_the_heave_of_the_well_centre_as_the_console_does(heavewatch, tmp_path):
    pitch_deg = -np.degrees(np.arcsin(0.5 * HEAVE_M / 30))
    log = write_motion_log(
        tmp_path / "log.csv",
        TIME_S,
        heave_m=HEAVE_M,
        roll_deg=pitch_deg / 2,
        pitch_deg=pitch_deg,
        wave_elevation_m=ELEVATION_M,
    )
    (site := tmp_path / "site.toml").write_text(
        '[[units]]\nname = "Rig"\npreset = "drilling-semi"\nwell_centre_m = [30, 0, 0]\n'
        '[[units.feeds]]\nurl = "udp://127.0.0.1:5602"\n'
    )
    status, printed = heavewatch("rao", "--site", site, "--motion", log, "--method", "mean")
    assert status == 0
    assert at_12_s(printed)[1] == pytest.approx(1.5 * semi(1 / 12), rel=0.06)
