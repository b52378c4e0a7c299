import numpy as np
import pytest

from estimation.series import Series
from estimation.validation.scoring import correlation, estimated, fit, scored_rows

WAVE = np.sin(0.3 * np.arange(100))


class Echo:
    lag_steps = 4

    def update(self, sensed):
        return Series(sensed.time_s - 0.4, {"x_m": np.r_[np.zeros(4), sensed["x_m"][:-4]]})


def test_the_lag_is_undone_and_its_rows_are_not_scored():
    record = Series(0.1 * np.arange(100), {"x_m": WAVE})
    ours, rows = estimated(Echo(), record)["x_m"], scored_rows(record, 1.0)
    assert np.isnan(ours[-4:]).all()
    assert rows.start == 10
    assert np.array_equal(ours[rows], WAVE[rows])


def test_half_the_amplitude_halves_the_fit_but_not_the_correlation():
    truth = WAVE - WAVE.mean()
    assert fit(truth, truth / 2) == pytest.approx(0.5)
    assert correlation(truth, truth / 2 + 3) == pytest.approx(1)


def test_a_gap_earns_no_score():
    broken = np.r_[np.nan, WAVE[1:]]
    assert np.isnan([fit(WAVE, broken), correlation(WAVE, broken), correlation(WAVE, 0 * WAVE)]).all()
