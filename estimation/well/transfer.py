"""The annulus as a transmission line: pressure at the bit per metre of heave, against frequency.

With x up from the bit, q the upward flow, v the string's downward speed and p the change from static:

    ∂p/∂t = −(β/A)·∂q/∂x        (ρ/A)·∂q/∂t = −∂p/∂x − R·(q + K·A·v)

The string is rigid and closed, so q = Ad·v at the bit, and the top is open, so p = 0 there.
"""

import math

import numpy as np
from numpy.typing import NDArray

from estimation.series import FloatArray
from estimation.waves.spectrum import Spectrum
from estimation.well.friction import resistance_Pa_s_per_m4
from estimation.well.well import Well

ComplexArray = NDArray[np.complex128]
LOWEST_HZ = 1e-9
"""Stands in for zero frequency, where the line's impedance is 0/0."""


def pressure_per_heave_Pa_per_m(well: Well, frequency_hz: FloatArray, speed_sd_mps: float) -> ComplexArray:
    """Surge is positive and heave is up, as exp(iωt). The mud is linearised at that deviation of heave speed.

    From the surface down, all that lies above a point is p = impedance·q + drag·v. A section has
    Z = R + iωρ/A, Y = iωA/β and Γ = √(ZY), and is a plain line in the flow q + R·K·A·v/Z.
    """
    mud, s = well.mud, np.asarray(1j * math.tau * np.maximum(frequency_hz, LOWEST_HZ))
    impedance = drag = np.zeros(len(s), dtype=complex)
    pipe_area_m2 = 0.0
    for section in well.sections:
        area_m2, resistance = section.annulus_area_m2, resistance_Pa_s_per_m4(well, section, speed_sd_mps)
        # A shoulder in the string displaces mud, which joins the flow into the section above it.
        drag = drag + impedance * (pipe_area_m2 - section.pipe_area_m2)
        pipe_area_m2 = section.pipe_area_m2
        series = resistance + s * (mud.density_kg_per_m3 / area_m2)
        propagation = np.sqrt(series * s * (area_m2 / mud.bulk_modulus_Pa))
        surge_impedance = series / propagation
        clinging_m2 = resistance * well.clinging_constant * area_m2 / series
        # cosh and sinh overflow in a long, stiff mud; here both are multiplied by 2·exp(−ΓL).
        decay = np.exp(-section.length_m * propagation)
        cosh, sinh = 1 + decay * decay, 1 - decay * decay
        divisor = cosh + sinh * impedance / surge_impedance
        passed_down = 2 * decay * (drag - impedance * clinging_m2) / divisor
        impedance = (cosh * impedance + sinh * surge_impedance) / divisor
        drag = passed_down + impedance * clinging_m2
    return np.asarray(-s * (impedance * pipe_area_m2 + drag))


def pressure_spectrum(well: Well, heave: Spectrum) -> Spectrum:
    """The swing at the bit, on the heave's frequencies. Its density is in Pa² per Hz."""
    response = pressure_per_heave_Pa_per_m(well, heave.frequency_hz, math.tau * math.sqrt(heave.moment(2)))
    return Spectrum(heave.frequency_hz, np.abs(response) ** 2 * heave.density_m2_per_hz)


def resonant_period_s(well: Well) -> float:
    """The longest natural period of the mud column without friction: 4L/√(β/ρ) in a uniform annulus.

    The standing wave's phase is zero at the open top and a quarter turn at the closed bottom. Its tangent
    is p·A/(ρ·c·q), so where the area changes, the tangent changes in proportion.
    """
    sound_mps = math.sqrt(well.mud.bulk_modulus_Pa / well.mud.density_kg_per_m3)

    def reaches_quarter_turn(period_s: float) -> bool:
        phase, area_m2 = 0.0, well.sections[0].annulus_area_m2
        for section in well.sections:
            phase = math.atan(math.tan(phase) * section.annulus_area_m2 / area_m2)
            phase += math.tau * section.length_m / (sound_mps * period_s)
            area_m2 = section.annulus_area_m2
            if phase >= math.pi / 2:
                return True
        return False

    short_s, long_s = 1e-4, 1e4
    while long_s > short_s * (1 + 1e-6):
        middle_s = math.sqrt(short_s * long_s)
        short_s, long_s = (middle_s, long_s) if reaches_quarter_turn(middle_s) else (short_s, middle_s)
    return long_s
