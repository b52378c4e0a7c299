"""The moorings through the engine, as the operator meets them."""

import json
from dataclasses import replace

import numpy as np
import pytest

from estimation import channels
from estimation.engine import DynamicsReady, Engine
from estimation.operator_requests import ConfirmBreak, RenewLine, RestoreLine, SetLineLength
from estimation.past import Past
from estimation.series import Series
from estimation.simulation.options import Options
from estimation.simulation.runs import Run
from estimation.simulation.weather import Events, Weather, jonswap_sea
from storage.site import load_preset
from tests.seas import irregular, pose_readings

TURBINE = load_preset("oc4-turbine")
TIME_S = np.arange(0, 1200, 0.2)
BREAK_S = 400.0


def rocking(from_s, to_s, surge_sd_m=0.6, **more):
    time_s = TIME_S[(from_s <= TIME_S) & (to_s > TIME_S)]
    motion = {"surge_m": 3 + irregular(time_s, surge_sd_m), "heave_m": irregular(time_s, 0.3, seed=1)}
    return pose_readings(time_s, **(motion | more))


def play(engine, samples):
    return engine.step(samples, samples[-1].arrived_s)


def restarted(records, now_s, unit=TURBINE):
    states = json.loads(json.dumps({key: value for r in records for key, value in r.states.items()}))
    names = ("motion", "mooring")
    streams = {n: Series.concatenate([r.streams[n] for r in records if n in r.streams]) for n in names}
    engine = Engine(unit, now_s)
    engine.resume(Past(streams, states))
    return engine


@pytest.fixture(scope="module")
def breaking():
    simulation = Run(TURBINE.floater, TURBINE.mooring, Options(dynamic_lines=False))
    run = simulation.whole(Weather(jonswap_sea(2.5, 10.0), 10.0), 520, 4, Events(breaks_s={1: BREAK_S}))
    noise = np.random.default_rng(0).normal(0, [[0.03]] * 3 + [[3e-4]] * 3, (6, len(run)))
    pose = {name: run[name] + error for name, error in zip(channels.POSE, noise, strict=True)}
    return pose_readings(run.time_s, **pose, wind_mps=run[channels.WIND_SPEED])


def test_a_broken_line_is_named_leaves_the_model_and_takes_its_false_tension_alarm_with_it(breaking):
    engine = Engine(TURBINE, 0.0)
    records = play(engine, breaking)
    (named,) = (event for event in records.alarms if event.tag.startswith("line_failure"))
    assert named.tag == "line_failure_2"
    assert 0 < named.time_s - BREAK_S <= 30
    loads = records.streams["mooring"]
    assert (loads["tension_2_N"][loads.time_s > named.time_s] == 0).all()
    snapshot = engine.snapshot()
    assert not [alarm for alarm in snapshot.alarms if alarm.active and alarm.tag.startswith("tension")]
    assert [load.broken is not None for load in snapshot.mooring.lines] == [False, True, False]
    assert snapshot.mooring.levels.alarm_share in (0.7, 0.8)


def test_the_break_is_found_at_the_same_moment_however_the_samples_are_cut(breaking):
    whole = play(Engine(TURBINE, 0.0), breaking)
    engine = Engine(TURBINE, 0.0)
    parts = [play(engine, breaking[start : start + 37]) for start in range(0, len(breaking), 37)]
    assert [(e.tag, e.event, e.time_s) for part in parts for e in part.alarms] == [
        (e.tag, e.event, e.time_s) for e in whole.alarms
    ]


def test_a_rejected_break_puts_the_line_back_and_is_logged(breaking):
    engine = Engine(TURBINE, 0.0)
    play(engine, breaking[:4350])
    records = engine.handle(RestoreLine(1))
    assert [(event.tag, event.event) for event in records.alarms] == [("line_failure_2", "cleared")]
    assert "rejected" in records.actions[0].message
    assert play(engine, breaking[4350:4450]).streams["mooring"]["tension_2_N"][-1] > 1e6


def test_a_line_marked_broken_stays_out_and_in_alarm_after_a_restart():
    engine = Engine(TURBINE, 0.0)
    records = [play(engine, rocking(0, 60)), engine.handle(ConfirmBreak(0))]
    engine = restarted(records, 60.0)
    again = play(engine, rocking(60, 80))
    assert again.alarms == ()
    assert [(alarm.tag, alarm.active) for alarm in engine.snapshot().alarms] == [("line_failure_1", True)]
    assert (again.streams["mooring"]["tension_1_N"] == 0).all()


def test_a_line_hauled_in_is_tauter_is_logged_and_stays_so_unless_the_site_file_changes():
    engine = Engine(TURBINE, 0.0)
    before = play(engine, rocking(0, 60))
    change = engine.handle(SetLineLength(1, 830.0))
    assert change.actions[0].message == "Line 2 length changed from 835.35 m to 830.00 m."
    after = play(engine, rocking(60, 120))
    assert (
        after.streams["mooring"]["tension_2_N"].mean() > 1.2 * before.streams["mooring"]["tension_2_N"].mean()
    )
    assert restarted([change], 120.0).snapshot().mooring.lines[1].line.length_m == pytest.approx(830.0)
    lines = tuple(line.with_length(840.0) for line in TURBINE.mooring.lines)
    edited = replace(TURBINE, mooring=replace(TURBINE.mooring, lines=lines))
    assert restarted([change], 120.0, edited).snapshot().mooring.lines[1].line.length_m == pytest.approx(
        840.0
    )


def test_a_length_that_would_haul_in_a_whole_segment_is_refused():
    assert Engine(load_preset("drilling-semi"), 0.0).handle(SetLineLength(0, 1200.0)).actions == ()


def test_fatigue_is_the_same_with_or_without_a_crash_and_the_time_off_is_not_observed():
    engine = Engine(TURBINE, 0.0)
    records = [play(engine, rocking(start, start + 50)) for start in range(0, 650, 50)]
    uncrashed = engine.snapshot().mooring.lines[1].fatigue
    crashed = restarted(records, 650.0).snapshot().mooring.lines[1].fatigue
    assert uncrashed.used_share > 0
    assert crashed.used_share == pytest.approx(uncrashed.used_share, rel=1e-6)
    later = restarted([*records, engine.finish()], 950.0)
    play(later, rocking(950, 1000))
    assert later.snapshot().mooring.lines[1].fatigue.unobserved_s == pytest.approx(300, abs=10)


def test_renewing_a_line_resets_its_fatigue_and_no_others():
    engine = Engine(TURBINE, 0.0)
    play(engine, rocking(0, 200))
    engine.handle(RenewLine(1))
    assert [bool(load.fatigue.used_share) for load in engine.snapshot().mooring.lines] == [True, False, True]


def test_the_catenary_and_its_lower_levels_stand_in_until_the_dynamics_are_ready():
    engine = Engine(TURBINE, 0.0, dynamic=False)
    play(engine, rocking(0, 60))
    state = engine.snapshot().mooring
    assert (state.method, state.levels.alarm_share) == ("quasi-static", pytest.approx(0.5))
    engine.handle(DynamicsReady())
    play(engine, rocking(60, 200))
    state = engine.snapshot().mooring
    assert (state.method, state.levels.alarm_share) == ("dynamic", 0.6)


def test_a_load_cell_that_reads_above_the_model_raises_the_tension_alarm():
    time_s = TIME_S[TIME_S < 120]
    cell_N = 1.2e6 + 2e6 * time_s / 120 + irregular(time_s, 4e4)
    records = play(Engine(TURBINE, 0.0), rocking(0, 120, load_cell_2_N=cell_N))
    assert records.streams["mooring"]["tension_2_N"].max() < 2e6
    assert "tension_high_2" in [event.tag for event in records.alarms]


def test_a_line_that_goes_slack_is_an_alarm():
    unit = replace(TURBINE, hull=None, mooring=replace(TURBINE.mooring, slack_share=0.15))
    records = play(Engine(unit, 0.0), rocking(0, 200, surge_m=-TIME_S[:1000] / 17))
    assert [event.tag for event in records.alarms if "slack" in event.tag] == ["line_slack_2"]
