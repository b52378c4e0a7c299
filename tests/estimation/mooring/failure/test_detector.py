from dataclasses import replace
from functools import cache
from itertools import pairwise

import numpy as np
import pytest

from estimation import channels
from estimation.mooring.failure.detector import FailureDetector
from estimation.motion.merged import MergedMotion
from estimation.motion.merger import MotionMerger
from estimation.quality import Quality
from estimation.readings import Reading
from estimation.series import Series
from tests.estimation.mooring.failure.trials import (
    BREAK_S,
    BREEZE,
    EVENT_S,
    RATED_WIND,
    RIG,
    ROTOR,
    TURBINE,
    UPSETS,
    WIND,
    Sensors,
    detector,
    openfast_run,
    shifted,
    simulate,
    unit,
    weather,
)


@cache
def broken(name, line, duration_s=400):
    return simulate(name, line, duration_s, BREEZE, broken=(line, BREAK_S))


@cache
def intact(name):
    return simulate(name, 3, 600, BREEZE)


@cache
def stormy():
    return simulate(RIG, 0, 650, weather("Hs 8 m", 1.0))


def watch(name, truth, sensors=None):
    return detector(name).update((sensors or Sensors()).measure(truth, 4))


def blanked(merged, names, start_s, end_s):
    hole = (merged.motion.time_s >= start_s) & (merged.motion.time_s < end_s)
    gone = {name: np.where(hole, np.nan, merged.motion[name]) for name in names}
    return replace(merged, motion=Series(merged.motion.time_s, {**merged.motion.columns, **gone}))


@pytest.mark.parametrize("fix_rows", [1, 10])
@pytest.mark.parametrize(("name", "line"), [(TURBINE, n) for n in range(3)] + [(RIG, n) for n in range(8)])
def test_any_line_is_named_once_within_half_a_minute(name, line, fix_rows):
    truth = broken(name, line)
    (failure,) = watch(name, truth, Sensors(fix_rows))
    assert failure.line == line
    assert 0 < truth.time_s[failure.row] - BREAK_S <= 30
    assert failure.broke_s == pytest.approx(BREAK_S, abs=5)


def test_a_break_on_the_rig_in_a_storm_is_named_and_dated():
    truth = simulate(RIG, 1, 600, weather("Hs 8 m", 1.0), broken=(4, EVENT_S))
    (failure,) = watch(RIG, truth, Sensors(10))
    assert failure.line == 4
    assert failure.broke_s == pytest.approx(EVENT_S, abs=10)


def test_a_break_that_passed_for_a_squall_is_warned_of_then_named_and_dated():
    truth = simulate(RIG, 2, 800, weather("Hs 8 m", 1.0), broken=(1, 600))
    merged, watcher = Sensors(without=WIND).measure(truth, 0), detector(RIG)
    assert watcher.update(merged.rows(slice(6650))) == []
    assert watcher.status().quality is Quality.DEGRADED
    (failure,) = watcher.update(merged.rows(slice(6650, None)))
    assert failure.line == 1
    assert failure.broke_s == pytest.approx(600, abs=15)


@pytest.mark.parametrize("reading_mps", [0.0, 45.0, np.nan])
def test_an_anemometer_that_fails_in_a_storm_is_no_break(reading_mps):
    truth = stormy()
    speed_mps = np.where(abs(truth.time_s - 500) < 60, reading_mps, truth[channels.WIND_SPEED])
    assert watch(RIG, Series(truth.time_s, {**truth.columns, channels.WIND_SPEED: speed_mps})) == []


def test_neither_heave_nor_wind_nor_rotor_signals_are_needed():
    merged = Sensors(10, WIND + ROTOR).measure(broken(TURBINE, 1), 0)
    assert [f.line for f in detector(TURBINE).update(blanked(merged, [channels.HEAVE], 0, 999))] == [1]


def test_lines_laid_side_by_side_are_each_others_rivals():
    mooring, hull = unit(TURBINE).mooring, unit(TURBINE).hull
    doubled = replace(mooring, lines=mooring.lines * 2)
    truth = simulate(TURBINE, 0, 400, BREEZE, broken=(4, BREAK_S), mooring=doubled)
    (failure,) = FailureDetector(doubled, hull).update(Sensors().measure(truth, 0))
    assert {failure.line, *failure.rivals} == {1, 4}


def test_the_finding_does_not_depend_on_the_blocks():
    merged = blanked(Sensors(10).measure(broken(TURBINE, 0), 7), channels.POSE[:2], 0, 12.34)
    merged = blanked(merged, channels.POSE[:2], 250, 256)
    (whole,) = detector(TURBINE).update(merged)
    cuts = sorted([0, 0, 4001, *np.random.default_rng(0).integers(0, 4001, 600)])
    watcher, found = detector(TURBINE), []
    for first, end in pairwise(cuts):
        found += [replace(f, row=f.row + first) for f in watcher.update(merged.rows(slice(first, end)))]
    assert found == [whole]
    assert detector(TURBINE).update(merged.rows(slice(whole.row + 1))) == [whole]


def test_a_late_receiver_beside_a_fast_motion_sensor_is_followed_through_the_merger():
    sensed, readings = Sensors().measure(broken(TURBINE, 1), 0).motion, []
    for row, time_s in enumerate(sensed.time_s):
        readings.append(Reading("mru", "a", time_s, time_s, {n: sensed[n][row] for n in channels.POSE[2:]}))
        if row % 10 == 3:
            place = {n: sensed[n][row] for n in channels.POSE[:2]}
            readings.append(Reading("gnss", "b", time_s, time_s + 0.45, place))
    readings.sort(key=lambda reading: reading.arrived_s)
    merged = MotionMerger(unit(TURBINE), 0.0).merge(readings, 401.0)
    assert [f.line for f in detector(TURBINE).update(merged)] == [1]


def test_a_break_during_a_short_loss_of_position_is_named_afterwards():
    merged = blanked(Sensors(10).measure(broken(TURBINE, 1), 0), channels.POSE[:2], BREAK_S - 3, BREAK_S + 4)
    assert [f.line for f in detector(TURBINE).update(merged)] == [1]


def test_a_second_break_is_found_once_the_first_line_is_out():
    mooring = unit(RIG).mooring
    seven = replace(mooring, lines=mooring.lines[:7])
    truth = simulate(RIG, 0, 400, BREEZE, broken=(2, BREAK_S), mooring=seven)
    watcher = detector(RIG)
    watcher.set_lost(frozenset({7}))
    assert [f.line for f in watcher.update(Sensors().measure(truth, 0))] == [2]


def test_a_rejected_line_is_not_named_again_on_the_same_evidence():
    merged, watcher = Sensors().measure(broken(TURBINE, 1, 700), 0), detector(TURBINE)
    assert [f.line for f in watcher.update(merged.rows(slice(3700)))] == [1]
    watcher.set_lost(frozenset())
    assert watcher.update(merged.rows(slice(3700, None))) == []


def test_a_line_that_was_put_back_is_watched_again_after_a_calm():
    merged, watcher = Sensors().measure(broken(TURBINE, 1), 0), detector(TURBINE)
    watcher.set_lost(frozenset({1}))
    watcher.set_lost(frozenset())
    assert watcher.update(merged.rows(slice(2500))) == []
    assert watcher.status().quality is Quality.DEGRADED
    assert [f.line for f in watcher.update(merged.rows(slice(2500, None)))] == [1]


def test_paying_out_a_line_in_the_model_is_no_break():
    merged, watcher = Sensors().measure(intact(TURBINE), 0), detector(TURBINE)
    watcher.update(merged.rows(slice(3300)))
    first, *rest = unit(TURBINE).mooring.lines
    watcher.set_mooring(replace(unit(TURBINE).mooring, lines=(first.with_length(first.length_m - 12), *rest)))
    assert watcher.status().quality is not Quality.GOOD
    assert watcher.update(merged.rows(slice(3300, None))) == []
    assert watcher.status().quality is Quality.GOOD


@pytest.mark.parametrize("upset", UPSETS)
@pytest.mark.parametrize("name", [TURBINE, RIG])
def test_weather_and_work_on_board_are_no_break(name, upset):
    truth = simulate(name, 5, 520, RATED_WIND, UPSETS[upset])
    assert watch(name, truth) == watch(name, truth, Sensors(10, WIND + ROTOR)) == []


@pytest.mark.parametrize("size_m", [0.4, 2, 12, 40])
@pytest.mark.parametrize("name", [TURBINE, RIG])
def test_a_jump_in_position_is_no_break(name, size_m):
    truth = shifted(intact(name), size_m, 0.0, BREAK_S + 0.7, 0.01, 480)
    assert watch(name, truth) == watch(name, truth, Sensors(10)) == []


@pytest.mark.parametrize("name", [TURBINE, RIG])
@pytest.mark.parametrize("hole_s", [3, 8, 25, 60])
def test_a_hole_in_the_position_is_no_break(name, hole_s):
    merged = blanked(Sensors().measure(intact(name), 0), channels.POSE[:2], BREAK_S, BREAK_S + hole_s)
    assert detector(name).update(merged) == []


def test_the_status_follows_what_the_sensors_give():
    merged, watcher = (
        blanked(Sensors().measure(intact(TURBINE), 0), [channels.SWAY], 300, 350),
        detector(TURBINE),
    )
    qualities = [watcher.status().quality]
    for first, end in pairwise([0, 1000, 2900, 3400, 4000, 5000]):
        watcher.update(merged.rows(slice(first, end)))
        qualities.append(watcher.status().quality)
    assert qualities == [Quality.UNAVAILABLE, Quality.WARMING_UP, Quality.GOOD] * 2


def test_a_rig_without_an_anemometer_is_told_what_it_may_miss():
    watcher = detector(RIG)
    watcher.update(Sensors(without=WIND).measure(intact(RIG), 0))
    assert watcher.status().quality is Quality.DEGRADED


def test_a_storm_that_would_hide_a_break_is_owned_up_to():
    watcher = detector(RIG)
    watcher.update(Sensors().measure(stormy(), 0))
    assert watcher.status().quality is Quality.DEGRADED
    assert "may hide a break" in watcher.status().reason


def test_a_still_pose_and_a_leap_of_years_are_no_break():
    time_s = np.concatenate([np.arange(400.0), 1e9 + np.arange(200.0)])
    still = Series(time_s, dict.fromkeys(channels.POSE, np.zeros(600)))
    merged = MergedMotion(still, Series(time_s, dict.fromkeys(channels.POSE, time_s)), time_s, time_s >= 0)
    watcher = detector(TURBINE)
    assert watcher.update(merged) == []
    assert watcher.status().quality is Quality.GOOD


@pytest.mark.parametrize(
    ("run", "lines"),
    [
        ("failure_line2_u10_hs2.5_tp9.63", [1]),
        ("operating_u18_hs4.44_tp10.66", []),
        ("parked_hs5_tp11.8", []),
    ],
)
def test_openfast_runs_are_judged_rightly(shared_data, run, lines):
    truth = openfast_run(shared_data / "oc4" / f"{run}.csv.gz")
    found = watch(TURBINE, truth)
    assert [f.line for f in found] == lines
    assert all(400 < truth.time_s[f.row] < 420 for f in found)
