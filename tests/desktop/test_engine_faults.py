"""Clocks that step and estimators that fail, with the worker's own thread and a real port."""

import socket
import time
from dataclasses import replace
from functools import reduce
from operator import xor

import numpy as np
import pytest

from desktop.feeds.reader import FeedReader
from desktop.running.clock import SteadyClock
from desktop.running.station import Station
from desktop.running.unit_worker import UnitWorker
from estimation.heave.outlook import Decision
from estimation.mooring.monitor import MooringMonitor
from estimation.motion.merger import MotionMerger
from estimation.past import Past
from estimation.series import Series
from storage.feed_settings import FeedSettings
from storage.site import load_preset
from tests.desktop.running.test_unit_worker import WAIT_MS, Notebook
from tests.seas import irregular, write_motion_log

START_S, YEAR_S, STEP_S = 1.8e9, 31_557_600.0, 0.5
UNIT = replace(load_preset("oc4-turbine"), twin=None)


class Rig(Notebook):
    """A sensor in a slight sea, the clocks, and the recorder. Time passes only as telegrams are sent."""

    def __init__(self):
        super().__init__()
        self.elapsed_s = self.computer_error_s = self.sensor_error_s = 0.0
        self.sent, self.rows = 0, []
        self.clock = SteadyClock(
            lambda: START_S + self.elapsed_s + self.computer_error_s, lambda: self.elapsed_s
        )
        self.worker = UnitWorker(UNIT, self.clock, self)
        self.reader = FeedReader(FeedSettings("MRU", "udp://127.0.0.1:0"), self.worker.deliver, self.clock)

    def past(self, unit, now_s):
        time_s = np.arange(-300, 0, STEP_S)
        return Past({"motion": Series(START_S + time_s, {"well_heave_m": irregular(time_s, 0.15)})})

    def submit(self, records):
        super().submit(records)
        self.rows += records.streams["motion"].time_s.tolist() if "motion" in records.streams else []

    def send(self, count):
        with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as out:
            for _ in range(count):
                self.elapsed_s += STEP_S
                stated_s = START_S + self.elapsed_s + self.sensor_error_s
                stamp = f"{time.strftime('%H%M%S', time.gmtime(stated_s))}.{round(stated_s % 1 * 1000):03d}"
                heave_m = irregular(np.array([self.elapsed_s]), 0.15)[0]
                roll_deg = self.sent % 9 / 100
                body = f"PASHR,{stamp},10.00,T,{roll_deg:+.2f},+0.10,{heave_m:+.2f},0.01,0.01,0.01,2,1"
                out.sendto(
                    f"${body}*{reduce(xor, body.encode()):02X}\r\n".encode(), ("127.0.0.1", self.reader.port)
                )
                self.sent += 1
                until(lambda: sum(self.reader.health().accepted.values()) == self.sent)

    def settled(self):
        until(lambda: len(self.rows) == self.sent and self.worker.latest().time_s >= self.clock())
        return self.worker.latest()


def until(is_so):
    deadline_s = time.monotonic() + WAIT_MS / 1000
    while not is_so():
        assert time.monotonic() < deadline_s
        time.sleep(0.002)


@pytest.fixture
def rig():
    rig = Rig()
    rig.reader.open()
    with Station([rig.worker], {UNIT.name: [rig.reader]}):
        until(lambda: len(rig.worker.latest().heave_trace))
        rig.send(10)
        assert rig.settled().heave.decision is Decision.GO
        yield rig


def standing(snapshot):
    return {alarm.tag for alarm in snapshot.alarms if alarm.active}


@pytest.mark.parametrize(
    ("step_s", "decision"),
    [(20, Decision.GO), (-20, Decision.GO), (3 * YEAR_S, Decision.NO_DATA), (-3 * YEAR_S, Decision.GO)],
)
def test_a_step_of_the_computers_clock_is_said_and_loses_no_sample_nor_does_its_correction(
    rig, step_s, decision
):
    rig.computer_error_s = step_s
    until(lambda: ("clock_step", "raised") in rig.alarms)
    rig.send(10)
    snapshot = rig.settled()
    assert (snapshot.heave.decision, "clock_step" in standing(snapshot)) == (decision, True)
    rig.computer_error_s = 0.0
    rig.send(400 if decision is Decision.NO_DATA else 10)
    assert rig.settled().heave.decision is Decision.GO
    assert (np.diff(rig.rows) > 0).all()
    assert abs(rig.rows[-1] - START_S - rig.elapsed_s) <= 20
    rig.elapsed_s += 2100
    until(lambda: ("clock_step", "cleared") in rig.alarms)


def test_steps_of_the_sensors_clock_lose_no_sample_and_leave_the_advice(rig):
    for rig.sensor_error_s in (1.5, 0.0, -1.5, 20.0, -20.0, 3 * YEAR_S, -3 * YEAR_S, 0.0):
        rig.send(10)
        assert rig.settled().heave.decision is Decision.GO
        assert ("Its clock" in rig.reader.health().detail) == (abs(rig.sensor_error_s) > 2)
    assert (np.diff(rig.rows) > 0).all()
    np.testing.assert_allclose(rig.rows, START_S + STEP_S * np.arange(1, rig.sent + 1), atol=2.0)


def test_a_failing_mooring_is_logged_once_and_leaves_the_advice(rig, monkeypatch, caplog):
    monkeypatch.setattr(MooringMonitor, "update", lambda *_: 1 / 0)
    for _ in range(3):
        rig.send(10)
        snapshot = rig.settled()
    assert (snapshot.heave.decision, "mooring_fault" in standing(snapshot)) == (Decision.GO, True)
    assert [record.exc_info[0] for record in caplog.records] == [ZeroDivisionError]


def test_an_engine_that_fails_at_every_step_waits_ever_longer_and_then_recovers(rig, caplog):
    tried_s = []
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(MotionMerger, "merge", lambda *_: tried_s.append(time.monotonic()) + 1)
        until(lambda: len(tried_s) == 5)
        snapshot = rig.worker.latest()
    assert tried_s[4] - tried_s[3] >= 0.8
    assert (snapshot.heave.decision, "engine_fault" in standing(snapshot)) == (Decision.NO_DATA, True)
    assert len(caplog.records) == 1
    rig.send(4)
    until(lambda: "heave_m" in rig.worker.latest().measured)


def test_a_replay_names_a_part_that_failed_and_still_writes_every_row(
    heavewatch, read_csv, tmp_path, monkeypatch
):
    monkeypatch.setattr(MooringMonitor, "update", lambda *_: 1 / 0)
    time_s = np.arange(0, 20, STEP_S)
    log = write_motion_log(tmp_path / "log.csv", time_s, heave_m=irregular(time_s))
    status, printed = heavewatch("replay", log, "--unit", "drilling-semi", "--out", tmp_path / "out.csv")
    assert (status, "The calculation of the moorings has failed (1 ×)" in printed) == (0, True)
    assert len(read_csv(tmp_path / "out.csv")) == len(time_s)
