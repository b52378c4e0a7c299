import numpy as np
import pytest

from tests.estimation.rao.hulls import SEA, realise, semi
from tests.seas import write_motion_log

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
