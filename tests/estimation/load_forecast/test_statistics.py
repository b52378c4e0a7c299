import math

import numpy as np
import pytest

from estimation.load_forecast.statistics import extremes, hourly_fatigue
from tests.estimation.load_forecast.made_up import TURBINE


def narrow_band(rows, duration_s):
    hz = np.fft.rfftfreq(4 * duration_s, 0.25)
    phases = np.exp(1j * np.random.default_rng(1).uniform(0, math.tau, (rows, len(hz))))
    records = np.fft.irfft(np.exp(-(((hz - 0.1) / 0.02) ** 2)) * phases)
    return records / records.std()


def test_a_gaussian_swell_has_rayleighs_most_probable_maximum():
    found = extremes(10 + narrow_band(20, 1800), 0.25)
    assert found.most_probable.mean() - 10 == pytest.approx(math.sqrt(2 * math.log(360)), rel=0.04)


def test_the_maximum_of_a_load_with_peaked_crests_is_the_mode_of_many_hours_maxima():
    """Gumbel's law lies above its mode with probability 1 − 1/e."""
    waves = narrow_band(200, 3600)
    loads = waves + 0.12 * waves**2
    mode = np.quantile(loads.max(axis=1), 1 / math.e)
    assert np.median(extremes(loads[:20, :7200], 0.25).most_probable) == pytest.approx(mode, rel=0.06)


def test_fatigue_of_a_steady_swing_follows_the_s_n_curve():
    tension_N = 1.5e6 + 1e5 * np.cos(math.tau * np.arange(0, 1800, 0.25) / 10)
    range_MPa = 2e5 / (2 * math.pi * 76.6**2 / 4)
    found = hourly_fatigue(tension_N, 0.25, TURBINE.mooring.lines[0], TURBINE.mooring)
    assert found == pytest.approx(360 * range_MPa**3 / 6.0e10, rel=0.01)
