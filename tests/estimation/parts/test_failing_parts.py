from dataclasses import replace

import numpy as np
import pytest

from estimation.engine import Engine
from estimation.heave.exceedance import Exceedance
from estimation.heave.outlook import Decision
from estimation.heave.tracker import HeaveTracker
from estimation.load_forecast.keeper import LoadKeeper
from estimation.mooring.monitor import MooringMonitor
from estimation.mooring.tension.blend import BlendedLines
from estimation.operator_requests import ConfirmBreak
from estimation.planning import Planning
from estimation.quality import Quality, Status
from estimation.series import Series
from estimation.twin.outlook import MethodReport
from estimation.twin.twin import Twin
from storage.site import load_preset
from tests.seas import irregular, pose_readings

TURBINE = replace(load_preset("oc4-turbine"), hull=None)


class Run:
    def __init__(self, warm_s=200):
        self.engine, self.now_s, self.steps = Engine(TURBINE, 0.0, dynamic=False), 0.0, []
        self.play(warm_s, block_s=warm_s)

    def play(self, span_s, block_s=5):
        for _ in range(span_s // block_s):
            time_s = self.now_s + np.arange(0, block_s, 0.5)
            self.steps.append(
                self.engine.step(pose_readings(time_s, heave_m=irregular(time_s, 0.1)), time_s[-1])
            )
            self.now_s += block_s
            snapshot = self.engine.snapshot(brief=True)
        return snapshot

    def stream(self, name):
        return Series.concatenate([step.streams[name] for step in self.steps if name in step.streams])

    def events(self):
        return [(event.tag, event.event) for step in self.steps for event in step.alarms]


def broken(*_, **__):
    raise ZeroDivisionError


def statuses(snapshot):
    return {
        "mooring_fault": snapshot.mooring.status,
        "twin_fault": snapshot.twin.report.status,
        "planning_fault": snapshot.prospect.status,
        "load_forecast_fault": snapshot.loads_ahead.status,
    }


@pytest.mark.parametrize(
    ("tag", "owner", "method"),
    [
        ("mooring_fault", MooringMonitor, "update"),
        ("mooring_fault", MooringMonitor, "state"),
        ("twin_fault", Twin, "update"),
        ("planning_fault", Planning, "add_motion"),
        ("load_forecast_fault", LoadKeeper, "follow"),
    ],
)
def test_a_part_that_raises_is_alone_unavailable_and_comes_back_with_no_row_missing(tag, owner, method):
    run = Run()
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(owner, method, broken)
        down = statuses(run.play(15))
    assert [name for name, status in down.items() if "has failed" in status.reason] == [tag]
    assert down[tag].quality is Quality.UNAVAILABLE
    assert "has failed" not in statuses(run.play(100, block_s=20))[tag].reason
    assert run.events() == [(tag, "raised"), (tag, "cleared")]
    run.steps.append(run.engine.finish())
    assert (run.stream("heave")["decision"][390:] == Decision.GO).all()
    for late in ("mooring", "twin"):
        np.testing.assert_array_equal(run.stream(late).time_s, run.stream("motion").time_s)


def test_a_part_that_always_fails_is_tried_ever_less_often_and_logged_once(monkeypatch):
    monkeypatch.setattr(MooringMonitor, "__init__", broken)
    engine = Engine(TURBINE, 0.0, dynamic=False)
    for now_s in range(3600):
        engine.step([], now_s)
    failures = engine.take_failures()
    assert (
        np.diff([failure.time_s for failure in failures]).tolist() == [2**n for n in range(1, 10)] + [600] * 4
    )
    assert [failure.is_repeat for failure in failures].count(False) == 1
    assert [action.kind for action in engine.handle(ConfirmBreak(0)).actions] == ["not_done"]


@pytest.mark.parametrize("wild", [np.nan, np.inf, 1e6])
@pytest.mark.parametrize("where", ["path", "risk"])
def test_a_diverged_predictor_gives_no_data_and_is_not_stored(monkeypatch, wild, where):
    run, paths = Run(), HeaveTracker.paths
    if where == "risk":
        monkeypatch.setattr(Exceedance, "probability", lambda _, heave_m, sd_m: np.full(len(heave_m), wild))
    else:
        monkeypatch.setattr(
            HeaveTracker, "paths", lambda *a: replace(p := paths(*a), heave_m=p.heave_m + wild)
        )
    with np.errstate(all="ignore"):
        assert run.play(5).heave.decision is Decision.NO_DATA
    stored = run.steps[-1].streams["heave"]
    assert (stored["decision"] == Decision.NO_DATA).all()
    assert np.isnan(stored["heave_in_5s_m"]).all()
    assert run.events() == [("advice_fault", "raised")]


@pytest.mark.parametrize("wild", [np.inf, 1e12])
def test_a_diverged_line_is_unknown_and_raises_no_tension_alarm(monkeypatch, wild):
    run, solve = Run(20), BlendedLines.solve

    def diverged(*arguments, **options):
        loads, pose = solve(*arguments, **options)
        return Series(loads.time_s, {**loads.columns, "tension_1_N": loads["tension_1_N"] + wild}), pose

    monkeypatch.setattr(BlendedLines, "solve", diverged)
    with np.errstate(all="ignore"):
        assert [load.tension_N for load in run.play(5).mooring.lines] == [None] * 3
    assert np.isnan(run.steps[-1].streams["mooring"]["tension_1_N"]).all()
    assert run.events() == [("mooring_fault", "raised")]


@pytest.mark.parametrize("wild", [np.nan, np.inf, 1e4])
def test_a_diverged_twin_that_calls_itself_good_is_withdrawn(monkeypatch, wild):
    run, update, outlook = Run(20), Twin.update, Twin.outlook
    good = MethodReport(Status(Quality.GOOD))

    def diverged(*arguments):
        time_s = update(*arguments).time_s
        return Series(time_s, {"wave_elevation_m": np.full(len(time_s), wild)})

    monkeypatch.setattr(Twin, "update", diverged)
    monkeypatch.setattr(Twin, "outlook", lambda *arguments: replace(outlook(*arguments), report=good))
    assert run.play(10, block_s=10).twin.report.status.quality is Quality.UNAVAILABLE
    assert np.isnan(run.stream("twin")["wave_elevation_m"]).all()
    assert run.events() == [("twin_fault", "raised")]
