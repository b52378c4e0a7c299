"""A live station on a history that is locked, full, damaged or taken."""

import random
import resource
import socket
import sqlite3
import subprocess
import sys
import time
from contextlib import ExitStack, closing, contextmanager
from dataclasses import replace

import numpy as np
import pytest

from desktop.feeds.formats import tss1
from desktop.running.live import live_station
from desktop.window.main_window import MainWindow
from estimation import channels
from estimation.criteria_change import criteria_change
from estimation.heave.outlook import HeaveCriteria
from storage.errors import InputError
from storage.history import History, HistoryError
from storage.retention import Retention
from storage.site import load_site
from tests.desktop.running.test_history_writer import wait_until
from tests.recorded import START_S, recorded

SITE = """
[forecast]
product = "none"
[[units]]
name = "Rig"
heave = { limit_m = 2.0, job_duration_s = 300 }
feeds = [{ url = "udp://127.0.0.1:0" }]
"""
LOGGER = """
import itertools, pathlib, sys, numpy as np
from storage.history.live_history import LiveHistory
from storage.retention import Retention
from tests.recorded import recorded

history = LiveHistory(pathlib.Path(sys.argv[1]), "live", "1", Retention(), float)
history.start()
for start_s in itertools.count(int(sys.argv[2]), 25):
    history.append([recorded(start_s + np.arange(25.0))])
    print(start_s + 25, flush=True)
"""


@pytest.fixture
def site(tmp_path):
    """Its history holds some samples, and a limit of 0.7 m that the operator has set."""
    (tmp_path / "site.toml").write_text(SITE)
    site = load_site(tmp_path / "site.toml")
    unit = site.units[0].unit
    with History.open(site.history_path) as history:
        history.append([criteria_change(unit, unit.criteria, HeaveCriteria(0.7, 300), START_S)])
        history.append([recorded(START_S + np.arange(3000.0))])
    return site


def snapshot(live):
    return live.station.snapshots()["Rig"]


def standing(live):
    return {alarm.tag: alarm.message for alarm in snapshot(live).alarms if alarm.active}


def shows_heave(live, heave_m):
    with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as out:
        out.sendto(tss1.encode(heave_m, 0.0, 0.0), ("127.0.0.1", live.readers["Rig"][0].port))
    measured = snapshot(live).measured.get(channels.HEAVE)
    return measured is not None and measured.value == pytest.approx(heave_m)


def stored(site):
    with History.open_existing(site.history_path) as history:
        return history.read("Rig", "motion", START_S + 3000)[channels.HEAVE].round(2), history.states("Rig")


@contextmanager
def locked(path):
    with closing(sqlite3.connect(path)) as other:
        other.executescript("pragma locking_mode = exclusive; begin exclusive")
        yield


@contextmanager
def no_room(path):
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (0, limits[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)


@pytest.mark.parametrize(("fault", "words"), [(locked, "locked"), (no_room, "space")])
def test_the_display_starts_without_its_history_and_later_takes_it_up(site, fault, words, monkeypatch):
    monkeypatch.setattr("storage.history.database._LOCK_WAIT_S", 0.1)
    with ExitStack() as running:
        with fault(site.history_path):
            live = running.enter_context(live_station(site, "live"))
            wait_until(lambda: shows_heave(live, 0.25) and words in standing(live).get("history_fault", ""))
            assert "limits and line lengths are those of the site file" in standing(live)["history_fault"]
        wait_until(lambda: snapshot(live).criteria.limit_m == 0.7 and "history_fault" not in standing(live))
    heave_m, states = stored(site)
    assert (heave_m[0], states["criteria"]["operator"]["limit_m"]) == (0.25, 0.7)


@pytest.mark.parametrize(("where", "limit_m"), [(slice(-8192, None), 0.7), (slice(0, 8192), 2.0)])
def test_a_damaged_file_is_set_aside_untouched_and_what_can_be_read_of_the_limits_goes_on(
    site, where, limit_m
):
    damaged = bytearray(site.history_path.read_bytes())
    damaged[where] = b"\xa5" * 8192
    site.history_path.write_bytes(damaged)
    with live_station(site, "live") as live:
        wait_until(lambda: shows_heave(live, 0.25) and "history_damaged" in standing(live))
        (aside,) = site.history_path.parent.glob("history-damaged-*.db")
        assert aside.name in standing(live)["history_damaged"]
        assert snapshot(live).criteria.limit_m == limit_m
    assert (aside.read_bytes(), stored(site)[0][0]) == (damaged, 0.25)


def test_damage_that_is_found_while_running_never_overwrites_an_earlier_file(site):
    with live_station(site, "live") as live:
        history = live.station.recorder.history
        for number in (1, 2):
            wait_until(lambda: shows_heave(live, 0.25) and len(stored(site)[0]))
            with closing(sqlite3.connect(site.history_path)) as other, other:
                other.execute("update chunks set data = x'00'")
            with pytest.raises(HistoryError, match="damaged"), history.reading() as reader:
                reader.read("Rig", "motion")
            wait_until(lambda n=number: len(list(site.path.parent.glob("history-damaged-*.db"))) == n)
            wait_until(lambda: "history_damaged" in standing(live))
            time.sleep(0.6)
        wait_until(lambda: shows_heave(live, 0.3))
    heave_m, states = stored(site)
    assert (heave_m[-1], states["criteria"]["operator"]["limit_m"]) == (0.3, 0.7)


def test_a_running_station_thins_as_told_and_warns_before_the_disk_is_full(site, monkeypatch, qtbot):
    monkeypatch.setattr("storage.history.disk._RESERVE_BYTES", 1e18)
    with History.open(site.history_path) as history:
        history.append([recorded(START_S + 3600 + 1800 * np.arange(60.0))])
    with live_station(replace(site, retention=Retention(full_rate_days=1)), "live") as live:
        wait_until(lambda: "history_disk_low" in standing(live))
        qtbot.addWidget(window := MainWindow(live.station, "site", lambda: ""))
        window.show_page("history")
        assert "samples kept for 1 day. Disk:" in window.pages["history"].disk.text()
        window.close()
    with History.open_existing(site.history_path) as history:
        assert history.thinned("Rig")[0][0] == START_S


def test_a_path_to_some_other_file_is_refused_and_not_moved(site):
    site.path.write_text(f"[history]\npath = 'site.toml'\n{SITE}")
    with (
        pytest.raises(InputError, match="not a Heavewatch history"),
        live_station(load_site(site.path), "live"),
    ):
        pass
    assert site.path.exists()


def test_kill_9_at_random_moments_frees_the_lock_and_leaves_samples_and_statistics_agreed(site):
    rng, saved_s = random.Random(8), int(START_S) + 3000
    for _ in range(3):
        command = [sys.executable, "-c", LOGGER, site.history_path, str(saved_s)]
        with subprocess.Popen(command, stdout=subprocess.PIPE) as logger:
            try:
                confirmed_s = int(logger.stdout.readline())
                with (
                    pytest.raises(InputError, match="in use by another Heavewatch"),
                    live_station(site, "live"),
                ):
                    pass
                time.sleep(rng.uniform(0, 0.1))
            finally:
                logger.kill()
            confirmed_s = max([confirmed_s, *map(int, logger.stdout.read().split())])
        with History.open_existing(site.history_path) as history:
            time_s = history.read("Rig", "motion").time_s
            saved_s = int(time_s[-1]) + 1
            assert saved_s >= confirmed_s
            assert time_s.tolist() == list(range(int(START_S), saved_s))
            for level_s in (60, 3600):
                assert history.statistics("Rig", "motion", level_s).count(channels.HEAVE).sum() == len(time_s)
