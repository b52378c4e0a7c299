from functools import cache

import numpy as np
import pytest

from estimation.heave.advisor import COLUMNS, HeaveAdvisor
from estimation.heave.methods import PREDICTORS
from estimation.heave.outlook import HeaveCriteria
from estimation.series import Series
from tests.estimation.heave.seas import gaussian_sea

RATE_HZ = 4
TIME_S, WAVES_M = gaussian_sea(2400, RATE_HZ, width=0.3)
HEAVE_M = 0.5 * np.roll(WAVES_M, 6 * RATE_HZ) + np.random.default_rng(5).normal(0, 0.01, len(TIME_S))
"""The waves are measured 6 s before they reach the hull."""
LATE = TIME_S >= 1800
CRITERIA = HeaveCriteria(2.0, 60.0)


def advise(waves_m, predictor="adaptive"):
    advisor = HeaveAdvisor(CRITERIA, predictor)
    return advisor, advisor.update(TIME_S, HEAVE_M, waves_m)


@cache
def without_waves():
    return advise(None)[1]


def errors_m(out):
    return (out["heave_in_10s_m"] - np.roll(HEAVE_M, -10 * RATE_HZ))[LATE][: -10 * RATE_HZ]


@pytest.mark.parametrize(
    "waves_m",
    [
        WAVES_M + 25,
        np.repeat(WAVES_M[::RATE_HZ], RATE_HZ),
        np.where(TIME_S % 1 == 0, WAVES_M, np.nan),
        np.where(TIME_S % 200 < 190, WAVES_M, np.nan),
    ],
    ids=["offset", "held", "slow", "gappy"],
)
def test_waves_sharpen_the_prediction_and_the_band_stays_honest(waves_m):
    _, out = advise(waves_m)
    assert errors_m(out).std() < 0.9 * errors_m(without_waves()).std()
    assert (errors_m(out) / out["heave_in_10s_sd_m"][LATE][:-40]).std() == pytest.approx(1, abs=0.25)


@pytest.mark.parametrize(
    ("fault_m", "within_s"),
    [
        (np.nan, 0.5),
        (WAVES_M[~LATE][-1], 0.5),
        (np.random.default_rng(6).normal(size=len(TIME_S)), 1),
        (50.0, 0),
        (1e200, 0.5),
    ],
    ids=["lost", "frozen", "noise", "wild", "code"],
)
def test_a_failing_wave_sensor_is_dropped_at_once(fault_m, within_s):
    advisor, out = advise(np.where(LATE, fault_m, WAVES_M))
    after = 1800 + within_s <= TIME_S
    np.testing.assert_allclose(out["heave_in_10s_m"][after], without_waves()["heave_in_10s_m"][after])
    assert not advisor.outlook().uses_waves


def test_waves_of_another_sea_are_never_used():
    _, out = advise(gaussian_sea(2400, RATE_HZ, seed=9)[1])
    for name in COLUMNS:
        np.testing.assert_allclose(out[name], without_waves()[name])


@pytest.mark.parametrize("predictor", PREDICTORS)
def test_results_with_waves_do_not_depend_on_how_blocks_are_cut(predictor):
    random = np.random.default_rng(7)
    waves_m = np.where((TIME_S % 500 > 480) | (random.random(len(TIME_S)) < 0.01), np.nan, WAVES_M)
    time_s = TIME_S + random.uniform(-0.02, 0.02, len(TIME_S)) + 8 * (TIME_S > 1300)
    whole = HeaveAdvisor(CRITERIA, predictor).update(time_s, HEAVE_M, waves_m)
    advisor, cuts = HeaveAdvisor(CRITERIA, predictor), np.sort(random.integers(0, len(TIME_S), 700))
    blocks = zip(*(np.split(column, cuts) for column in (time_s, HEAVE_M, waves_m)), strict=True)
    parts = Series.concatenate([advisor.update(*block) for block in blocks])
    assert advisor.outlook().uses_waves
    for name in COLUMNS:
        np.testing.assert_allclose(parts[name], whole[name], rtol=0, atol=1e-7)


@pytest.mark.parametrize("drive", [0.0, 0.3])
def test_arx_reaches_the_noise_of_a_mass_spring_damper(drive):
    random, time_s = np.random.default_rng(8), np.arange(2400.0)
    waves_m, noise_m, heave_m = random.normal(size=2400), random.normal(0, 0.1, 2400), np.zeros(2400)
    for n in range(2, 2400):
        heave_m[n] = 1.6 * heave_m[n - 1] - 0.9 * heave_m[n - 2] + drive * waves_m[n - 1] + noise_m[n]
    out = HeaveAdvisor(CRITERIA, "arx").update(time_s, heave_m, waves_m if drive else None)
    assert (out["heave_in_1s_m"][900:-1] - heave_m[901:]).std() == pytest.approx(0.1, rel=0.05)
    deviations = (out["heave_in_10s_m"][900:-10] - heave_m[910:]) / out["heave_in_10s_sd_m"][900:-10]
    assert deviations.std() == pytest.approx(1, abs=0.15)


@pytest.mark.parametrize("rate_hz", [0.45, 1, 10])
def test_arx_stays_finite_from_a_calm_through_a_step_and_a_gap(rate_hz):
    time_s = np.arange(0, 900, 1 / rate_hz)
    heave_m = (time_s > 400) * (1 + np.sin(0.6 * time_s))
    out = HeaveAdvisor(CRITERIA, "arx").update(time_s + 30 * (time_s > 600), heave_m, 0 * time_s)
    for name in COLUMNS:
        assert (np.abs(out[name][time_s > 200]) < 50).all()
