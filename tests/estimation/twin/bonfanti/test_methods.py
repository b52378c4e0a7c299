import subprocess
import sys
from itertools import pairwise

import numpy as np
import pytest

from estimation import channels
from estimation.quality import Quality
from estimation.series import Series
from estimation.twin.bonfanti import FILTER, NETWORK
from estimation.twin.bonfanti.sensors import FULL, IMU, IMU_DGPS, MRU, SETS
from estimation.twin.bonfanti.taps import BRIDGE_STEPS, INPUTS, Conditioner
from estimation.twin.method import ESTIMATES
from estimation.validation.scoring import estimated, scored_rows
from tests.estimation.twin.bonfanti.iswec import fits, run, sensed, start

BOTH = pytest.mark.parametrize("method", [FILTER, NETWORK], ids=["filter", "network"])
BY_NAME = {each.name: each for each in SETS}


@pytest.mark.parametrize(
    ("method", "sensors", "published"),
    [
        (FILTER, MRU, (0.898, 0.873, 0.895)),
        (FILTER, IMU_DGPS, (0.875, 0.744, 0.824)),
        (FILTER, IMU, (0.878, 0.744, 0.819)),
        (NETWORK, MRU, (0.950, 0.771, 0.955)),
        (NETWORK, IMU_DGPS, (0.912, 0.327, 0.863)),
        (NETWORK, IMU, (0.854, 0.322, 0.839)),
    ],
)
def test_fits_in_new_waves_reach_the_papers_table_6(method, sensors, published):
    estimator = start(method)
    assert (fits(run(), estimated(estimator, sensed(run(), sensors))) > published).all()
    assert (estimator.report().sensors, estimator.report().status.quality) == (sensors.name, Quality.GOOD)


@BOTH
@pytest.mark.parametrize("name", ["pose", "heave and pitch", "heave, pitch and accelerations"])
def test_a_usual_units_sensors_give_all_four_estimates_within_twice_their_deviations(method, name):
    estimator, rows = start(method), scored_rows(run(), 60)
    estimates = estimated(estimator, sensed(run(), BY_NAME[name], encoders=False))
    assert estimator.report().sensors == name
    assert fits(run(), estimates, names=ESTIMATES).min() > 0.65
    for each in ESTIMATES:
        assert 0.2 < np.std(((run()[each] - estimates[each]) / estimates[channels.deviation(each)])[rows]) < 2


@BOTH
def test_sensors_without_noise_are_the_full_set(method):
    estimator = start(method)
    estimator.update(sensed(run(), FULL).rows(slice(400)))
    assert estimator.report().sensors == "full"


@BOTH
def test_a_lost_sensor_moves_the_method_to_the_next_set_and_back_with_no_gap(method):
    rows, estimator = sensed(run(), IMU_DGPS), start(method)
    rows[channels.SURGE][700:1000] = rows[channels.HEAVE][700:1000] = np.nan
    parts, names = [], []
    for span in (slice(700), slice(700, 1000), slice(1000, None)):
        parts.append(estimator.update(rows.rows(span)))
        names.append(estimator.report().sensors)
    assert names == ["IMU + DGPS", "IMU", "IMU + DGPS"]
    late = Series.concatenate(parts).rows(slice(estimator.lag_steps, None))
    assert fits(run(), late).min() > 0.75


@BOTH
def test_positions_once_a_second_and_large_offsets_cost_little(method):
    rows = sensed(run(), BY_NAME["pose and accelerations"])
    before = fits(run(), estimated(start(method), rows))
    rows[channels.SURGE][np.arange(len(rows)) % 10 > 0] = np.nan
    for name, offset in {"surge_m": 40.0, "heave_m": -1.0, "pitch_rad": 0.08, "surge_acc_mps2": 0.05}.items():
        rows[name][:] += offset
    estimator = start(method)
    assert (fits(run(), estimated(estimator, rows)) > before - 0.03).all()
    assert estimator.report().status.quality is Quality.GOOD


def test_the_filter_works_from_a_pose_whose_position_comes_once_a_second():
    rows, estimator = sensed(run(), BY_NAME["pose"]), start(FILTER)
    rows[channels.SURGE][np.arange(len(rows)) % 10 > 0] = np.nan
    assert fits(run(), estimated(estimator, rows)).min() > 0.8
    assert estimator.report().sensors == "pose"


def test_the_networks_inputs_bridge_a_second_and_no_more():
    steps = np.arange(300)
    every = np.tile(np.sin(0.06 * steps)[:, None], INPUTS)
    sparse = np.where((steps % 10 > 0)[:, None] | (steps == 200)[:, None], np.nan, every)
    whole, bridged = (Conditioner(0.6).update(each)[BRIDGE_STEPS:] for each in (every, sparse))
    np.testing.assert_allclose(bridged[1:190], whole[1:190], atol=0.06)
    assert np.isnan(bridged[191:210]).all()


@BOTH
def test_results_do_not_depend_on_how_the_rows_are_cut(method):
    rows = sensed(run(), MRU).rows(slice(700))
    rows[channels.SURGE][333:480] = np.nan
    whole, estimator = start(method).update(rows), start(method)
    cuts = [0, 0, 1, *np.sort(np.random.default_rng(0).integers(1, 700, 60)), 700]
    parts = Series.concatenate([estimator.update(rows.rows(slice(*pair))) for pair in pairwise(cuts)])
    for name, column in whole.columns.items():
        np.testing.assert_allclose(parts[name], column, rtol=0, atol=1e-7 * np.nanmax(np.abs(column)))


@BOTH
def test_a_sea_from_the_side_is_degraded(method):
    estimator = start(method)
    estimator.update(sensed(run(duration_s=80, towards_deg=70), MRU))
    assert estimator.report().status.quality is Quality.DEGRADED
    assert "from the side" in estimator.report().status.reason


@BOTH
def test_a_sea_from_ahead_is_told_from_one_from_astern(method):
    truth = run(towards_deg=180)
    estimates = estimated(start(method), sensed(truth, BY_NAME["heave and pitch"], encoders=False))
    assert fits(truth, estimates, names=ESTIMATES).min() > 0.65


@BOTH
@pytest.mark.parametrize("dead", [np.nan, np.inf, 0.0])
def test_silent_or_frozen_sensors_give_unknown_and_not_zero(method, dead):
    rows, estimator = sensed(run(), IMU).rows(slice(700)), start(method)
    assert estimator.report().status.quality is Quality.WARMING_UP
    for column in rows.columns.values():
        column[400:] = dead
    estimates = estimator.update(rows)
    assert all(
        np.isfinite(column[390]) and np.isnan(column[-50:]).all() for column in estimates.columns.values()
    )
    assert estimator.report().status.quality is Quality.UNAVAILABLE


def test_the_filters_misfit_is_near_one_until_a_sensor_has_the_wrong_sign():
    rows, sound, wrong = sensed(run(), MRU), start(FILTER), start(FILTER)
    sound.update(rows)
    rows[channels.HEAVE_ACCELERATION][:] *= -1
    wrong.update(rows)
    assert sound.report().misfit == pytest.approx(1, abs=0.25)
    assert wrong.report().misfit > 3
    assert wrong.report().status.quality is Quality.DEGRADED


def test_a_spike_and_a_jump_in_position_do_not_reach_the_filters_loads():
    rows = sensed(run(), BY_NAME["pose"])
    before = fits(run(), estimated(start(FILTER), rows))
    rows[channels.HEAVE][800] += 3.0
    rows[channels.SURGE][1000:] += 4.0
    assert (fits(run(), estimated(start(FILTER), rows)) > before - 0.05).all()


def test_a_step_in_an_accelerometers_bias_does_not_stay_in_the_filters_loads():
    rows = sensed(run(), IMU)
    rows[channels.SURGE_ACCELERATION][600:] += 0.3
    assert fits(run(), estimated(start(FILTER), rows), from_s=100).min() > 0.85


def test_the_filter_follows_a_sea_a_fifth_as_high_as_it_was_tuned_in():
    truth, estimator = run(hs_m=0.35), start(FILTER)
    assert fits(truth, estimated(estimator, sensed(truth, MRU))).min() > 0.85
    assert estimator.report().status.quality is Quality.GOOD


def test_naming_the_methods_does_not_import_numba():
    code = "import sys, estimation.twin.bonfanti; sys.exit('numba' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
