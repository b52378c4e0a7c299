import math
import time
from dataclasses import replace

import numpy as np
import pytest

from estimation.load_forecast import state as names
from estimation.load_forecast.conditions import step_spread
from estimation.load_forecast.forecaster import Forecaster
from estimation.load_forecast.job import Job, JobNews
from estimation.load_forecast.keeper import LoadKeeper
from estimation.load_forecast.statistics import hourly_fatigue
from estimation.simulation.options import Options
from estimation.simulation.runs import Run
from storage.site import load_preset
from tests.estimation.load_forecast.made_up import RIG, TURBINE, weather

FORECASTER = Forecaster()
GALE = weather([6], 15)


def worked_out(unit, hours, lost=frozenset()):
    *_, whole = FORECASTER.work(Job(unit.floater, unit.mooring, lost, unit.heading_rad, hours))
    return whole


def test_the_upwind_line_agrees_with_a_run_with_coupled_dynamic_lines_and_other_waves():
    said = worked_out(TURBINE, GALE).moored.hours
    sea = step_spread(GALE, 0, TURBINE.floater, 0.0).expected.weather()
    came_N = Run(TURBINE.floater, TURBINE.mooring, Options(longest_step_s=0.25)).whole(sea, 1800, 7)[
        "tension_2_N"
    ]
    assert said["tension_2_mean_N"][0] == pytest.approx(came_N.mean(), rel=0.02)
    assert (
        said["tension_2_max_low_N"][0] < came_N.max() < said["tension_2_max_high_N"][0] < 1.5 * came_N.max()
    )
    assert (
        0.6
        < said["fatigue_2"][0] / hourly_fatigue(came_N, 0.25, TURBINE.mooring.lines[1], TURBINE.mooring)
        < 1.7
    )


def test_a_three_line_unit_drifts_off_without_its_upwind_line():
    hours = worked_out(TURBINE, GALE).one_lost.hours
    assert (hours[names.DRIFTS_OFF][0], hours[names.LOST_LINE][0]) == (1, 2)
    assert worked_out(TURBINE, GALE, frozenset({1})).moored.hours[names.DRIFTS_OFF][0] == 1


def test_a_rigs_lost_line_loads_its_neighbour_and_eases_the_levels():
    whole = worked_out(RIG, weather([6], 18, from_deg=45))
    lost = int(whole.one_lost.hours[names.LOST_LINE][0]) - 1
    before, after = (case.shares(names.MAX)[:, 0] for case in (whole.moored, whole.one_lost))
    assert lost in (0, 1)
    assert math.isnan(after[lost])
    assert after[1 - lost] > 1.1 * before[1 - lost]
    assert whole.one_lost.levels.alarm_share > whole.moored.levels.alarm_share


def test_an_unknown_heading_gives_every_line_the_upwind_lines_load_and_says_so():
    whole = worked_out(replace(TURBINE, heading_rad=None), GALE)
    upwind = worked_out(TURBINE, GALE).moored.shares(names.MAX)[1, 0]
    assert whole.moored.shares(names.MAX)[:, 0] == pytest.approx(upwind, rel=0.08)
    assert any("heading is not set" in note for note in whole.notes)


def test_an_unknown_hour_is_unknown_and_its_neighbour_is_not():
    shares = worked_out(TURBINE, weather([6, math.nan], 15)).moored.shares(names.MAX)
    assert np.isfinite(shares[:, 0]).all()
    assert np.isnan(shares[:, 1]).all()


def test_a_forecast_that_has_run_out_gives_no_loads_and_no_alarm():
    now_s = GALE.issued_s + 7200
    keeper = LoadKeeper(TURBINE, TURBINE.mooring, frozenset(), {})
    keeper.follow(GALE, TURBINE.mooring, frozenset(), now_s)
    (whole,) = FORECASTER.work(keeper.job)
    keeper.take(JobNews(keeper.job, whole), now_s)
    assert keeper.prospect(now_s).status.reason == "The forecast is too old to use."
    assert not any(condition.active for condition in keeper.conditions(now_s))


def test_a_flat_calm_leaves_the_pretension():
    hours = worked_out(TURBINE, weather([0], 0)).moored.hours
    assert hours["tension_2_max_N"][0] == pytest.approx(1.104e6, rel=0.01)


def test_a_like_unit_costs_no_new_runs():
    first = worked_out(TURBINE, GALE)
    twin = replace(load_preset("oc4-turbine"), heading_rad=0.0)
    began_s = time.thread_time()
    second = worked_out(twin, GALE)
    assert time.thread_time() - began_s < 0.15
    assert second.moored.shares(names.MAX).tolist() == first.moored.shares(names.MAX).tolist()
