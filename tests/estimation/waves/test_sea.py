import math

import numpy as np
import pytest
import waveresponse
from hypothesis import given
from hypothesis import strategies as st

from estimation.waves.jonswap import dnv_gamma
from estimation.waves.sea import forecast_sea
from estimation.waves.spectrum import FREQUENCY_HZ, Spectrum
from estimation.waves.steps import step_ends_s
from estimation.waves.torsethaugen import torsethaugen_m2_per_hz
from tests.estimation.windows.forecasts import HOUR, START, forecast

WIDE_HZ = np.geomspace(0.01, 10, 3000)
PARTS = {"wind_sea_hs_m": 1.5, "wind_sea_tp_s": 6, "swell_hs_m": 2.0, "swell_tp_s": 14}


def height_m(sea):
    return math.hypot(*(system.spectrum.significant_height_m for system in sea))


@pytest.mark.parametrize(("hs", "tp"), [(2, 6), (4, 8), (3, 14), (8, 15), (1, 22), (5, 4)])
def test_torsethaugen_is_that_of_waveresponse(hs, tp):
    _, expected = waveresponse.Torsethaugen(FREQUENCY_HZ, freq_hz=True)(hs, tp)
    assert torsethaugen_m2_per_hz(FREQUENCY_HZ, hs, tp) == pytest.approx(expected, rel=1e-3, abs=1e-12)


@given(st.one_of(st.just(0.0), st.floats(0.05, 15)), st.floats(2, 25))
def test_torsethaugen_keeps_its_height_down_to_a_flat_calm(hs, tp):
    density = torsethaugen_m2_per_hz(WIDE_HZ, hs, tp)
    assert Spectrum(WIDE_HZ, density).significant_height_m == pytest.approx(hs, rel=0.02)


def test_a_fully_developed_sea_has_no_second_peak():
    density = torsethaugen_m2_per_hz(WIDE_HZ, 1.0, 6.6)
    assert Spectrum(WIDE_HZ, density).significant_height_m == pytest.approx(1, rel=0.02)


@pytest.mark.parametrize(("hs", "tp", "gamma"), [(4, 7, 5), (4, 8, math.exp(1.15)), (4, 11, 1), (0, 8, 1)])
def test_gamma_falls_from_five_to_one_as_the_sea_grows_gentler(hs, tp, gamma):
    assert dnv_gamma(hs, tp) == pytest.approx(gamma)


def test_height_and_period_alone_mean_torsethaugen():
    (system,) = forecast_sea(forecast([3.0], 12.0), START)
    assert system.from_rad is None
    assert system.spectrum.density_m2_per_hz == pytest.approx(torsethaugen_m2_per_hz(FREQUENCY_HZ, 3, 12))


def test_wind_sea_and_swell_keep_their_own_peaks_and_directions():
    wind, swell = forecast_sea(forecast([2.5], **PARTS, wind_sea_from_rad=1.0, swell_from_rad=4.0), START)
    peaks_s = [1 / FREQUENCY_HZ[s.spectrum.density_m2_per_hz.argmax()] for s in (wind, swell)]
    assert peaks_s == pytest.approx([6, 14], rel=0.01)
    assert (wind.from_rad, swell.from_rad) == (1.0, 4.0)
    assert swell.spreading_exponent > wind.spreading_exponent


@pytest.mark.parametrize("changes", [{}, {"swell_hs_m": math.nan}, {"swell_tp_s": 0}, {"tp_s": math.nan}])
def test_energy_that_the_parts_leave_out_is_put_back(changes):
    assert height_m(forecast_sea(forecast([3.2], **PARTS | changes), START)) == pytest.approx(3.2, rel=0.02)


def test_the_height_between_steps_is_interpolated():
    assert height_m(forecast_sea(forecast([0.0, 4.0]), START + 900)) == pytest.approx(1.0, rel=0.02)


@pytest.mark.parametrize("hour", [-0.1, 1.5, 2, 2.5, 4.5, 7.1])
def test_there_is_no_sea_outside_the_span_in_a_hole_or_by_an_unknown_step(hour):
    patchy = forecast([2, 2, math.nan, 2, 2, 2], hours=[0, 1, 2, 3, 6, 7])
    assert forecast_sea(patchy, START + hour * HOUR) is None


@pytest.mark.parametrize(("hs", "tp"), [(-999, 9), (9e36, 9), (2, 0), (2, math.nan), (math.inf, 9)])
def test_a_fill_value_is_no_sea(hs, tp):
    assert forecast_sea(forecast([hs], tp), START) is None


@pytest.mark.parametrize(
    ("hours", "ends"),
    [
        ([], []),
        ([0], [1]),
        ([0, 1, 2, 5, 8, 14, 20], [1, 2, 5, 8, 14, 20, 26]),
        ([0, 1, 3, 4], [1, 2, 4, 5]),
        ([0, 3, 9, 12], [3, 6, 12, 15]),
        ([0, 24, 48], [1, 25, 49]),
    ],
)
def test_a_step_lasts_until_the_next_but_never_across_a_hole(hours, ends):
    assert (step_ends_s(HOUR * np.array(hours, dtype=float)) / HOUR).tolist() == ends
