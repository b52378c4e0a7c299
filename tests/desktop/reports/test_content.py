from dataclasses import replace

import numpy as np
import pytest
import rainflow

from desktop.reports.content import gather
from desktop.reports.figures import figures_of
from desktop.reports.setup import setup_of
from desktop.reports.shifts import Period
from estimation.alarms import State
from estimation.heave.outlook import Decision
from estimation.mooring.fatigue.curves import curves_for
from estimation.records import Action, Records
from estimation.series import Series
from storage.history import History
from tests.desktop.reports.night import END, GAP, HOUR, START, briefing, streams


@pytest.fixture(scope="module")
def unit(night):
    with History.open_existing(night.history_path) as history:
        return gather(history, ["Rig"], Period(START, END), END).units[0]


def test_time_with_no_samples_is_no_data_and_a_gap(unit):
    assert np.array(unit.figures.decision_s) / HOUR == pytest.approx([0.5, 4, 1.5, 7])
    assert (unit.figures.heave_gaps, unit.figures.tension_gaps) == ([Period(*GAP)], [])
    assert not ((unit.figures.trend.start_s > GAP[0]) & (unit.figures.trend.start_s < GAP[1])).any()


def test_one_sample_of_a_shift_shows_in_the_plot(unit):
    assert unit.figures.trend.least("heave_from_mean_m").min() == -2.5


def test_alarms_stand_as_they_did_at_the_end_however_old_and_whatever_came_after(unit):
    assert {alarm.tag: alarm.state for alarm in unit.standing} == {
        "tension_high_3": State.UNACKNOWLEDGED,
        "offset_warning": State.SHELVED,
        "wind_stale": State.OUT_OF_SERVICE,
    }


def test_fatigue_added_is_that_of_an_independent_rainflow_count(unit):
    mooring, loads = unit.setup.mooring, streams(2.0)["mooring"]
    parts = np.split(loads["tension_3_N"], [np.searchsorted(loads.time_s, GAP[1])])
    range_N, mean_N, weight = np.array([c[:3] for part in parts for c in rainflow.extract_cycles(part)]).T
    curves = curves_for(mooring.lines[2].segments, mooring.fatigue_curves).curves
    expected = mooring.fatigue_factor * max(weight @ curve.damage(range_N, mean_N) for curve in curves)
    assert unit.figures.fatigue[2].used_share == pytest.approx(expected, rel=1e-6)


def test_figures_do_not_depend_on_the_blocks(night):
    rng, time_s = np.random.default_rng(2), np.delete(np.arange(0, 300, 0.5), slice(200, 240))
    columns = {"heave_m": rng.normal(size=560), "decision": rng.integers(0, 4, 560).astype(float)}
    columns |= {"tension_1_N": np.where(time_s < 250, rng.uniform(1e6, 2e6, 560), np.nan)}
    rows, period = Series(time_s, {**columns, "line_model": np.full(560, 2.0)}), Period(10.2, 290.0)
    whole, cut = (
        figures_of(blocks, period, period, night.units[0].unit.mooring)
        for blocks in ([rows], [rows.rows(slice(n, n + 37)) for n in range(0, 560, 37)])
    )
    assert cut.decision_s == pytest.approx(whole.decision_s)
    assert cut.fatigue[0].used_share == pytest.approx(whole.fatigue[0].used_share)
    assert (cut.highest, cut.lowest) == (whole.highest, whole.lowest)
    assert (cut.heave_gaps, cut.tension_gaps) == ([Period(99.5, 120.0)], [Period(249.5, 290.0)])
    assert cut.last_decision == Decision(rows["decision"][time_s == 290.0][0])


def test_limits_changed_in_the_site_file_are_told_apart_from_the_crews(night, tmp_path):
    unit = night.units[0].unit
    edited = replace(unit, mooring=replace(unit.mooring, offset_alarm_m=99.0))
    limits = [
        briefing(unit).model_copy(
            update={"time_s": at_s, "criteria": replace(unit.criteria, limit_m=limit_m)}
        )
        for at_s, limit_m in ((START - 5, 1.0), (START + 10, 2.0), (START + 30, 3.0))
    ]
    stored = [setup_of(unit, night, START - 9), setup_of(edited, night, START + 29), *limits]
    with History.open(tmp_path / "h.db") as history:
        action = Action(START + 10, "heave_limit", "Heave limit changed from 1 m to 2 m.")
        history.append([Records("Rig", actions=(action,)), *(each.records("Rig") for each in stored)])
        changes = gather(history, ["Rig"], Period(START, END), END).units[0].limit_changes
    assert [(change.where, change.message) for change in changes] == [
        ("Console", action.message),
        ("Site file", f"Offset alarm circle changed from {unit.mooring.offset_alarm_m:g} m to 99 m."),
        ("Site file", "Heave limit changed from 2 m to 3 m."),
    ]
