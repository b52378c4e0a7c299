import json
import math
from dataclasses import replace

import numpy as np
import pytest

from estimation.documents import stored_forecast
from estimation.engine import Engine
from estimation.heave.outlook import Decision
from estimation.operator_requests import ResetRao, SetCriteria
from estimation.past import Past
from estimation.quality import Quality
from estimation.unit import Position
from estimation.waves.forecast import ForecastProblem
from estimation.well.well import Mud, Well, WellSection
from storage.site import load_preset
from tests.seas import irregular, readings, steady_forecast

RIG = replace(
    load_preset("drilling-semi"), mooring=None, position=Position(math.radians(61), 0.03), heading_rad=0.0
)
HOUR_S = 3600.0


def standing(engine, now_s):
    engine.step([], now_s)
    return {alarm.tag for alarm in engine.snapshot().alarms if alarm.active} - {"feed_stale"}


def test_a_forecast_gives_windows_that_follow_the_operators_limit():
    engine = Engine(RIG, 0.0)
    engine.handle(steady_forecast(0.0, hs_m=2.0))
    assert len(engine.snapshot().prospect.plan.windows) == 1
    engine.handle(SetCriteria(0.1, 300))
    assert engine.snapshot().prospect.plan.windows == ()


def test_a_forecast_is_kept_with_its_unknown_hours_and_is_there_after_a_restart():
    forecast = steady_forecast(0.0, hs_m=np.where(np.arange(67) == 5, np.nan, 2.0))
    (document,) = Engine(RIG, 0.0).handle(forecast).documents
    stored = stored_forecast(replace(document, value=json.loads(json.dumps(document.value, allow_nan=False))))
    restarted = Engine(RIG, 60.0)
    restarted.resume(Past(forecast=stored))
    assert restarted.snapshot().prospect.plan.hours["decision"][4:7].tolist() == [1, 0, 1]


def test_an_old_forecast_is_an_alarm_and_a_very_old_one_gives_no_windows():
    engine = Engine(RIG, 0.0)
    engine.handle(steady_forecast(0.0))
    assert standing(engine, 19 * HOUR_S) == set()
    assert standing(engine, 21 * HOUR_S) == {"forecast_old"}
    assert engine.snapshot().prospect.status.quality is Quality.DEGRADED
    standing(engine, 41 * HOUR_S)
    assert engine.snapshot().prospect.plan is None
    engine.handle(steady_forecast(36 * HOUR_S))
    assert standing(engine, 41 * HOUR_S + 1) == set()


def test_a_failed_fetch_is_an_alarm_only_while_there_is_no_forecast_at_all():
    engine = Engine(RIG, 0.0)
    engine.handle(ForecastProblem("The server does not answer."))
    assert standing(engine, 1.0) == {"forecast_missing"}
    engine.handle(steady_forecast(0.0))
    assert standing(engine, 2.0) == set()
    assert engine.snapshot().prospect.status.reason == "The server does not answer."


def test_an_older_forecast_does_not_replace_a_newer_one():
    engine = Engine(RIG, 7 * HOUR_S)
    engine.handle(steady_forecast(6 * HOUR_S))
    assert not engine.handle(steady_forecast(0.0, hs_m=0.1))
    assert engine.snapshot().prospect.forecast.issued_s == 6 * HOUR_S


def test_what_is_learnt_survives_a_restart_until_it_is_reset():
    time_s = np.arange(0, 3000.0)
    waves_m = irregular(time_s, sd=1.0)
    records = Engine(RIG, 0.0).step(readings(time_s, heave_m=0.2 * waves_m, wave_elevation_m=waves_m), 2999.0)
    restarted = Engine(RIG, 3100.0)
    restarted.resume(Past(records.streams, json.loads(json.dumps(records.states))))
    learning = restarted.snapshot().prospect.learning
    assert learning.hours_learnt == pytest.approx(2 / 3, abs=0.02)
    curve = learning.learnt
    assert np.interp(1 / 11, curve.frequency_hz, curve.amplitude_m_per_m) == pytest.approx(0.2, rel=0.15)

    again = Engine(RIG, 3200.0)
    again.resume(Past(records.streams, restarted.handle(ResetRao()).states))
    assert again.snapshot().prospect.learning.learnt is None


def test_a_well_with_narrow_margins_turns_a_go_into_a_no_go_and_says_that_it_binds():
    well = Well((WellSection(4000, 0.2159, 0.127),), Mud(1500, 1.5e9, 0.03), 3e5, 30e5)
    time_s = np.arange(0, 700, 0.5)
    samples = readings(time_s, heave_m=irregular(time_s, sd=0.2, period_s=15).round(2))
    outlooks = []
    for unit in (RIG, replace(RIG, well=well)):
        engine = Engine(unit, 0.0)
        records = engine.step(samples, time_s[-1])
        outlooks.append(engine.snapshot().heave)
    assert [(o.decision, o.downhole_binds) for o in outlooks] == [
        (Decision.GO, False),
        (Decision.NO_GO, True),
    ]
    assert records.streams["heave"]["decision"][-1] == Decision.NO_GO


def test_an_engine_that_is_pressed_for_time_puts_its_windows_off_but_not_for_long():
    engine = Engine(RIG, 0.0)
    assert engine.snapshot(pressed=True).prospect.plan is None
    engine.handle(steady_forecast(0.0, hs_m=2.0))
    engine.step([], 100.0)
    assert engine.snapshot(pressed=True).prospect.plan is None
    engine.step([], 125.0)
    assert len(engine.snapshot(pressed=True).prospect.plan.windows) == 1
