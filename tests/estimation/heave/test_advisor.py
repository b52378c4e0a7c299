from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from estimation.heave.advisor import COLUMNS, HeaveAdvisor
from estimation.heave.outlook import Decision, HeaveCriteria
from estimation.quality import Quality
from estimation.series import Series
from tests.estimation.heave.seas import gaussian_sea, passed_within
from tests.seas import irregular

EASY = HeaveCriteria(limit_m=8.0, job_duration_s=180.0)


def advise(time_s, heave_m, criteria=EASY):
    advisor = HeaveAdvisor(criteria)
    return advisor, advisor.update(time_s, heave_m)


def error_m(out, time_s, heave_m, horizon_s, after_s=600):
    error = out[f"heave_in_{horizon_s}s_m"] - np.interp(out.time_s + horizon_s, time_s, heave_m)
    return np.where((out.time_s > after_s) & (out.time_s < time_s[-1] - horizon_s), error, np.nan)


def rms(values):
    return np.sqrt(np.nanmean(values**2))


@pytest.mark.parametrize("rate_hz", [1, 5])
def test_results_do_not_depend_on_how_blocks_are_cut(rate_hz):
    random = np.random.default_rng(1)
    time_s, heave_m = gaussian_sea(1500, rate_hz)
    heave_m[random.random(len(time_s)) < 0.01] = np.nan
    time_s = time_s + random.uniform(-0.1, 0.1, len(time_s)) / rate_hz
    time_s += 1.8e9 + 12 * (time_s > 400) + 500 * (time_s > 1100)
    advisor, whole = advise(time_s, heave_m, HeaveCriteria(3.0, 60.0))
    cuts = np.sort(random.integers(0, len(time_s), 800))
    other = HeaveAdvisor(advisor.criteria)
    blocks = zip(np.split(time_s, cuts), np.split(heave_m, cuts), strict=True)
    parts = Series.concatenate([other.update(*block) for block in blocks])
    assert np.isfinite(whole["p_exceed"]).mean() > 0.7
    for name in COLUMNS:
        np.testing.assert_allclose(parts[name], whole[name], rtol=0, atol=1e-9)


@pytest.mark.parametrize(("rate_hz", "dropped"), [(1, 0), (1, 0.1), (2, 0.02), (10, 0.1), (100, 0)])
def test_band_is_honest_with_jitter_drops_quantisation_and_offset(rate_hz, dropped):
    random = np.random.default_rng(2)
    fine_s, fine_m = gaussian_sea(900 if rate_hz == 100 else 3000, 100)
    time_s = np.arange(1, fine_s[-1], 1 / rate_hz)
    time_s = (time_s + random.uniform(-0.1, 0.1, len(time_s)) / rate_hz)[
        random.random(len(time_s)) >= dropped
    ]
    _, out = advise(time_s, np.interp(time_s, fine_s, fine_m + 20).round(2))
    assert rms(error_m(out, fine_s, fine_m + 20, 2)) < 0.25
    assert rms(error_m(out, fine_s, fine_m + 20, 10) / out["heave_in_10s_sd_m"]) == pytest.approx(1, abs=0.25)


@pytest.mark.parametrize("rates_hz", [(10, 1), (1, 10)])
def test_prediction_survives_a_change_of_rate(rates_hz):
    fine_s, fine_m = gaussian_sea(1800, 10)
    rows = np.r_[0 : 9000 : 10 // rates_hz[0], 9000 : 18000 : 10 // rates_hz[1]]
    _, out = advise(fine_s[rows], fine_m[rows])
    assert np.isfinite(out["p_exceed"][out.time_s > 200]).all()
    assert rms(error_m(out, fine_s, fine_m, 2, after_s=960)) < 0.2


@pytest.mark.parametrize("rate_hz", [1, 10])
@pytest.mark.parametrize("amplitude_m", [0.0, 1.0])
def test_a_sine_and_a_flat_calm_are_predicted_exactly(amplitude_m, rate_hz):
    time_s = np.arange(0, 900, 1 / rate_hz)
    heave_m = 3 + amplitude_m * np.sin(time_s * 0.6)
    advisor, out = advise(time_s, heave_m)
    assert rms(error_m(out, time_s, heave_m, 20)) < 0.01
    assert advisor.outlook().decision == Decision.GO


def test_a_sea_after_a_flat_calm_is_no_go():
    time_s, heave_m = gaussian_sea(1200, 5)
    _, out = advise(time_s, heave_m * (time_s > 600), HeaveCriteria(1.5, 180.0))
    assert np.isfinite(out["heave_in_20s_m"][time_s > 200]).all()
    assert (out["decision"][time_s > 630] == Decision.NO_GO).all()


def test_advice_needs_three_minutes_and_is_degraded_until_ten():
    time_s, heave_m = gaussian_sea(700)
    advisor, out = advise(time_s[:360], heave_m[:360])
    assert (out["decision"] == Decision.NO_DATA).all()
    assert advisor.outlook().status.quality == Quality.WARMING_UP
    assert "10 s" in advisor.outlook().reason
    advisor.update(time_s[360:364], heave_m[360:364])
    assert (advisor.outlook().decision, advisor.outlook().status.quality) == (Decision.GO, Quality.DEGRADED)
    advisor.update(time_s[364:], heave_m[364:])
    assert advisor.outlook().status.quality == Quality.GOOD
    assert advisor.outlook().significant_heave_m == pytest.approx(4 * heave_m.std(), rel=0.1)


def test_a_rejected_sample_is_no_data():
    advisor, _ = advise(*gaussian_sea(300))
    out = advisor.update(np.array([300.0]), np.array([np.nan]))
    assert out["decision"][0] == advisor.outlook().decision == Decision.NO_DATA
    assert np.isnan([out[name][0] for name in COLUMNS[:-1]]).all()


def test_a_short_gap_widens_the_band_and_a_long_one_starts_again():
    time_s, heave_m = gaussian_sea(1200)
    _, out = advise(time_s + 20 * (time_s >= 900), heave_m)
    assert out["decision"][1800] == Decision.GO
    assert out["heave_in_10s_sd_m"][1800] > 1.1 * out["heave_in_10s_sd_m"][1799]
    _, out = advise(time_s + 200 * (time_s >= 900), heave_m)
    assert (out["decision"][1800:2160] == Decision.NO_DATA).all()
    assert out["decision"][2164] == Decision.GO


def test_a_feed_too_slow_for_the_waves_gets_no_advice():
    time_s, heave_m = gaussian_sea(900)
    rows = np.r_[0:1200, 1200:1800:10]
    advisor, out = advise(time_s[rows], heave_m[rows])
    assert (out["decision"][1204:] == Decision.NO_DATA).all()
    assert advisor.outlook().status.quality == Quality.UNAVAILABLE


def test_new_criteria_act_at_once_and_risk_follows_limit_and_duration():
    advisor, _ = advise(*gaussian_sea(900))

    def risk(limit_m, duration_s):
        advisor.criteria = HeaveCriteria(limit_m, duration_s)
        return advisor.outlook().p_exceed

    risks = np.array([[risk(m, s) for s in (5, 12, 30, 31, 600, 86400)] for m in np.linspace(1e-6, 7, 50)])
    assert (np.diff(risks, axis=0) <= 1e-12).all()
    assert (np.diff(risks, axis=1) >= -1e-12).all()
    assert (risks[0] == 1).all()
    for limit_m, decision in ((8.0, Decision.GO), (1.0, Decision.NO_GO), (8.0, Decision.GO)):
        advisor.criteria = replace(EASY, limit_m=limit_m)
        assert advisor.outlook().decision == decision


@pytest.mark.parametrize(("duration_s", "limit_m"), [(5, 1.8), (20, 2.2), (180, 2.9)])
def test_stated_risk_matches_what_happens(duration_s, limit_m):
    time_s, heave_m = gaussian_sea(6 * 3600, seed=7)
    criteria = HeaveCriteria(limit_m, duration_s)
    _, out = advise(time_s, heave_m, criteria)
    observed = passed_within(time_s, heave_m, criteria)[400:].mean()
    assert out["p_exceed"][400:].mean() == pytest.approx(observed, rel=0.3)
    assert (out["p_exceed"][out["decision"] == Decision.GO] < criteria.marginal_risk).all()


def test_the_level_follows_a_sea_that_doubles_in_ten_minutes():
    levels = []
    for seed in range(5):
        time_s, heave_m = gaussian_sea(3300, seed=seed)
        advisor, _ = advise(time_s, heave_m * np.interp(time_s, [2400, 3000], [1, 2]))
        levels.append(advisor.outlook().significant_heave_m)
    assert np.mean(levels) == pytest.approx(8, rel=0.2)


@settings(max_examples=25)
@given(
    rate_hz=st.sampled_from([0.45, 1, 1.28, 3, 10]),
    signal=st.sampled_from(["sea", "sine", "calm", "step"]),
    rejected=st.sampled_from([0, 0.002, 0.2]),
    gap_s=st.sampled_from([0, 4, 40, 110]),
)
def test_advice_is_finite_and_bounded_whatever_the_feed(rate_hz, signal, rejected, gap_s):
    time_s, sea_m = gaussian_sea(700, rate_hz)
    time_s = time_s + gap_s * (time_s // 100)
    heave_m = {"sea": sea_m, "sine": np.sin(0.6 * time_s), "calm": 0 * time_s, "step": 3.0 * (time_s > 450)}[
        signal
    ]
    heave_m[np.random.default_rng(3).random(len(time_s)) < rejected] = np.nan
    _, out = advise(time_s, heave_m)
    advised = out["decision"] != Decision.NO_DATA
    assert advised.any() or rate_hz < 1 or gap_s > 100
    for name in COLUMNS:
        assert (np.abs(out[name][advised]) < 20).all()


def test_a_glitch_of_a_centimetre_after_very_clean_heave_does_not_throw_the_path():
    time_s = np.arange(0, 1000, 0.5)
    heave_m = irregular(time_s, sd=0.2)
    heave_m[1900] += 0.01
    out = HeaveAdvisor(HeaveCriteria(1.5, 180.0)).update(time_s, heave_m)
    assert np.abs(out["heave_in_10s_m"][1900:-20] - heave_m[1920:]).max() < 0.5
    assert (out["decision"][1900:] == Decision.GO).all()
