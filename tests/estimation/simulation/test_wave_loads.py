import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from estimation.simulation.synthesis import Synthesis
from estimation.simulation.wave_loads import WaveLoads, irregular, wave_number
from estimation.simulation.weather import jonswap_sea
from storage.site import load_preset

FLOATER = load_preset("oc4-turbine").floater
SYNTHESIS = Synthesis.covering(7200, 0.25)


@given(st.floats(0.05, 4), st.floats(5, 3000))
def test_the_wave_number_satisfies_the_dispersion_relation(omega, depth_m):
    (k,) = wave_number(np.array([omega]), depth_m)
    assert math.sqrt(9.80665 * k * math.tanh(k * depth_m)) == pytest.approx(omega, rel=0.02)


@given(st.integers(0, 1000))
def test_a_record_comes_back_from_its_amplitudes(seed):
    amplitudes = SYNTHESIS.random(np.ones(len(SYNTHESIS.frequency_hz)), np.random.default_rng(seed))
    np.testing.assert_allclose(SYNTHESIS.amplitudes(SYNTHESIS.record(amplitudes)), amplitudes, atol=1e-12)


@pytest.mark.parametrize("exponent", [2, 10])
def test_directions_are_spread_as_a_power_of_the_cosine(exponent):
    _, towards_rad = irregular(SYNTHESIS, jonswap_sea(3, 10, 1.0, exponent)[0], np.random.default_rng(0))
    assert np.mean(np.sin(towards_rad - 1.0) ** 2) == pytest.approx(1 / (exponent + 2), rel=0.1)


@pytest.mark.parametrize("towards_rad", [0.0, 2.0, -0.4])
def test_slow_drift_has_the_mean_drift_for_its_mean_and_pushes_with_the_waves(towards_rad):
    amplitude_m, directions = irregular(
        SYNTHESIS, jonswap_sea(4, 8, towards_rad)[0], np.random.default_rng(1)
    )
    loads = WaveLoads(FLOATER)
    drift = loads.waves(SYNTHESIS, [(amplitude_m, directions)]).drift.mean(axis=1)
    mean = loads.per_metre(math.tau * SYNTHESIS.frequency_hz, directions)[-3:].real @ np.abs(amplitude_m) ** 2
    np.testing.assert_allclose(drift, mean, rtol=1e-6, atol=1)
    assert math.atan2(drift[1], drift[0]) == pytest.approx(towards_rad, abs=0.2)


def test_the_water_at_the_surface_rises_with_the_wave_and_runs_forward_under_its_crest():
    omega = np.array([0.8])
    (point,) = np.flatnonzero((FLOATER.drag.at_m == [0, 0, -5]).all(axis=1))
    u, v, w = WaveLoads(FLOATER).water_mps(omega, np.array([math.pi / 2]))[point, :, 0]
    speed = 0.8 * math.exp(-5 * 0.8**2 / 9.80665)
    assert (u, v, w) == pytest.approx((0, speed, 1j * speed), abs=1e-4)
