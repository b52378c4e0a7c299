import json
from dataclasses import replace

import numpy as np
import pytest

from estimation.heave.outlook import Decision
from estimation.windows.planner import WindowPlanner
from tests.estimation.windows.forecasts import (
    CRITERIA,
    FLAT,
    HOUR,
    START,
    UNIT,
    forecast,
    heave,
    live_through,
)


def planner_with(hs_m=0.5, now_s=START, state=None):
    planner = WindowPlanner(UNIT)
    if state is not None:
        planner.restore(json.loads(json.dumps(state)))
    planner.set_forecast(forecast([hs_m] * 90), now_s)
    planner.plan(now_s, CRITERIA, FLAT)
    return planner


def heave_m(planner, now_s):
    return planner.plan(now_s, CRITERIA, FLAT).hours["significant_heave_m"]


def scored(planner):
    return sum(row.count for row in planner.skill().rows)


def test_there_is_no_plan_without_a_forecast_or_an_rao():
    assert WindowPlanner(UNIT).plan(START, CRITERIA, FLAT) is None
    assert planner_with().plan(START, CRITERIA, None) is None


def test_the_plan_runs_from_the_present_hour_for_66_and_is_kept_until_something_changes():
    planner = planner_with()
    first = planner.plan(START + 2.2 * HOUR, CRITERIA, FLAT)
    assert first.hours.time_s[[0, -1]].tolist() == [START + 2 * HOUR, START + 68 * HOUR]
    assert planner.plan(START + 2.9 * HOUR, CRITERIA, FLAT) is first
    assert planner.plan(START + 2.9 * HOUR, replace(CRITERIA, limit_m=0.1), FLAT).windows == ()
    doubled = replace(FLAT, amplitude_m_per_m=np.full((1, 2), 2.0))
    hours = planner.plan(START + 2.9 * HOUR, replace(CRITERIA, limit_m=0.1), doubled).hours
    assert hours["significant_heave_m"] == pytest.approx(2 * first.hours["significant_heave_m"])


def test_an_older_forecast_is_ignored():
    planner = planner_with()
    planner.set_forecast(forecast([3.0] * 90, issued_s=START - 6 * HOUR), START)
    assert heave_m(planner, START) == pytest.approx(0.5, rel=0.02)


def test_a_window_goes_once_too_little_of_it_is_left():
    planner = WindowPlanner(UNIT)
    planner.set_forecast(forecast([0.5, 3.0]), START)
    assert [len(planner.plan(START + s, CRITERIA, FLAT).windows) for s in (3200, 3400)] == [1, 0]


@pytest.mark.parametrize("said_m", [0.5, 0.01])
def test_measured_heave_corrects_the_first_hours_until_it_is_old(said_m):
    planner = planner_with(said_m)
    planner.add_heave(*heave(START, START + 1801, 2.0))
    hours = planner.plan(START + 1801, CRITERIA, FLAT).hours
    assert hours["significant_heave_m"][[0, 60]] == pytest.approx([2.0, said_m], rel=0.03)
    assert hours["decision"][[0, 60]].tolist() == [Decision.NO_GO, Decision.GO]
    assert heave_m(planner, START + 3700) == pytest.approx(said_m, rel=0.05)


def test_a_sensor_that_reads_nothing_opens_no_window_in_a_storm():
    planner = planner_with(4.0)
    planner.add_heave(*heave(START, START + 1801, 0.0))
    assert planner.plan(START + 1801, CRITERIA, FLAT).windows == ()


def test_the_record_does_not_depend_on_blocks_rate_or_mean_level():
    whole, pieces, fast = planner_with(), planner_with(), planner_with()
    time_s, values_m = heave(START, START + HOUR + 5, 0.8)
    whole.add_heave(time_s, values_m)
    for start in range(0, len(time_s), 7):
        pieces.add_heave(time_s[start : start + 7], values_m[start : start + 7])
    time_s, values_m = heave(START, START + HOUR + 5, 0.8, step_s=0.05)
    fast.add_heave(time_s, values_m + 3)
    assert whole.take_state() == pieces.take_state()
    assert fast.skill().recent["measured_m"] == pytest.approx([0.8], rel=0.01)


def test_an_hour_half_measured_or_already_begun_when_the_forecast_came_is_not_scored():
    planner = planner_with(now_s=START + 60)
    planner.add_heave(*heave(START + 60, START + 1.5 * HOUR, 0.5))
    planner.add_heave(*heave(START + 2 * HOUR, START + 3 * HOUR + 5, 0.5))
    assert scored(planner) == 1
    assert np.isnan(planner.skill().recent["measured_m"]).tolist() == [False, True, False]


def test_a_forecast_is_scored_as_first_given():
    planner = planner_with()
    planner.plan(START + 10, CRITERIA, replace(FLAT, amplitude_m_per_m=np.full((1, 2), 2.0)))
    planner.add_heave(*heave(START, START + 25 * HOUR + 5, 1.0, 2.0))
    skill = planner.skill()
    assert [row.bias for row in skill.rows[:3]] == pytest.approx([np.log(2)] * 3, abs=0.02)
    assert skill.rows[0].share_in_band == 0
    assert not skill.sets_bands
    assert [skill.recent["forecast_6h_m"][6], skill.recent["forecast_24h_m"][24]] == pytest.approx(
        [0.5] * 2, rel=0.02
    )


def test_a_restart_keeps_the_record_and_counts_nothing_twice():
    before = planner_with()
    before.add_heave(*heave(START, START + 2 * HOUR + 5, 0.5))
    state = before.take_state()
    assert before.take_state() is None
    after = planner_with(state=state)
    after.add_heave(*heave(START, START + 3 * HOUR + 5, 0.5))
    assert (scored(before), scored(after)) == (2, 3)


@pytest.mark.parametrize("damage", [{"tallies": []}, {"waiting": [[1, [["x"]]]]}, {"recent": None}])
def test_a_damaged_state_starts_the_record_afresh(damage):
    before = planner_with()
    before.add_heave(*heave(START, START + HOUR + 5, 0.5))
    assert scored(planner_with(state=before.take_state() | damage)) == 0


def test_hourly_forecasts_with_no_heave_to_score_them_leave_a_small_state():
    planner = WindowPlanner(UNIT)
    for now_s in START + HOUR * np.arange(80):
        planner.set_forecast(forecast([1.234] * 13, hours=range(0, 78, 6), issued_s=now_s), now_s)
        planner.plan(now_s, CRITERIA, FLAT)
    assert len(json.dumps(planner.take_state())) < 30_000


def test_the_record_takes_over_from_bands_that_were_too_narrow_and_then_covers_as_stated():
    planner, outcomes = live_through(70, bias=0.2, scatter_at=lambda lead_h: 0.2 + lead_h / 480, every_h=24)
    _, lead_h, is_set, inside = outcomes.T
    assert inside[(is_set == 0) & (lead_h >= 12)].mean() < 0.75
    assert inside[(is_set == 1) & (lead_h >= 12)].mean() == pytest.approx(0.9, abs=0.05)
    day_ahead = planner.skill().rows[2]
    assert (day_ahead.bias, day_ahead.scatter) == pytest.approx((0.2, 0.26), abs=0.06)
