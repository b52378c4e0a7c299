"""Mean drift loads from the momentum in the far field, after Maruo and Newman."""

import math

import motions
import numpy as np
from hull import Hull
from potential_flow import BEARINGS_RAD, DENSITY_KG_PER_M3, HEADINGS_RAD, Flow
from scipy.fft import fft, fftfreq, ifft

from estimation.mooring.layout import GRAVITY_MPS2
from estimation.series import FloatArray


def mean_drift(hull: Hull, flow: Flow) -> FloatArray:
    """Surge, sway and yaw on the moving hull per square metre of amplitude, as (frequencies, headings, 3).

    Fx + iFy = 2πρk² ∫ |H|² (e^iβ − e^iθ) dθ + e^iβ P k/ω, where P is the power taken off. The balance of
    energy gives this form, which has no small difference of large terms. Drag's own mean load is left out.
    Mz = −2πρ (ω/k Im H′(β) + k Im ∫ H* H′ dθ).
    """
    motion = motions.response(hull, flow, flow.omega_radps)
    modes, omega = motion.shape[-1], flow.omega_radps[:, np.newaxis]
    wavenumber = omega**2 / GRAVITY_MPS2
    kochin = flow.kochin[:, modes:] + motion @ flow.kochin[:, :modes]
    ahead = np.exp(1j * HEADINGS_RAD)
    turned = math.tau * np.mean(
        np.abs(kochin) ** 2 * np.subtract.outer(ahead, np.exp(1j * BEARINGS_RAD)), axis=2
    )
    power = omega**2 / 2 * np.sum(motion.conj() * (motion @ hull.matrices()[1]), axis=2).real
    force = math.tau * DENSITY_KG_PER_M3 * wavenumber**2 * turned + ahead * power * wavenumber / omega
    slope = ifft(1j * fftfreq(len(BEARINGS_RAD), 1 / len(BEARINGS_RAD)) * fft(kochin))
    slope_ahead = np.diagonal(slope[..., :: len(BEARINGS_RAD) // len(HEADINGS_RAD)], axis1=1, axis2=2)
    swirl = math.tau * np.mean(kochin.conj() * slope, axis=2)
    yaw = -math.tau * DENSITY_KG_PER_M3 * (omega / wavenumber * slope_ahead + wavenumber * swirl).imag
    return np.stack([force.real, force.imag, yaw], axis=2)
