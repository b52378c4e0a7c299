import json
import math

import numpy as np
import pytest

from estimation import channels
from estimation.engine import Engine
from estimation.load_forecast import state as names
from estimation.load_forecast.job import JobNews
from estimation.load_forecast.keeper import LoadKeeper
from estimation.load_forecast.meter import LoadMeter
from estimation.operator_requests import SetLineLength
from estimation.past import Past
from estimation.quality import Quality
from estimation.series import Series
from tests.estimation.load_forecast.made_up import TURBINE, answer, loads, weather
from tests.estimation.windows.forecasts import HOUR, START

MOORING, WHOLE = TURBINE.mooring, frozenset()


@pytest.fixture
def engine():
    engine = Engine(TURBINE, START, dynamic=False)
    engine.handle(weather([3] * 66, 10))
    return engine


def warnings(records):
    return [(event.tag, event.event) for event in records.alarms if "_forecast_" in event.tag]


def renew(engine, hour):
    engine.step([], START + hour * HOUR)
    engine.handle(weather([3] * 66, 10, issued_s=START + hour * HOUR))


def measured(from_s, to_s, share, model=channels.DYNAMIC_MODEL):
    """Line 2 swings up to this share from a mean of 0.8 times it."""
    time_s = np.arange(from_s, to_s, 2.0)
    tension_N = (
        share * MOORING.lines[1].breaking_load_N * (0.8 + 0.2 * np.cos(math.tau * (time_s - START) / 8))
    )
    columns = {channels.tension(n): tension_N / (1 if n == 2 else 2) for n in (1, 2, 3)}
    return Series(time_s, columns | {channels.LINE_MODEL: np.full(len(time_s), model)})


def test_a_level_to_be_reached_is_announced_once_with_its_line_and_hour(engine):
    level = MOORING.warning_share
    (event,) = answer(engine, [0.3, 0.3, level + 0.01]).alarms
    assert (event.tag, event.priority) == ("tension_forecast_warning", "low")
    assert event.message.startswith("Line 2 ")
    assert event.message.endswith("Tue 02:00 UTC.")
    for hour, share in ((1, level - 0.01), (2, level + 0.02)):
        renew(engine, hour)
        assert warnings(answer(engine, [0.3, share])) == []
    renew(engine, 3)
    assert warnings(answer(engine, [0.3, 0.3])) == [("tension_forecast_warning", "cleared")]


def test_an_alarm_level_is_announced_in_place_of_the_warning_and_clears_when_its_hour_has_passed(engine):
    records = answer(engine, [0.3, 0.3], offset_m=MOORING.offset_alarm_m + 1)
    assert warnings(records) == [("offset_forecast_high", "raised")]
    assert warnings(engine.step([], START + 2.1 * HOUR)) == [("offset_forecast_high", "cleared")]


def test_a_changed_line_withdraws_the_forecast_and_late_news_of_the_old_mooring_is_dropped(engine):
    old = engine.snapshot().load_job
    answer(engine, [0.3] * 5)
    engine.handle(SetLineLength(1, 830.0))
    engine.handle(JobNews(old, loads(old, [0.3] * 5)))
    snapshot = engine.snapshot()
    assert snapshot.loads_ahead.forecast is None
    assert snapshot.load_job.mooring.lines[1].length_m == pytest.approx(830.0)


def test_a_whole_forecast_stays_on_show_while_the_next_is_worked_out_or_fails(engine):
    answer(engine, [0.3] * 5)
    renew(engine, 1)
    answer(engine, [0.4], done_share=0.2)
    ahead = engine.snapshot().loads_ahead
    assert (ahead.forecast.issued_s, ahead.progress) == (START, 0.2)
    engine.handle(JobNews(engine.snapshot().load_job, problem="It failed."))
    assert engine.snapshot().loads_ahead.status.quality is Quality.DEGRADED


def test_an_old_forecast_is_marked_and_then_withdrawn(engine):
    answer(engine, [0.3] * 66)
    for hour, quality in ((19, Quality.GOOD), (21, Quality.DEGRADED), (41, Quality.UNAVAILABLE)):
        engine.step([], START + hour * HOUR)
        assert engine.snapshot().loads_ahead.status.quality is quality
    assert engine.snapshot().loads_ahead.forecast is None


def test_a_restart_shows_the_stored_forecast_unless_it_is_damaged_or_of_other_lines(engine):
    states = json.loads(json.dumps(answer(engine, [0.3, math.nan, 0.4]).states, allow_nan=False))
    restarted = Engine(TURBINE, START + 60, dynamic=False)
    restarted.resume(Past(states=states))
    shown = restarted.snapshot().loads_ahead.forecast.moored
    assert shown.highest_share(names.MAX) == pytest.approx([0.3, math.nan, 0.4], nan_ok=True)
    assert LoadKeeper(TURBINE, MOORING, frozenset({0}), states).prospect(START).forecast is None
    states["load_forecast"]["time_s"].pop()
    assert LoadKeeper(TURBINE, MOORING, WHOLE, states).prospect(START).forecast is None


def test_the_measured_hour_does_not_depend_on_the_blocks_and_needs_the_dynamic_lines():
    rows = measured(START, START + HOUR + 10, 0.4)
    (whole,) = LoadMeter(MOORING, WHOLE).add(rows)
    meter = LoadMeter(MOORING, WHOLE)
    (cut,) = [hour for at in range(0, len(rows), 7) for hour in meter.add(rows.rows(slice(at, at + 7)))]
    assert (cut.mean_share, cut.max_share) == pytest.approx((whole.mean_share, whole.max_share))
    assert (whole.mean_share, whole.max_share) == pytest.approx((0.32, 0.4), rel=1e-3)
    assert not LoadMeter(MOORING, WHOLE).add(measured(START, START + HOUR + 10, 0.4, channels.CATENARY_MODEL))


@pytest.mark.parametrize(("came", "corrected"), [(0.36, 0.36), (0.25, 0.3)])
def test_a_long_record_raises_a_low_forecast_never_lowers_a_high_one_and_outlives_a_restart(came, corrected):
    keeper, states = LoadKeeper(TURBINE, MOORING, WHOLE, {}), {}
    for hour in range(0, 264, 12):
        now_s = START + hour * HOUR
        keeper.follow(weather([3] * 24, 10, issued_s=now_s), MOORING, WHOLE, now_s)
        keeper.take(JobNews(keeper.job, loads(keeper.job, [0.3] * 24)), now_s)
        keeper.add_loads(measured(now_s, now_s + 12 * HOUR, came))
        states |= keeper.take_states()
    ahead = LoadKeeper(TURBINE, MOORING, WHOLE, json.loads(json.dumps(states))).prospect(now_s)
    low, peak, high = (ahead.forecast.moored.highest_share(f)[0] for f in (names.LOW, names.MAX, names.HIGH))
    assert ahead.max_record.rows[0].bias == pytest.approx(math.log(came / 0.3), abs=1e-3)
    assert peak == pytest.approx(corrected, rel=1e-3)
    assert low < came < high
