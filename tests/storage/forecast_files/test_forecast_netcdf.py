from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime

import netCDF4
import numpy as np
import pytest

from storage.errors import InputError
from storage.forecast_files import read_forecast
from storage.forecast_files.nearest import position_at
from storage.tables import parse_time

START_S = datetime(2026, 3, 1, tzinfo=UTC).timestamp()
HERE = position_at(60.0, -1.0)


def write(path, form="NETCDF4", rotated=False, calendar="standard", steps=3, dry=(), **direction):
    """Three rows by four columns, 0.1° apart. Hs is 1 + row + column / 10, and HERE is row 1, column 2."""
    with netCDF4.Dataset(path, "w", format=form) as file:
        for name, size in {"time": steps, "y": 3, "x": 4}.items():
            file.createDimension(name, size)

        def add(name, dimensions, values, kind="f8", **about):
            variable = file.createVariable(name, kind, dimensions, fill_value=-999)
            variable.setncatts(about)
            variable[...] = values

        rows, columns = np.mgrid[:3, :4]
        latitude, longitude = 59.9 + rows / 10, 358.8 + columns / 10
        add("latitude", *((("y", "x"), latitude) if rotated else (("y",), latitude[:, 0])))
        add("longitude", *((("y", "x"), longitude) if rotated else (("x",), longitude[0])))
        add("time", ("time",), 24 + np.arange(steps), units="hours since 2026-2-28", calendar=calendar)
        add("forecast_reference_time", (), START_S / 86400 - 0.25, units="days since 1970-01-01 00:00 +00:00")
        heights = np.ma.array(np.tile(1 + rows + columns / 10, (steps, 1, 1)))
        for cell in dry:
            heights[cell] = np.ma.masked
        grid = ("time", "y", "x")
        add("tp", grid, 0.002, units="m")
        add("pp1d", grid, 9.0, units="s")
        add("u10", grid, 3.0, units="m s**-1")
        add("v10", grid, 0.0, units="m s**-1")
        add("thq", grid, 30.0, units="degree", **direction)
        add("H", grid, heights, "i2", scale_factor=0.01, standard_name="sea_surface_wave_significant_height")
    return path


@pytest.mark.parametrize("form", ["NETCDF4", "NETCDF3_CLASSIC"])
@pytest.mark.parametrize(("rotated", "calendar"), [(False, "standard"), (True, "noleap")])
def test_the_nearest_cell_is_unpacked_and_a_filled_hour_is_unknown(tmp_path, form, rotated, calendar):
    forecast = read_forecast(write(tmp_path / "f.nc", form, rotated, calendar, dry=[1]), HERE)
    assert forecast.issued_s == START_S - 6 * 3600
    assert (forecast.hours.time_s - START_S).tolist() == [0, 3600, 7200]
    assert forecast.hours["hs_m"] == pytest.approx([2.2, np.nan, 2.2], nan_ok=True)
    assert forecast.hours["tp_s"] == pytest.approx(9)
    assert np.degrees(forecast.hours["wind_from_rad"]) == pytest.approx(270)


def test_a_dry_cell_gives_way_to_its_wet_neighbour(tmp_path):
    path = write(tmp_path / "f.nc", steps=1, dry=[np.s_[:, :, 2:]])
    assert read_forecast(path, HERE).hours["hs_m"] == pytest.approx([2.1])


@pytest.mark.parametrize(
    ("about", "from_deg"),
    [
        ({"standard_name": "sea_surface_wave_to_direction"}, 210),
        ({"long_name": "Mean wave direction from (Mdir)"}, 30),
        ({"long_name": "direction from true north"}, np.nan),
        ({}, np.nan),
    ],
)
def test_a_direction_follows_the_files_own_words(tmp_path, about, from_deg):
    hours = read_forecast(write(tmp_path / "f.nc", **about), HERE).hours
    assert np.degrees(hours["wave_from_rad"]) == pytest.approx(from_deg, nan_ok=True)


@pytest.mark.parametrize(
    ("position", "options", "words"),
    [
        (None, {}, "--position LAT,LON"),
        (position_at(61, -1), {}, "100 km away"),
        (HERE, {"dry": [...]}, "land or ice"),
        (HERE, {"calendar": "360_day"}, "real dates"),
    ],
)
def test_a_file_that_does_not_serve_says_why(tmp_path, position, options, words):
    with pytest.raises(InputError, match=words):
        read_forecast(write(tmp_path / "f.nc", **options), position)


@pytest.mark.parametrize("form", ["NETCDF4", "NETCDF3_CLASSIC", "NETCDF3_64BIT_OFFSET"])
@pytest.mark.parametrize("steps", [3, 60])
@pytest.mark.parametrize("lost", [20, 100, 1000])
def test_a_half_copied_file_never_reads_as_a_calm(tmp_path, form, steps, lost):
    path = write(tmp_path / "f.nc", form, steps=steps)
    path.write_bytes(path.read_bytes()[:-lost])
    with pytest.raises(InputError, match="incomplete"):
        read_forecast(path, HERE)


@pytest.mark.parametrize("form", ["NETCDF3_CLASSIC", "NETCDF3_64BIT_OFFSET", "NETCDF3_64BIT_DATA"])
@pytest.mark.parametrize("length", [2, None])
def test_a_small_point_file_needs_no_position_but_every_byte(tmp_path, form, length):
    path = tmp_path / "f.nc"
    with netCDF4.Dataset(path, "w", format=form) as file:
        file.createDimension("time", length)
        for name, kind, values in [("time", "f8", [0, 1]), ("tp", "i2", [9, 9]), ("hs", "f4", [0, 2])]:
            file.createVariable(name, kind, ("time",))[:] = values
        file["time"].units = "hours since 2026-03-01"
    assert read_forecast(path, None).hours["hs_m"].tolist() == [0, 2]
    path.write_bytes(path.read_bytes()[:-1])
    with pytest.raises(InputError, match="incomplete"):
        read_forecast(path, None)


def test_threads_can_read_at_once(tmp_path):
    path = write(tmp_path / "f.nc")
    with ThreadPoolExecutor(4) as pool:
        found = list(pool.map(lambda _: read_forecast(path, HERE).hours["hs_m"][0], range(24)))
    assert found == pytest.approx([2.2] * 24)


def test_era5_and_copernicus_match_a_measured_storm_and_each_others_direction(shared_data):
    folder, platform = shared_data / "forecast", position_at(51.999, 3.276)
    rows = [line.split(",") for line in (folder / "eur_Hm0.csv").read_text().splitlines()[1:]]
    measured = [parse_time(time) for time, _ in rows], [float(height) for _, height in rows]
    copernicus, era5 = (read_forecast(path, platform).hours for path in sorted(folder.glob("*.nc")))
    for hours in (copernicus, era5):
        error_m = hours["hs_m"] - np.interp(hours.time_s, *measured, left=np.nan, right=np.nan)
        assert np.sqrt(np.nanmean(error_m**2)) < 0.25 * np.mean(hours["hs_m"])
    shared = era5.rows(np.isin(era5.time_s, copernicus.time_s))
    assert np.cos(shared["wave_from_rad"] - copernicus["wave_from_rad"]).min() > 0.9
