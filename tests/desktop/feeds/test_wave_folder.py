import os
import threading

import pytest

from desktop.feeds.wave_folder import WaveFolder
from estimation.readings import FeedState
from tests import wave_samples as made
from tests.wave_samples import END_S


class Site:
    def __init__(self, path):
        self.path, self.now_s, self.has_room, self.readings, self.writes = path, END_S + 60, True, [], 0
        self.delivered = threading.Event()
        self.folder = WaveFolder("radar", path, self.deliver, lambda: self.now_s)

    def deliver(self, readings):
        if self.has_room:
            self.readings += readings
            self.delivered.set()
        return self.has_room

    def drop(self, **files):
        for name, data in files.items():
            self.writes += 1
            (self.path / name).write_bytes(data)
            os.utime(self.path / name, (self.writes, self.writes))
        self.folder.look()
        self.folder.look()
        return self.folder.health()

    @property
    def ends_s(self):
        return [reading.waves.end_s - END_S for reading in self.readings]


@pytest.fixture
def site(tmp_path):
    return Site(tmp_path)


def test_the_thread_delivers_what_lies_in_the_folder(site):
    (site.path / "now").write_bytes(made.df038())
    site.folder.start()
    assert site.delivered.wait(10)
    site.folder.stop()
    (reading,) = site.readings
    assert (reading.feed, reading.values) == ("radar", {})
    assert reading.time_s == reading.arrived_s == site.now_s


def test_an_overwritten_file_gives_each_period_once(site):
    for end_s in (0, 0, 60):
        health = site.drop(now=made.df038(END_S + end_s))
    assert site.ends_s == [0, 60]
    assert (health.state, health.accepted) == (FeedState.LIVE, {"Miros DF-038": 2})


def test_only_the_last_hours_of_an_archive_are_delivered(site):
    site.drop(archive=made.spectra_csv([END_S - 3600 * hours for hours in (0, 1, 5, 48)]))
    assert site.ends_s == [-3600, 0]


def test_a_spectrum_is_preferred_to_the_same_seas_height_and_period(site):
    site.drop(a=made.df022(END_S - 360), b=made.df037(), c=made.df038())
    assert [reading.format for reading in site.readings] == ["Miros DF-038"]


def test_a_folder_waits_lives_and_falls_silent_with_the_age_of_its_waves(site):
    assert site.drop().state is FeedState.WAITING
    site.now_s = END_S + 80 * 60
    assert site.drop(now=made.df038()).state is FeedState.LIVE
    site.now_s = END_S + 100 * 60
    health = site.drop(now=made.df038())
    assert (health.state, health.detail) == (FeedState.SILENT, "No waves for 100 min")


@pytest.mark.parametrize(
    ("data", "words"),
    [(made.df038(status="9---"), "now has no usable waves"), (made.df038(END_S + 3600), "to UTC")],
    ids=["flagged", "local time"],
)
def test_health_says_why_a_file_was_refused_until_a_good_one_comes(site, data, words):
    health = site.drop(now=data)
    assert (health.state, sum(health.dropped.values()), site.readings) == (FeedState.UNREADABLE, 1, [])
    assert words in health.detail
    assert site.drop(now=made.df038()).detail == ""


def test_waves_wait_for_a_busy_console(site):
    site.has_room = False
    site.drop(now=made.df038())
    site.has_room = True
    site.drop()
    assert site.ends_s == [0]


def test_an_absent_folder_is_closed_until_it_appears(tmp_path):
    site = Site(tmp_path / "share")
    assert site.drop().state is FeedState.CLOSED
    site.path.mkdir()
    assert site.drop(now=made.df037()).state is FeedState.LIVE
