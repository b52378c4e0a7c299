import threading
from dataclasses import replace

import numpy as np

from desktop.running.station import Station
from desktop.running.unit_worker import UnitWorker
from estimation.heave.outlook import Decision
from estimation.past import Past
from estimation.readings import Reading
from storage.site import load_preset
from tests.seas import irregular, pose_readings, steady_forecast

TIME_S = 1.8e9 + np.arange(0, 400, 0.5)


class SharedRecorder:
    """It never answers the unit called "hung"."""

    def __init__(self):
        self.free, self.alarms = threading.Event(), set()

    def submit(self, records):
        self.alarms |= {(records.unit, event.tag) for event in records.alarms}

    def past(self, unit, now_s):
        if unit == "hung":
            self.free.wait()
        return Past()

    def owes_past(self, unit):
        return False

    def conditions(self, unit, now_s):
        return []


def test_a_dead_feed_a_failing_estimator_and_a_hung_engine_leave_another_units_advice_as_it_would_be(qtbot):
    unit = replace(load_preset("oc4-turbine"), mooring=None, twin=None)
    motion = pose_readings(TIME_S, heave_m=irregular(TIME_S - TIME_S[0], 0.1))
    broken = [Reading("log", "CSV", TIME_S[-1], TIME_S[-1], {"heave_m": "not a number"})]
    feeds = {"hung": motion, "dead": motion[:-60], "failing": broken, "sound": motion}

    def advice(names, expected):
        recorder = SharedRecorder()
        workers = [UnitWorker(replace(unit, name=name), lambda: TIME_S[-1], recorder) for name in names]
        for worker in workers:
            worker.deliver(feeds[worker.unit.name])
            worker.post(steady_forecast(TIME_S[0]))
        with Station(workers, {name: [] for name in names}) as station:
            try:
                qtbot.waitUntil(
                    lambda: expected <= recorder.alarms and workers[-1].latest().prospect.plan is not None,
                    timeout=30_000,
                )
                return station.snapshots()
            finally:
                recorder.free.set()

    site = advice(feeds, {("dead", "feed_stale"), ("failing", "engine_fault")})
    alone = advice(["sound"], set())["sound"]
    assert [snapshot.heave.decision for snapshot in site.values()] == [Decision.NO_DATA] * 3 + [Decision.GO]
    assert (site["sound"].heave.p_exceed, site["sound"].alarms) == (alone.heave.p_exceed, ())
