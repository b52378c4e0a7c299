import math
from dataclasses import replace

import numpy as np
import pytest
import waveresponse

from estimation.rao.response import heave_spectrum
from estimation.waves.spectrum import FREQUENCY_HZ, Spectrum, WaveSystem
from estimation.waves.torsethaugen import torsethaugen_m2_per_hz
from tests.estimation.windows.forecasts import semi_rao

RAO = semi_rao()
pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning:waveresponse")


def system(hs, tp, from_deg=None, exponent=4.0):
    spectrum = Spectrum(FREQUENCY_HZ, torsethaugen_m2_per_hz(FREQUENCY_HZ, hs, tp))
    return WaveSystem(spectrum, None if from_deg is None else math.radians(from_deg), exponent)


def heave_m(sea, heading_deg):
    heading_rad = None if heading_deg is None else math.radians(heading_deg)
    return heave_spectrum(RAO, sea, heading_rad).significant_height_m


def oracle_m(hs, tp, from_deg, heading_deg, exponent):
    """waveresponse has its own spectrum, spreading and rule for the heading."""
    rao = waveresponse.RAO(
        RAO.frequency_hz,
        RAO.heading_rad,
        RAO.amplitude_m_per_m.T.astype(complex),
        freq_hz=True,
        clockwise=False,
        waves_coming_from=False,
    )
    frequency_hz = np.linspace(0.02, 0.5, 161)
    _, density = waveresponse.Torsethaugen(frequency_hz, freq_hz=True)(hs, tp)
    wave = waveresponse.WaveSpectrum.from_spectrum1d(
        frequency_hz,
        np.arange(0, 360, 10.0),
        density,
        waveresponse.CosineHalfSpreading(s=exponent / 2, degrees=True) if exponent < 100 else _one_direction,
        from_deg,
        freq_hz=True,
        degrees=True,
        clockwise=True,
        waves_coming_from=True,
    )
    return 4 * waveresponse.calculate_response(rao, wave, heading_deg, heading_degrees=True).std()


def _one_direction(_frequency, degrees):
    return 0.1 * (abs((degrees + 180) % 360 - 180) < 1)


@pytest.mark.parametrize("exponent", [2, 10, 2000])
@pytest.mark.parametrize(
    ("hs", "tp", "from_deg", "heading_deg"), [(2, 6, 0, 0), (4, 11, 300, 20), (3, 19, 70, 350)]
)
def test_significant_heave_is_within_two_percent_of_waveresponse(hs, tp, from_deg, heading_deg, exponent):
    expected = oracle_m(hs, tp, from_deg, heading_deg, exponent)
    assert heave_m((system(hs, tp, from_deg, exponent),), heading_deg) == pytest.approx(expected, rel=0.02)


def test_an_unknown_heading_is_the_worst_for_the_systems_together():
    sea = (system(2, 9, 10), system(2, 15, 100))
    worst = max(heave_m(sea, heading) for heading in range(0, 360, 5))
    assert heave_m(sea, None) == pytest.approx(worst, rel=1e-3)


def test_waves_of_unknown_direction_come_from_the_worst_side():
    waves = system(3, 12)
    worst = max(heave_m((replace(waves, from_rad=math.radians(d)),), 40) for d in range(0, 360, 5))
    assert heave_m((waves,), 40) == pytest.approx(worst, rel=1e-3)
