from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from estimation.heave.outlook import Decision, HeaveCriteria, HeaveOutlook
from estimation.quality import Quality, Status
from estimation.series import Series
from estimation.well.combine import combine, combine_decisions
from estimation.well.monitor import COLUMNS, DownholeMonitor
from estimation.well.outlook import DownholeOutlook
from tests.estimation.well.wells import BAR, BINGHAM, UNIFORM, sea_and_swing

JOB = HeaveCriteria(1.0, 180.0)


def monitored(well, time_s, heave_m, criteria=JOB):
    monitor = DownholeMonitor(well, criteria)
    return monitor, monitor.update(time_s, heave_m)


@pytest.mark.parametrize(("well", "rate_hz"), [(UNIFORM, 1), (UNIFORM, 100), (BINGHAM, 10)])
def test_the_live_swing_follows_the_frequency_response_through_jitter_rounding_and_offset(well, rate_hz):
    fine_s, heave_m, swing_Pa = sea_and_swing(well, 700, rate_hz=100)
    time_s = np.arange(1, 699, 1 / rate_hz)
    time_s += np.random.default_rng(0).uniform(-0.1, 0.1, len(time_s)) / rate_hz
    monitor, out = monitored(well, time_s + 1.8e9, np.interp(time_s, fine_s, heave_m + 20).round(2))
    error_Pa = out["downhole_swing_Pa"] - np.interp(time_s, fine_s, swing_Pa)
    assert np.sqrt(np.mean(error_Pa[time_s > 200] ** 2)) < 0.09 * swing_Pa.std()
    assert monitor.outlook().largest_surge_Pa == pytest.approx(swing_Pa[fine_s > 99].max(), rel=0.1)
    assert monitor.outlook().largest_swab_Pa == pytest.approx(-swing_Pa[fine_s > 99].min(), rel=0.1)


@pytest.mark.parametrize("rate_hz", [1, 100])
def test_a_flickering_last_digit_is_not_pressure(rate_hz):
    time_s = np.arange(0, 300, 1 / rate_hz)
    monitor, out = monitored(UNIFORM, time_s, 0.01 * np.random.default_rng(1).integers(0, 2, len(time_s)))
    assert np.nanstd(out["downhole_swing_Pa"]) < 0.3 * BAR
    assert monitor.outlook().decision == Decision.GO


def test_results_do_not_depend_on_how_blocks_are_cut():
    random = np.random.default_rng(2)
    time_s, heave_m, _ = sea_and_swing(BINGHAM, 1000, rate_hz=5)
    heave_m[random.random(len(time_s)) < 0.01] = np.nan
    time_s = time_s + random.uniform(-0.02, 0.02, len(time_s)) + 9 * (time_s > 300) + 1e6 * (time_s > 600)
    _, whole = monitored(BINGHAM, time_s, heave_m)
    monitor, cuts = DownholeMonitor(BINGHAM, JOB), np.sort(random.integers(0, len(time_s), 1500))
    blocks = zip(np.split(time_s, cuts), np.split(heave_m, cuts), strict=True)
    parts = Series.concatenate([monitor.update(*block) for block in blocks])
    assert np.isfinite(whole["p_exceed_downhole"]).mean() > 0.5
    for name in COLUMNS:
        np.testing.assert_allclose(parts[name], whole[name], rtol=1e-6, atol=1e-4)


def test_there_is_no_advice_while_the_well_rings_with_unseen_heave():
    time_s, heave_m, _ = sea_and_swing(UNIFORM, 600, rate_hz=2)
    heave_m[800:820] = np.nan
    monitor, out = monitored(UNIFORM, time_s[:840], heave_m[:840])
    assert out["downhole_decision"][799] == Decision.GO
    assert (out["downhole_decision"][800:] == Decision.NO_DATA).all()
    assert (monitor.outlook().decision, monitor.outlook().largest_surge_Pa) == (Decision.NO_DATA, None)
    monitor.update(time_s[840:950], heave_m[840:950])
    assert monitor.outlook().decision == Decision.GO


@pytest.mark.parametrize(("pore", "fracture", "words"), [(2, 90, "swab"), (90, 2, "fracture")])
def test_the_smaller_margin_binds_on_its_own_side(pore, fracture, words):
    well = replace(UNIFORM, pore_margin_Pa=pore * BAR, fracture_margin_Pa=fracture * BAR)
    monitor, out = monitored(well, *sea_and_swing(well, 600, rate_hz=2)[:2])
    towards_Pa = (out["downhole_swing_Pa"] * np.sign(pore - fracture))[600:]
    assert (out["p_exceed_downhole"][600:][towards_Pa > 2 * BAR] > 0.99).all()
    assert monitor.outlook().decision == Decision.NO_GO
    assert words in monitor.outlook().reason


@pytest.mark.parametrize(("duration_s", "pore", "fracture"), [(10, 1.8, 9), (60, 2.4, 2.4), (60, 9, 2.3)])
def test_stated_risk_matches_what_happens(duration_s, pore, fracture):
    time_s, heave_m, swing_Pa = sea_and_swing(UNIFORM, 2 * 3600, rate_hz=2)
    well = replace(
        UNIFORM, pore_margin_Pa=pore * swing_Pa.std(), fracture_margin_Pa=fracture * swing_Pa.std()
    )
    _, out = monitored(well, time_s, heave_m.round(2), HeaveCriteria(1.0, duration_s))
    beyond_s = np.r_[time_s[(swing_Pa < -well.pore_margin_Pa) | (swing_Pa > well.fracture_margin_Pa)], np.inf]
    observed = (beyond_s[beyond_s.searchsorted(time_s)] <= time_s + duration_s)[600:].mean()
    assert out["p_exceed_downhole"][600:].mean() == pytest.approx(observed, rel=0.25)


def test_a_new_duration_acts_at_once_and_the_heave_limit_does_not_count():
    monitor, _ = monitored(replace(UNIFORM, pore_margin_Pa=12 * BAR), *sea_and_swing(UNIFORM, 600)[:2])
    risk = monitor.outlook().p_exceed
    monitor.criteria = replace(JOB, limit_m=0.1)
    assert monitor.outlook().p_exceed == pytest.approx(risk)
    monitor.criteria = replace(JOB, job_duration_s=3600)
    assert monitor.outlook().p_exceed > 2 * risk


@pytest.mark.parametrize(("heave", "downhole"), list(product(Decision, Decision)))
def test_the_worse_decision_wins_and_no_data_is_never_go(heave, downhole):
    good = Status(Quality.GOOD)
    both = combine(
        HeaveOutlook(heave, "heave", good, 0.1), DownholeOutlook(downhole, "well", good, 16.0, 0.1)
    )
    unknown = heave == Decision.NO_DATA or (downhole == Decision.NO_DATA and heave != Decision.NO_GO)
    assert both.decision == (Decision.NO_DATA if unknown else max(heave, downhole))
    assert both.downhole_binds == (both.reason == "well") == (both.decision != heave)
    assert combine_decisions(np.array([heave], float), np.array([downhole], float))[0] == both.decision
