import numpy as np
import pytest

from desktop.cli import main
from desktop.demo.forecast_server import serving_forecast
from estimation.series import Series
from storage.forecast_files import read_forecast

SEA = {"hs_m": 2.5, "tp_s": 9.0, "wave_from_rad": 5.0, "wind_mps": 11.0, "wind_from_rad": 1.0}


@pytest.fixture
def url():
    def hours(issued_s, time_s):
        return Series(time_s, {name: np.full(len(time_s), value) for name, value in SEA.items()})

    with serving_forecast(hours) as address:
        yield address


def test_the_check_shows_the_requests_the_cell_and_the_hours(url, capsys):
    assert main(["forecast", "--position", "63.039486,6.948748", "--base-url", url]) == 0
    shown = capsys.readouterr().out
    for words in (
        "hs.hs[0:1:72][426:1:426][346:1:346]",
        "bytes",
        "row 426, column 346",
        "2.5 m",
        "SIMULATED",
    ):
        assert words in shown


def test_a_sites_forecast_is_written_as_a_file_that_reads_back(url, tmp_path):
    site, out = tmp_path / "site.toml", tmp_path / "out.csv"
    site.write_text(
        f'[forecast]\nbase_url = "{url}"\n[[units]]\nname = "Rig"\npreset = "drilling-semi"\n'
        "latitude_deg = 60.5\nlongitude_deg = 3.0\nheading_deg = 0\n"
    )
    assert main(["forecast", "--site", str(site), "--out", str(out)]) == 0
    forecast = read_forecast(out, None)
    assert forecast.issued_s == forecast.hours.time_s[6]
    assert np.isnan(forecast.hours["swell_hs_m"]).all()
    for name, value in SEA.items():
        assert forecast.hours[name] == pytest.approx(np.full(73, value), rel=1e-5)


def test_a_position_outside_the_grid_is_bad_input(url, capsys):
    assert main(["forecast", "--position", "28,-90", "--base-url", url]) == 2
    assert "outside the area" in capsys.readouterr().err
