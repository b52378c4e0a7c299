import threading

import numpy as np
import pytest

from desktop.running.station import Station
from desktop.running.unit_worker import UnitWorker
from estimation.alarms import Condition
from estimation.heave.outlook import Decision
from estimation.past import Past
from estimation.readings import Reading
from storage.site import load_preset
from tests.seas import irregular, pose_readings

TIME_S = np.arange(0, 400, 0.5)
WAIT_MS = 20_000


class Notebook:
    """A recorder that can be made to hang."""

    def __init__(self):
        self.fault = ""
        self.alarms = []
        self.free = threading.Event()
        self.free.set()

    def submit(self, records):
        self.free.wait()
        self.alarms += [(event.tag, event.event) for event in records.alarms]

    def past(self, unit, now_s):
        return Past()

    def owes_past(self, unit):
        return False

    def conditions(self, unit, now_s):
        return [Condition(now_s, "history_fault", bool(self.fault), message=self.fault)]


@pytest.fixture
def going(qtbot):
    """A running worker that says GO, at a time that stands still."""
    notebook = Notebook()
    worker = UnitWorker(load_preset("drilling-semi"), lambda: TIME_S[-1], notebook)
    worker.deliver(pose_readings(TIME_S, heave_m=irregular(TIME_S, 0.1)))
    with Station([worker], {worker.unit.name: []}):
        qtbot.waitUntil(lambda: worker.latest().heave.decision is Decision.GO, timeout=WAIT_MS)
        yield worker, notebook
        notebook.free.set()


def test_a_worker_that_hangs_shows_no_data_and_an_alarm_until_it_goes_on(going, qtbot):
    worker, notebook = going
    notebook.free.clear()
    worker.deliver(pose_readings([400.0], heave_m=worker.latest().measured["heave_m"].value + 0.01))
    qtbot.waitUntil(lambda: worker.latest().heave.decision is Decision.NO_DATA, timeout=WAIT_MS)
    snapshot = worker.latest()
    assert [alarm.tag for alarm in snapshot.alarms] == ["engine_stalled"]
    assert all(load.tension_N is None for load in snapshot.mooring.lines)
    notebook.free.set()
    qtbot.waitUntil(lambda: worker.latest().heave.decision is Decision.GO, timeout=WAIT_MS)
    assert notebook.alarms == [("engine_stalled", "raised"), ("engine_stalled", "cleared")]


def test_an_estimator_that_raises_gives_no_data_and_an_alarm_and_the_worker_lives_on(going, qtbot):
    worker, notebook = going
    worker.deliver([Reading("log", "CSV", 400.0, 400.0, {"heave_m": "not a number"})])
    qtbot.waitUntil(lambda: ("engine_fault", "raised") in notebook.alarms, timeout=WAIT_MS)
    qtbot.waitUntil(lambda: worker.latest().heave.decision is Decision.NO_DATA, timeout=WAIT_MS)
    worker.deliver(pose_readings([401.0], heave_m=0.25))
    qtbot.waitUntil(lambda: "heave_m" in worker.latest().measured, timeout=WAIT_MS)


def test_a_history_that_cannot_be_written_is_an_alarm_and_the_advice_goes_on(going, qtbot):
    worker, notebook = going
    notebook.fault = "The disk is full."
    qtbot.waitUntil(
        lambda: [a.message for a in worker.latest().alarms] == ["The disk is full."], timeout=WAIT_MS
    )
    assert worker.latest().heave.decision is Decision.GO
