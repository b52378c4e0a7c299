import math
from dataclasses import replace

import numpy as np
import pytest

from estimation.alarms import Condition
from estimation.engine import Engine
from estimation.heave.outlook import Decision
from estimation.operator_requests import SetCriteria
from estimation.past import Past
from estimation.quality import Quality
from estimation.records import Priority
from estimation.series import Series
from estimation.unit import Position
from storage.site import load_preset
from tests.seas import irregular, pose_readings, readings

RIG = load_preset("drilling-semi")
TIME_S = np.arange(0, 700, 0.5)
CALM_M = irregular(TIME_S, sd=0.2).round(2)


def after(samples, unit=RIG):
    engine = Engine(unit, samples[0].arrived_s)
    return engine, engine.step(samples, samples[-1].arrived_s)


def test_a_heave_only_feed_gives_advice_and_leaves_the_mooring_unknown():
    engine, records = after(readings(TIME_S, heave_m=CALM_M))
    snapshot = engine.snapshot()
    assert snapshot.heave.decision is Decision.GO
    assert snapshot.mooring.status.quality is Quality.UNAVAILABLE
    assert all(load.tension_N is None for load in snapshot.mooring.lines)
    assert np.isnan(records.streams["mooring"]["tension_1_N"]).all()
    assert records.alarms == ()


def test_a_go_becomes_no_data_with_an_alarm_when_the_sensor_falls_silent_and_comes_back_with_it():
    engine, _ = after(readings(TIME_S[:1200], heave_m=CALM_M[:1200]))
    records = engine.step([], 603.0)
    assert [(event.tag, event.time_s) for event in records.alarms] == [("feed_stale", 602.5)]
    outlook = engine.snapshot().heave
    assert (outlook.decision, outlook.fan, outlook.p_exceed) == (Decision.NO_DATA, None, None)
    engine.step(readings(TIME_S[1220:], heave_m=CALM_M[1220:]), TIME_S[-1])
    assert engine.snapshot().heave.decision is Decision.GO


def test_a_frozen_sensor_never_keeps_a_go():
    heave_m = np.where(TIME_S < 500, CALM_M, 0.4)
    _, records = after(readings(TIME_S, heave_m=heave_m))
    assert [(event.tag, event.event) for event in records.alarms] == [("heave_frozen", "raised")]
    assert (records.streams["heave"]["decision"][TIME_S >= 505] == Decision.NO_DATA).all()


@pytest.mark.parametrize("seed", range(3))
def test_results_do_not_depend_on_how_the_samples_were_cut_into_blocks(seed):
    heard = (TIME_S < 300) | (TIME_S > 310)
    heave_m = np.where(TIME_S == 400, 15.0, CALM_M)
    surge_m = 22 * np.exp(-(((TIME_S - 250) / 30) ** 2))
    samples = pose_readings(TIME_S[heard], heave_m=heave_m[heard], surge_m=surge_m[heard])
    _, whole = after(samples)
    engine, parts, start = Engine(RIG, 0.0), [], 0
    for now_s in [*np.sort(np.random.default_rng(seed).uniform(0, 699, 200)), TIME_S[-1]]:
        end = int(np.searchsorted(TIME_S[heard], now_s, side="right"))
        parts.append(engine.step(samples[start:end], now_s))
        start = end
    assert len(whole.alarms) > 5
    assert tuple(event for part in parts for event in part.alarms) == whole.alarms
    for stream, series in whole.streams.items():
        joined = Series.concatenate([part.streams[stream] for part in parts if stream in part.streams])
        for name, values in series.columns.items():
            np.testing.assert_allclose(joined[name], values, rtol=1e-7, atol=1.0 if "_N" in name else 1e-8)


def test_drifting_ahead_raises_alarms_for_the_watch_circle_and_the_stern_lines_only():
    _, records = after(pose_readings(TIME_S, heave_m=CALM_M, surge_m=TIME_S / 26), replace(RIG, hull=None))
    high = {event.tag for event in records.alarms if event.priority is Priority.HIGH}
    assert high == {"offset_high", "tension_high_4", "tension_high_5"}
    loads = records.streams["mooring"]
    passed_s = loads.time_s[loads["tension_4_N"] >= 0.6 * RIG.mooring.lines[3].breaking_load_N][0]
    assert 0 <= next(e.time_s for e in records.alarms if e.tag == "tension_high_4") - passed_s <= 3.5


def test_loads_without_heading_or_tilt_are_marked_degraded():
    engine, _ = after(readings(TIME_S[:20], surge_m=1.0, sway_m=0.0, heave_m=0.1))
    status = engine.snapshot().mooring.status
    assert (status.quality, status.reason) == (Quality.DEGRADED, "No roll, pitch, heading: taken as at rest.")


def test_a_unit_far_from_its_site_gives_no_tension_and_names_the_cause():
    unit = replace(RIG, position=Position(math.radians(61), 0.0), heading_rad=0.0)
    engine, records = after(
        readings([0.0], heave_m=0.0, latitude_rad=math.radians(61.1), longitude_rad=0.0), unit
    )
    assert "11.1 km from the site's position" in engine.snapshot().mooring.status.reason
    assert not any(event.tag.startswith("tension") for event in records.alarms)


def test_a_tighter_limit_ends_a_go_at_once_and_is_logged():
    engine, _ = after(readings(TIME_S, heave_m=CALM_M))
    records = engine.handle(SetCriteria(0.3, RIG.criteria.job_duration_s))
    assert [action.message for action in records.actions] == ["Heave limit changed from 1.5 m to 0.3 m."]
    assert engine.snapshot().heave.decision is Decision.NO_GO


def test_a_restart_takes_up_the_stored_sea_and_the_operators_limit():
    engine, records = after(readings(TIME_S[:1300], heave_m=CALM_M[:1300]))
    states = engine.handle(SetCriteria(1.2, 240)).states
    restarted = Engine(RIG, TIME_S[1320])
    restarted.resume(Past(records.streams, states))
    assert restarted.snapshot().heave.decision is Decision.NO_DATA
    restarted.step(readings(TIME_S[1320:1340], heave_m=CALM_M[1320:1340]), TIME_S[1339])
    snapshot = restarted.snapshot()
    assert (snapshot.heave.decision, snapshot.criteria.limit_m) == (Decision.GO, 1.2)


def test_an_edit_to_the_site_files_limit_overrides_the_operators():
    states = Engine(RIG, 0.0).handle(SetCriteria(2.5, 240)).states
    edited = Engine(replace(RIG, criteria=replace(RIG.criteria, limit_m=1.0)), 10.0)
    edited.resume(Past(states=states))
    assert (edited.snapshot().criteria.limit_m, edited.snapshot().criteria.job_duration_s) == (1.0, 240)


def test_a_restart_after_a_failure_keeps_the_limit_and_withdraws_the_advice():
    engine, _ = after(readings(TIME_S, heave_m=CALM_M))
    engine.handle(SetCriteria(1.2, 240))
    engine.restart(Condition(700.0, "engine_fault", True, Priority.HIGH, "failed"))
    snapshot = engine.snapshot()
    assert (snapshot.heave.decision, snapshot.criteria.limit_m) == (Decision.NO_DATA, 1.2)
    assert [alarm.tag for alarm in snapshot.alarms] == ["engine_fault"]


def test_a_sensor_that_stuck_during_a_restart_never_gives_a_go():
    _, records = after(readings(TIME_S, heave_m=CALM_M))
    restarted = Engine(RIG, 710.0)
    restarted.resume(Past(records.streams))
    stuck = restarted.step(readings(710 + TIME_S[:200], heave_m=0.0), 809.5)
    assert (stuck.streams["heave"]["decision"] == Decision.NO_DATA).all()
    assert restarted.snapshot().heave.decision is Decision.NO_DATA
