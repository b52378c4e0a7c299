import numpy as np
import pytest

from storage.errors import InputError
from storage.forecast_files import read_forecast


def read(tmp_path, text):
    (tmp_path / "f.csv").write_text(text)
    return read_forecast(tmp_path / "f.csv", None)


def test_rows_are_sorted_and_directions_become_from(tmp_path):
    forecast = read(
        tmp_path,
        "Time;Hs (m);Tp [s];Direction;swell_to_deg\n1970-01-02 01:00;2,5;9;90;90\n1970-01-02;2;8;360;270\n",
    )
    assert forecast.issued_s == 86400
    assert forecast.hours["hs_m"].tolist() == [2, 2.5]
    assert np.degrees(forecast.hours["wave_from_rad"]) == pytest.approx([0, 90])
    assert np.degrees(forecast.hours["swell_from_rad"]) == pytest.approx([90, 270])


@pytest.mark.parametrize("cells", [",9", "-999,9", "99,9", "-0.5,9", "2,", "2,0", "2,99", "9,2"])
def test_a_missing_or_impossible_sea_is_unknown_and_a_calm_is_kept(tmp_path, cells):
    hours = read(tmp_path, f"time_s,hs_m,tp_s\n0,0,0\n3600,{cells}\n").hours
    assert hours["hs_m"][0] == 0
    assert np.isnan(hours["hs_m"][1] + hours["tp_s"][1])


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("time,hs_m\n2026-01-01,2\n", "no column tp_s"),
        ("time,hs_ft,tp_s\n2026-01-01,2,9\n", "no column hs_m"),
        ("time,hs_m,tp_s\n", "no rows"),
        ("time,hs_m,tp_s\n2026-01-01,-999,9\n", "no hour"),
        ("time,hs_m,tp_s\n2026-01-01,2,9\n2026-01-01,3,9\n", "line 3.*twice"),
        ("time,hs_m,tp_s\n46023.0,2,9\n46023.125,3,9\n", "hours or days"),
        ("GRIB", "Order it as NetCDF"),
    ],
)
def test_a_file_that_cannot_be_used_says_why(tmp_path, text, words):
    with pytest.raises(InputError, match=words):
        read(tmp_path, text)


def test_nora3s_wind_sea_comes_from_where_its_wind_does(shared_data):
    hours = read_forecast(next((shared_data / "forecast").glob("NORA3*")), None).hours
    assert len(hours) == 92 * 24
    assert np.nanmedian(np.cos(hours["wind_sea_from_rad"] - hours["wind_from_rad"])) > 0.95


def test_a_day_and_hour_run_together_do_not_pass_for_unix_seconds(tmp_path):
    with pytest.raises(InputError, match="Write the times like"):
        read(tmp_path, "time,hs_m,tp_s\n2026031422,2,9\n2026031423,2,9\n2026031500,2,9\n")


@pytest.mark.parametrize("unit", ["knot", "kph", "km/hr", "Bft"])
def test_wind_in_another_unit_does_not_pass_for_metres_a_second(tmp_path, unit):
    with pytest.raises(InputError, match="is not the mps"):
        read(tmp_path, f"time_s,hs,tp,wind\ns,m,s,{unit}\n0,2,9,5\n3600,2,9,5\n")


def test_dates_are_preferred_to_seconds_that_may_count_from_the_files_start(tmp_path):
    forecast = read(tmp_path, "time_s,time,hs_m,tp_s\n0,1970-01-02 00:00,2,9\n3600,1970-01-02 01:00,2,9\n")
    assert forecast.hours.time_s.tolist() == [86400, 90000]
