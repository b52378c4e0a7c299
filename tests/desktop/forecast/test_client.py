import math

import numpy as np
import pytest

from desktop.forecast import ForecastError, fetch_forecast
from desktop.forecast.client import ForecastClient
from desktop.forecast.products import COLUMNS, PRODUCTS, WW3_GRID
from desktop.forecast.server import Server, base_url
from storage.errors import InputError
from storage.forecast_files.nearest import position_at
from storage.forecast_settings import ForecastSettings
from tests.desktop.forecast.thredds import AT_SEA, HOUR, NOW_S, RUN_S, SEA, Thredds


def settings(server, **others):
    return ForecastSettings(server.product, server.url, **others)


def fetch(server, position=AT_SEA, deadline_s=20.0):
    link = Server(settings(server), deadline_s=deadline_s)
    return ForecastClient(PRODUCTS[server.product], link).fetch(position, NOW_S)


@pytest.mark.parametrize(
    ("latitude", "longitude", "row", "column"),
    [
        (63.039486, 6.948748, 426, 346),
        (67.24602, 13.694377, 550, 320),
        (68.27068, 13.290956, 564, 298),
        (69.857254, 18.053099, 622, 294),
        (70.555695, 30.898651, 724, 336),
    ],
)
def test_the_grid_has_real_ww3_cells_where_met_norway_has_them(latitude, longitude, row, column):
    assert WW3_GRID.index(position_at(latitude, longitude)) == (row, column)
    rotated = WW3_GRID.rows.degrees(range(row, row + 1)), WW3_GRID.columns.degrees(range(column, column + 1))
    assert np.ravel(WW3_GRID.pole.true_deg(*rotated)) == pytest.approx([latitude, longitude], abs=1e-4)


def test_each_product_gives_the_same_sea_with_directions_from(thredds):
    thredds.publish()
    forecast = fetch_forecast(settings(thredds, contact="ops@rig.example"), AT_SEA, NOW_S)
    hours = thredds.model.hours(RUN_S)
    assert forecast.issued_s == RUN_S
    assert forecast.hours.time_s == pytest.approx(RUN_S + HOUR * hours, abs=0)
    for column, value in zip(COLUMNS.values(), SEA, strict=True):
        expected = (
            math.radians(value) if column.endswith("rad") else value + 0.01 * hours * (column == "hs_m")
        )
        assert forecast.hours[column] == pytest.approx(expected, abs=1e-5), column
    assert "MET Norway" in forecast.credit
    assert len(thredds.series_requests) == 1
    assert thredds.headers[0]["User-Agent"].endswith(" ops@rig.example")


LINK_FAULTS = {
    "cut": (lambda http, body: http.answer(200, body[:-900], len(body)), "cut short"),
    "cut with a matching length": (lambda http, body: http.answer(200, body[:-4]), "cut short"),
    "padded": (lambda http, body: http.answer(200, body + bytes(4)), "own header"),
    "empty": (lambda http, body: http.answer(200, b""), "not forecast data"),
    "hung up": (lambda http, body: None, "cannot be reached"),
    "log-in page": (lambda http, body: http.answer(200, b"<html>Sign in</html>"), "not forecast data"),
    "down": (lambda http, body: http.answer(503, b"<html>"), "HTTP 503"),
    "forbidden": (lambda http, body: http.answer(403, b""), "refused"),
    "bad request": (lambda http, body: http.answer(400, b"Error {};"), "could not give"),
    "error as success": (lambda http, body: http.answer(200, b"Error { code = 500; };"), "could not give"),
    "huge": (lambda http, body: http.answer(200, body + bytes(3_000_000)), "far more"),
    "redirect loop": (lambda http, body: http.answer(302, b"", Location=http.path), "redirected"),
}


@pytest.mark.parametrize("fault", LINK_FAULTS)
def test_a_faulty_reply_is_an_error_that_names_its_cause(thredds, fault):
    thredds.publish()
    thredds.fault, words = LINK_FAULTS[fault]
    with pytest.raises(ForecastError, match=words):
        fetch(thredds)


STALLS = {
    "silent": lambda http, body: http.server.thredds.closing.wait(),
    "dripping headers": lambda http, body: http.drip(b"HTTP/1.0 200 OK\r\nX: " + b"x" * 50_000),
    "dripping body": lambda http, body: (http.answer(200, b"", len(body)), http.drip(body)),
}


@pytest.mark.parametrize("stall", STALLS)
def test_a_stalled_reply_ends_at_the_deadline(thredds, stall):
    thredds.publish()
    thredds.fault = STALLS[stall]
    with pytest.raises(ForecastError, match="in time"):
        fetch(thredds, deadline_s=0.4)


def from_step(step, value):
    return lambda hs: np.where(np.arange(len(hs)) < step, hs, value)


RUN_FAULTS = {
    "short": ({"steps": 40}, "short"),
    "stale": ({"holding_s": RUN_S - 24 * HOUR}, "another run"),
    "unwritten": ({"hs": from_step(30, np.nan)}, "not complete"),
    "ends in zeros": ({"hs": from_step(30, 0.0)}, "not complete"),
    "ends in noise": ({"hs": from_step(30, 9e-13)}, "not complete"),
    "impossible": ({"hs": from_step(30, 80.0)}, "impossible"),
    "land": ({"wet": lambda latitude, longitude: latitude < 0}, "land or ice"),
    "flat": ({"hs": np.zeros_like}, "land or ice"),
    "wrong unit": ({"attributes": {"hs": {"units": "K"}}}, "forecast.variables.hs"),
}


@pytest.mark.parametrize("fault", RUN_FAULTS)
def test_an_unsound_run_is_refused_and_the_one_before_is_used(thredds, fault):
    options, words = RUN_FAULTS[fault]
    thredds.publish(**options)
    with pytest.raises(ForecastError, match=words):
        fetch(thredds)
    earlier_s = RUN_S - thredds.model.every_h * HOUR
    thredds.publish(earlier_s)
    assert fetch(thredds).forecast.issued_s == earlier_s


def test_four_runs_are_tried_and_no_more(thredds):
    with pytest.raises(ForecastError, match="none of the last 4"):
        fetch(thredds)
    assert len(thredds.requests) == 4


def test_a_position_on_land_gets_the_nearest_sea_cell(ww3):
    ww3.publish(wet=lambda latitude, longitude: latitude > 63.06)
    fetched = fetch(ww3)
    assert math.degrees(fetched.cell.position.latitude_rad) > 63.06
    assert fetched.cell.distance_m == pytest.approx(4448, rel=0.06)
    assert fetched.forecast.hours["hs_m"] == pytest.approx(3.0)


def test_packed_values_are_unpacked_and_a_filled_hour_is_unknown(ww3):
    packing = {"hs": {"scale_factor": 0.01, "add_offset": 1.0}}
    ww3.publish(hs=lambda hs: np.where(np.arange(73) == 9, -999, 150), attributes=packing)
    heights_m = fetch(ww3).forecast.hours["hs_m"]
    assert np.isnan(heights_m[9])
    assert np.delete(heights_m, 9) == pytest.approx(2.5)


def test_the_servers_words_decide_a_direction_and_ww3_wind_has_none_without_them(ww3):
    ww3.publish(attributes={"dd": {"standard_name": "x"}, "dir": {"standard_name": "wave_to_direction"}})
    hours = fetch(ww3).forecast.hours
    assert "wind_from_rad" not in hours.columns
    assert np.degrees(hours["wave_from_rad"]) == pytest.approx(110)


def test_a_position_outside_the_grid_is_told_of_the_folder_without_a_request(thredds):
    with pytest.raises(ForecastError, match=r"outside the area.*watch a folder"):
        fetch(thredds, position_at(-23.0, -41.0))
    assert not thredds.requests


def test_a_site_can_move_the_path_and_rename_variables(ww3):
    ww3.publish()
    ww3.files = {"new/2026/10/07/06.nc": next(iter(ww3.files.values()))}
    moved = settings(ww3, path="new/{YYYY}/{MM}/{DD}/{HH}.nc", variables={"tp_s": "ptp1", "wind_mps": "gone"})
    hours = fetch_forecast(moved, AT_SEA, NOW_S).hours
    assert hours["tp_s"] == pytest.approx(11.0)
    assert "wind_mps" not in hours.columns


def test_neither_a_redirect_nor_a_proxy_takes_a_loopback_request_to_another_server(ww3, monkeypatch):
    other = Thredds("ww3-4km")
    monkeypatch.setenv("http_proxy", other.url.removesuffix("/thredds"))
    monkeypatch.setenv("no_proxy", "")
    monkeypatch.setenv("NO_PROXY", "")
    ww3.publish()
    ww3.fault = lambda http, body: http.answer(302, b"", Location=other.url)
    with pytest.raises(ForecastError, match="redirected"):
        fetch(ww3)
    other.close()
    assert not other.requests


def test_the_site_names_the_server_before_the_environment_does(monkeypatch):
    monkeypatch.setenv("HEAVEWATCH_FORECAST_URL", "http://127.0.0.1:9/mirror/")
    assert base_url(ForecastSettings()) == "http://127.0.0.1:9/mirror"
    assert base_url(ForecastSettings(base_url="http://127.0.0.1:9/own")) == "http://127.0.0.1:9/own"


@pytest.mark.parametrize(
    "url", ["127.0.0.1/x", "ftp://127.0.0.1", "http://127.0.0.1:x", "http://[::1", "http://"]
)
def test_a_wrong_address_is_refused(url):
    with pytest.raises(InputError, match="base_url"):
        base_url(ForecastSettings(base_url=url))
