import sqlite3
import subprocess
import sys
import threading
import time
from contextlib import closing

import numpy as np
import pytest

from desktop.running import history_writer
from desktop.running.history_writer import HistoryWriter
from estimation.records import Action, Records
from estimation.series import Series
from storage.history import History
from storage.history.database import Database

LOGGER = """
import itertools, pathlib, sys, time
from desktop.running.history_writer import HistoryWriter
from estimation.records import Records
from estimation.series import Series
from storage.history import History

writer = HistoryWriter(History.open(pathlib.Path(sys.argv[1])))
writer.start()
for n in itertools.count():
    writer.submit(Records("Rig", {"motion": Series.from_rows([n], [{"heave_m": n}])}))
    print(n, flush=True)
    time.sleep(0.01)
"""


def sample(time_s, **more):
    return Records("Rig", {"motion": Series.from_rows([time_s], [{"heave_m": 0.5}])}, **more)


def wait_until(condition):
    deadline = time.monotonic() + 20
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


@pytest.fixture
def history(tmp_path):
    with History.open(tmp_path / "h.db") as opened:
        yield opened


def test_kill_9_loses_under_two_seconds_and_never_the_file(tmp_path):
    path = tmp_path / "h.db"
    with subprocess.Popen([sys.executable, "-c", LOGGER, path], stdout=subprocess.PIPE) as logger:
        try:
            for _ in range(300):
                submitted = int(logger.stdout.readline())
            with History.open_existing(path) as reader:
                assert reader.units() == ["Rig"]
        finally:
            logger.kill()
    for opener in (History.open_existing, History.open):
        with opener(path) as history:
            kept = history.read("Rig", "motion")["heave_m"].tolist()
        assert kept == list(range(len(kept)))
        assert len(kept) > submitted - 200


def test_stop_writes_all_that_waits(history):
    writer = HistoryWriter(history)
    writer.start()
    for n in range(15_000):
        writer.submit(sample(n, states={"n": n}))
    writer.stop()
    assert history.read("Rig", "motion").time_s.tolist() == list(range(15_000))
    assert (history.states("Rig"), writer.fault) == ({"n": 14_999}, "")


def test_a_locked_file_is_reported_and_nothing_is_lost(history, tmp_path):
    writer = HistoryWriter(history)
    writer.start()
    with closing(sqlite3.connect(tmp_path / "h.db")) as other:
        other.execute("begin immediate")
        writer.submit(sample(1, states={"limit": 1, "job": 5}))
        wait_until(lambda: "locked by another program" in writer.fault)
        writer.submit(sample(2, states={"limit": 2}))
    wait_until(lambda: not writer.fault)
    writer.stop()
    assert history.read("Rig", "motion").time_s.tolist() == [1, 2]
    assert history.states("Rig") == {"limit": 2, "job": 5}


def test_a_full_disk_is_reported_and_writing_resumes_when_there_is_space(history, tmp_path):
    database = Database(tmp_path / "h.db", "mode=rw", "max_page_count = 1")
    with History(database) as cramped:
        writer = HistoryWriter(cramped)
        writer.start()
        noise = np.random.default_rng(1).normal(size=5000)
        writer.submit(Records("Rig", {"motion": Series(np.arange(5000.0), {"heave_m": noise})}))
        wait_until(lambda: "disk is full" in writer.fault)
        with closing(sqlite3.connect(tmp_path / "h.db")) as other:
            other.executescript("create table room as select zeroblob(500000); drop table room")
        database.close()  # The next connection takes the file's new size as its limit.
        wait_until(lambda: not writer.fault)
        writer.stop()
    assert history.read("Rig", "motion")["heave_m"].tolist() == noise.tolist()


def test_an_overflow_gives_up_old_samples_before_any_action_and_says_so(history):
    writer = HistoryWriter(history, backlog_bytes=20_000)
    action = Action(0.0, "limit", "Limit set")
    writer.submit(sample(0, actions=(action,)))
    for n in range(1, 1000):
        writer.submit(sample(n))
    writer.start()
    writer.stop()
    kept = history.read("Rig", "motion").time_s
    assert 0 < kept[0] < kept[-1] == 999
    assert history.actions("Rig") == [action]
    assert "has a gap" in writer.fault


def test_a_record_that_cannot_be_stored_does_not_take_others_with_it(history):
    writer = HistoryWriter(history)
    writer.submit(sample(1, states={"bad": object(), "good": 1}, actions=(Action(np.nan, "note", ""),)))
    writer.start()
    writer.stop()
    assert (len(history.read("Rig", "motion")), history.states("Rig")) == (1, {"good": 1})
    assert "A record is missing" in writer.fault


def test_a_write_that_hangs_is_reported(history, monkeypatch):
    disk_answers = threading.Event()
    monkeypatch.setattr(history, "append", lambda records: disk_answers.wait())
    monkeypatch.setattr(history_writer, "STUCK_S", 0.05)
    writer = HistoryWriter(history)
    writer.start()
    writer.submit(sample(1))
    wait_until(lambda: "does not answer" in writer.fault)
    disk_answers.set()
    writer.stop()
    assert writer.fault == ""
