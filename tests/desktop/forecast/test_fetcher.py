import queue
import threading

import numpy as np
import pytest

from desktop.forecast import ForecastFetcher
from estimation.waves.forecast import Forecast, ForecastProblem
from storage.errors import InputError
from storage.forecast_files.nearest import position_at
from storage.forecast_settings import ForecastSettings
from tests.desktop.forecast.thredds import AT_SEA, HOUR, NOW_S, RUN_S

BRAZIL = position_at(-23.0, -41.0)


class Site:
    def __init__(self, settings, positions=None, known=None):
        self.now_s, self._got = NOW_S, []
        self._fetcher = ForecastFetcher(
            settings,
            positions or {"Rig": AT_SEA},
            lambda *item: self._got.append(item),
            lambda: self.now_s,
            known or {},
        )

    def look(self, after_s=0.0):
        """By unit, the issue time of the forecast delivered, or the words of the problem."""
        self.now_s += after_s
        self._got.clear()
        self._fetcher.look()
        return [
            (unit, item.issued_s if isinstance(item, Forecast) else item.detail) for unit, item in self._got
        ]


def of(server, **others):
    return ForecastSettings(server.product, server.url, **others)


def drop(path, first_s, hs_m=2.0):
    path.write_text(f"time_s,hs_m,tp_s\n{first_s},{hs_m},9\n{first_s + HOUR},{hs_m},9\n")


def test_a_farm_costs_one_request_for_each_cell_and_run(ww3):
    farm = {"A": AT_SEA, "B": position_at(63.04, 6.95), "C": position_at(63.5, 6.0)}
    site = Site(of(ww3), farm)
    ww3.publish()
    assert site.look() == [(unit, RUN_S) for unit in farm]
    assert len(ww3.requests) == 1 + 2 + 2
    ww3.requests.clear()
    ww3.publish(RUN_S + 6 * HOUR)
    assert site.look(4 * HOUR) == []
    assert site.look(HOUR) == [(unit, RUN_S + 6 * HOUR) for unit in farm]
    assert len(ww3.requests) == len(ww3.series_requests) == 2


def test_a_run_known_from_the_history_is_not_fetched_again(ww3):
    assert Site(of(ww3), known={"Rig": RUN_S}).look() == []
    assert not ww3.requests


def test_failures_back_off_are_told_once_and_are_cleared(ww3):
    ww3.publish()
    ww3.fault = lambda http, body: http.answer(503, b"")
    site, told, tried_min = Site(of(ww3)), [], []
    for minute in range(125):
        before = len(ww3.series_requests)
        told += site.look(60)
        tried_min += [minute] * (len(ww3.series_requests) - before)
    assert list(np.diff(tried_min)) == [1, 2, 4, 8, 16, 30, 30, 30]
    assert told == [("Rig", "The forecast server is busy or down (HTTP 503).")]
    ww3.fault = None
    assert site.look(1800) == [("Rig", RUN_S), ("Rig", "")]


def test_the_servers_own_wait_is_kept(ww3):
    ww3.publish()
    ww3.fault = lambda http, body: http.answer(429, b"", Retry_After=900)
    site = Site(of(ww3))
    site.look()
    ww3.fault = None
    assert site.look(890) == []
    assert site.look(20)[0] == ("Rig", RUN_S)


def test_a_late_run_is_a_problem_only_after_two_hours(ww3):
    site = Site(of(ww3), known={"Rig": RUN_S - 6 * HOUR})
    assert site.look() == []
    assert "no newer" in site.look(HOUR)[0][1]


def test_units_that_the_server_cannot_serve_are_told_until_a_file_does(ww3, tmp_path):
    site = Site(of(ww3, folder=tmp_path), {"Far": BRAZIL, "Lost": None})
    told = dict(site.look())
    assert "outside the area" in told["Far"]
    assert "no position" in told["Lost"]
    drop(tmp_path / "a.csv", RUN_S)
    assert site.look() == []
    assert site.look() == [("Far", RUN_S), ("Lost", RUN_S), ("Far", ""), ("Lost", "")]
    assert not ww3.requests


def test_a_folder_gives_its_newest_forecast_then_corrections_and_never_an_older_one(tmp_path):
    drop(tmp_path / "a.csv", RUN_S)
    drop(tmp_path / "b.csv", RUN_S - HOUR)
    assert Site(ForecastSettings(None, folder=tmp_path), known={"Rig": RUN_S}).look() == []
    site = Site(ForecastSettings(None, folder=tmp_path))
    assert site.look() == [("Rig", RUN_S)]
    drop(tmp_path / "c.csv", RUN_S - 2 * HOUR)
    assert site.look() + site.look() == []
    drop(tmp_path / "a.csv", RUN_S, hs_m=4.25)
    assert site.look() + site.look() == [("Rig", RUN_S)]


def test_a_misdated_file_is_a_problem_until_it_is_removed(tmp_path):
    drop(tmp_path / "a.csv", RUN_S)
    site = Site(ForecastSettings(None, folder=tmp_path))
    site.look()
    drop(tmp_path / "b.csv", RUN_S + 8760 * HOUR)
    [(_, words)] = site.look() + site.look()
    assert "b.csv starts more than a day" in words
    (tmp_path / "b.csv").unlink()
    assert site.look() == [("Rig", "")]


def test_a_missing_folder_is_a_problem(tmp_path):
    assert "Cannot read the folder" in Site(ForecastSettings(None, folder=tmp_path / "no")).look()[0][1]


@pytest.mark.parametrize(
    "wrong",
    [{"product": "wam-4km"}, {"base_url": "x"}, {"path": "{year}.nc"}, {"variables": {"height": "hs"}}],
)
def test_wrong_settings_are_refused_at_the_start(wrong):
    with pytest.raises(InputError, match=next(iter(wrong))):
        Site(ForecastSettings(**wrong))


def test_the_thread_delivers_and_stopping_it_hangs_up_a_stalled_request(ww3):
    got, asked, hung_up = queue.Queue(), threading.Event(), threading.Event()

    def stall_the_second(http, body):
        if len(ww3.series_requests) == 1:
            return http.answer(200, body)
        asked.set()
        http.rfile.read(1)
        return hung_up.set()

    ww3.publish()
    ww3.fault = stall_the_second
    units = {"A": AT_SEA, "B": position_at(63.5, 6.0)}
    fetcher = ForecastFetcher(of(ww3), units, lambda _, item: got.put(item), lambda: NOW_S, {})
    fetcher.start()
    assert asked.wait(20)
    fetcher.stop()
    assert hung_up.wait(20)
    assert not isinstance(got.get_nowait(), ForecastProblem)
    assert got.empty()
