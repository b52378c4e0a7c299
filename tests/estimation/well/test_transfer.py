from dataclasses import replace

import numpy as np
import pytest

from estimation.waves.spectrum import FREQUENCY_HZ, Spectrum
from estimation.well.transfer import pressure_per_heave_Pa_per_m, pressure_spectrum, resonant_period_s
from estimation.well.well import Mud, WellSection
from tests.estimation.well.wells import (
    BAR,
    BINGHAM,
    STEPPED,
    UNIFORM,
    lumped_swing_Pa,
    sea_and_swing,
    steady_pressure_Pa,
)

PERIODS_S = np.array([8.0, 10, 12, 16, 20, 30])


@pytest.mark.parametrize("pieces", [1, 7])
def test_the_line_gives_the_reference_response_however_the_well_is_divided(pieces):
    well = replace(UNIFORM, sections=(WellSection(4000 / pieces, 0.2159, 0.127),) * pieces)
    response = np.abs(pressure_per_heave_Pa_per_m(well, 1 / PERIODS_S, 0.3)) / BAR
    assert response == pytest.approx([1.54, 3.89, 7.09, 15.04, 7.93, 2.71], rel=0.005)
    assert resonant_period_s(well) == pytest.approx(16, rel=1e-4)


def test_the_steady_formula_gives_the_reference_row():
    steady = [steady_pressure_Pa(UNIFORM, 2 * np.pi / period_s) / BAR for period_s in PERIODS_S]
    assert steady == pytest.approx([5.89, 4.71, 3.93, 2.95, 2.36, 1.57], rel=0.005)


@pytest.mark.parametrize(
    ("rheology", "expected"),
    [((0.03,), (89.2, 93.8)), ((0.03, 7.0), (498.9, 504.9)), ((0.3, 4.0, 0.7), (521.4, 531.6))],
)
def test_steady_gradients_match_the_slot_solutions(rheology, expected):
    wells = [replace(UNIFORM, mud=Mud(1500, 1.5e9, *rheology), clinging_constant=k) for k in (0.45, 0.5)]
    assert [steady_pressure_Pa(well, 0.5) / 4000 for well in wells] == pytest.approx(expected, rel=0.002)


def test_slow_lifting_swabs_by_the_steady_pressure():
    response = pressure_per_heave_Pa_per_m(STEPPED, np.array([1e-6]), 0.3)[0]
    assert response / (2j * np.pi * 1e-6) == pytest.approx(-steady_pressure_Pa(STEPPED, 1.0), rel=1e-3)


def test_a_stepped_well_agrees_with_a_lumped_simulation():
    time_s, heave_m, swing_Pa = sea_and_swing(STEPPED, 400, rate_hz=50)
    error_Pa = (lumped_swing_Pa(STEPPED, time_s, heave_m) - swing_Pa)[time_s > 150]
    assert error_Pa.std() < 0.02 * swing_Pa.std()


def test_a_linearised_yield_stress_loses_no_more_than_a_square_wave_does_and_keeps_the_peaks():
    time_s, heave_m, swing_Pa = sea_and_swing(BINGHAM, 400, rate_hz=50)
    true_Pa = lumped_swing_Pa(BINGHAM, time_s, heave_m)
    assert 0.95 * np.sqrt(2 / np.pi) < swing_Pa.std() / true_Pa.std() < 1
    assert 0.95 < np.abs(swing_Pa).max() / np.abs(true_Pa).max() < 1.3


def test_the_resonant_period_is_where_a_thin_mud_first_peaks():
    thin, frequency_hz = replace(STEPPED, mud=Mud(1500, 1.5e9, 1e-4)), np.linspace(0.01, 0.15, 5000)
    peak_hz = frequency_hz[np.abs(pressure_per_heave_Pa_per_m(thin, frequency_hz, 0.3)).argmax()]
    assert resonant_period_s(thin) == pytest.approx(1 / peak_hz, rel=0.002)


def test_the_spectrum_is_the_squared_response_times_the_heave():
    pressure = pressure_spectrum(UNIFORM, Spectrum(FREQUENCY_HZ, np.full(len(FREQUENCY_HZ), 2.0)))
    assert pressure.at(np.array([1 / 16]))[0] == pytest.approx(2 * (15.04 * BAR) ** 2, rel=0.005)


def test_the_swing_grows_with_the_sea_from_nothing_in_a_calm():
    frequency_hz = np.linspace(0, 0.5, 200)
    shape = np.exp(-(((frequency_hz - 0.09) / 0.02) ** 2))
    levels = [0, *np.geomspace(1e-12, 100, 15)]
    variances = [pressure_spectrum(BINGHAM, Spectrum(frequency_hz, n * shape)).moment(0) for n in levels]
    assert variances[0] == 0
    assert (np.diff(variances) > 0).all()
