import math
import subprocess
import sys
from itertools import pairwise
from pathlib import Path

import numpy as np
import pytest

from estimation import channels
from estimation.quality import Quality
from estimation.series import Series
from estimation.twin.settings import BANK_SEAS
from estimation.twin.yung.method import METHOD
from estimation.validation.scoring import correlation, fit
from tests.estimation.twin.yung import trial

SEA = (3.5, 10.68)
WAVES = channels.WAVE_ELEVATION


@pytest.fixture
def estimator():
    return METHOD.start(trial.subject(), trial.model())


@pytest.fixture
def truth():
    return trial.run(SEA, 3, 600)


def test_an_unseen_sea_gives_waves_and_loads_within_their_deviations(estimator, truth):
    truth, ours = trial.scored(estimator, trial.sensed(truth), truth)
    for name, least in zip((WAVES, *channels.MOORING_TOTALS), (0.97, 0.8136, 0.5171, 0.95), strict=True):
        assert correlation(truth[name], ours[name]) > least
    for name in channels.EXCITATION:
        assert fit(truth[name], ours[name]) > 0.8
    for name in (WAVES, *channels.MOORING_TOTALS, *channels.EXCITATION):
        assert (
            0.5 < np.sqrt(np.mean(((truth[name] - ours[name]) / ours[channels.deviation(name)]) ** 2)) < 1.5
        )
    report = estimator.report()
    assert (report.status.quality, report.sensors) == (Quality.GOOD, "position, heave, pitch")
    assert report.misfit == pytest.approx(1, abs=0.25)


def test_the_weights_follow_a_changing_sea(estimator):
    calm, rough = trial.run(BANK_SEAS[0], 4, 800), trial.run(BANK_SEAS[-1], 4, 200)
    for sea, settled in ((calm, [0.8, 0.2]), (rough, [0.2, 0.8]), (calm, [0.8, 0.2])):
        estimator.update(trial.sensed(sea))
        assert list(estimator.report().weights.values()) == pytest.approx(settled, abs=0.05)


def test_block_cuts_change_nothing(estimator, truth):
    rows = trial.sensed(truth).rows(slice(1000))
    rows = trial.changed(rows, surge_m=trial.at_1_hz(rows["surge_m"]))
    for column in rows.columns.values():
        column[300:360] = np.nan
    other = METHOD.start(trial.subject(), trial.model())
    cuts = (0, 0, 1, 2, 5, 301, 333, 334, 362, 999, 1000)
    whole, cut = (
        estimator.update(rows),
        Series.concatenate([other.update(rows.rows(slice(*c))) for c in pairwise(cuts)]),
    )
    assert cut.time_s == pytest.approx(rows.time_s - 0.1 * estimator.lag_steps)
    for name, column in whole.columns.items():
        np.testing.assert_allclose(cut[name], column, rtol=1e-7)
    assert other.report() == estimator.report()


def test_a_poor_position_once_a_second_is_enough(estimator, truth):
    rows, random = trial.sensed(truth), np.random.default_rng(5)
    poor = {n: trial.at_1_hz(truth[n] + random.normal(0, 0.5, len(truth))) for n in ("surge_m", "sway_m")}
    truth, ours = trial.scored(estimator, trial.changed(rows, **poor), truth)
    assert correlation(truth[WAVES], ours[WAVES]) > 0.94
    assert estimator.report().status.quality == Quality.GOOD


def test_with_no_position_the_waves_remain_and_the_mooring_load_is_unknown(estimator, truth):
    truth, ours = trial.scored(
        estimator, trial.changed(trial.sensed(truth), surge_m=None, sway_m=None), truth
    )
    assert correlation(truth[WAVES], ours[WAVES]) > 0.94
    assert all(np.isnan([ours[n], ours[channels.deviation(n)]]).all() for n in channels.MOORING_TOTALS)
    assert estimator.report().status.quality == Quality.DEGRADED
    assert "no position" in estimator.report().status.reason


def test_silence_is_unavailable_and_the_bank_recovers_after_it(estimator, truth):
    rows = trial.sensed(truth)
    assert estimator.report().status.quality == Quality.UNAVAILABLE
    estimator.update(rows.rows(slice(1000)))
    silent = estimator.update(Series(rows.time_s[1000:2000], {"heave_m": np.full(1000, np.inf)}))
    assert np.isnan(silent[WAVES][30:]).all()
    assert estimator.report().status.quality == Quality.UNAVAILABLE
    estimator.update(rows.rows(slice(2000, 2100)))
    assert estimator.report().status.quality == Quality.WARMING_UP
    truth, ours = trial.scored(estimator, rows.rows(slice(2100, None)), truth.rows(slice(2100, None)))
    assert correlation(truth[WAVES], ours[WAVES]) > 0.97
    assert estimator.report().status.quality == Quality.GOOD


def test_the_bank_recovers_from_a_jump_in_position(estimator, truth):
    rows = trial.sensed(truth)
    estimator.update(rows.rows(slice(2000)))
    jumped = trial.changed(rows, surge_m=rows["surge_m"] + 4).rows(slice(2000, None))
    truth, ours = trial.scored(estimator, jumped, truth.rows(slice(2000, None)))
    assert correlation(truth[WAVES], ours[WAVES]) > 0.97


def test_an_operating_turbine_s_offset_goes_to_the_mooring_and_not_to_the_waves(estimator):
    truth = trial.run(SEA, 6, 400, wind_mps=11.0)
    truth, ours = trial.scored(estimator, trial.sensed(truth), truth)
    assert truth["surge_m"].mean() > 5
    assert fit(truth[WAVES], ours[WAVES]) > 0.65
    assert ours["mooring_fx_N"].mean() == pytest.approx(truth["mooring_fx_N"].mean(), rel=0.03)


@pytest.mark.parametrize(
    ("towards_deg", "words"), [(20, ""), (60, "from the side"), (90, "from the side"), (180, "fits none")]
)
def test_a_sea_from_elsewhere_is_reported(estimator, towards_deg, words):
    estimator.update(trial.sensed(trial.run(SEA, 7, 200, math.radians(towards_deg))))
    status = estimator.report().status
    assert status.quality == (Quality.DEGRADED if words else Quality.GOOD)
    assert words in status.reason


def test_the_method_is_listed_without_loading_numba():
    script = "import sys, estimation.twin.yung.method; sys.exit('numba' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script], cwd=Path(__file__).parents[4]).returncode == 0
