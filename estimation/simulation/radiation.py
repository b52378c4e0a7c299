"""The memory term of Cummins's equation as a few stable states.

K(s) = Σ v·vᵀ·s / (s² + 2ζω₀s + ω₀²). Each term is a damped oscillator driven through the real shape v, so
the sum is reciprocal, vanishes at zero frequency and absorbs energy at every other, whatever the data.
"""

from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from estimation.series import BoolArray, ComplexArray, FloatArray
from estimation.simulation.hydrodynamics import Hydrodynamics
from estimation.simulation.resonators import WAVES_END_RADPS, ResonatorFit, responses

_POLES_PER_MODE = 10
_MOST_FREQUENCIES = 160
_WAVES_START_RADPS = 0.2
_SLOW_RADPS = 0.4
_SLOW_DAMPING_WEIGHT = 5.0
"""Slow resonances are lightly damped, so a little false damping shows."""
_LEAST_VARIATION = 0.02
_SPIKE = 0.1


@dataclass(frozen=True, eq=False)
class Radiation:
    """ẋ = poles·x + inputs @ velocity, and the memory load is −Re(outputs @ x)."""

    added_mass: FloatArray
    """(modes, modes), at infinite frequency."""
    poles: ComplexArray
    """(n,): one of each conjugate pair."""
    inputs: ComplexArray
    """(n, modes)."""
    outputs: ComplexArray
    """(modes, n)."""
    misfit: float
    """The worst error of A − iB/ω at wave frequencies, as a share of how much that varies in the mode."""

    def impedance(self, omega_radps: FloatArray) -> ComplexArray:
        """K(iω) ≈ B + iω(A − A∞), as (frequencies, modes, modes)."""
        s = 1j * np.asarray(omega_radps)[:, None, None]
        direct = self.outputs / (s - self.poles) @ self.inputs
        return np.asarray(direct + self.outputs.conj() / (s - self.poles.conj()) @ self.inputs.conj()) / 2


def fit_radiation(hydrodynamics: Hydrodynamics) -> Radiation:
    """Fits A − iB/ω, since an error in that, beside the hull's mass, is the error in its motion."""
    omega_radps = hydrodynamics.omega_radps
    given = hydrodynamics.added_mass - 1j * hydrodynamics.damping / omega_radps[:, None, None]
    mass = np.asarray(given + given.mT, complex) / 2
    sound = _sound(mass / _scales(mass))
    omega_radps, mass = omega_radps[sound], mass[sound]
    scales = _scales(mass)
    grid_radps, target, weights = _resampled(omega_radps, mass / scales)
    fit = ResonatorFit(grid_radps, target, weights).solve(_POLES_PER_MODE * hydrodynamics.modes)

    def memory(at_radps: FloatArray) -> ComplexArray:
        return np.tensordot(responses(fit.tuning, at_radps), fit.products, 1)

    constant = np.average((target - memory(grid_radps)).real, axis=0, weights=weights[0] ** 2)
    # A negative mass would undo the stability that the resonators give.
    sizes, directions = np.linalg.eigh(constant)
    constant = directions * sizes.clip(0) @ directions.T
    outside_radps = np.abs(omega_radps - omega_radps.clip(_WAVES_START_RADPS, WAVES_END_RADPS))
    in_waves = outside_radps == outside_radps.min()
    misfit = np.abs(constant + memory(omega_radps) - mass / scales)[in_waves].max()
    shapes, poles = fit.shapes * np.sqrt(scales.diagonal()), fit.poles
    norms = np.linalg.norm(shapes, axis=1)
    inputs = (shapes / norms[:, None]).astype(complex)
    return Radiation(
        constant * scales, poles, inputs, shapes.T * norms * poles / (1j * poles.imag), float(misfit)
    )


def _scales(mass: ComplexArray) -> FloatArray:
    """(modes, modes), from how much each mode varies with frequency, so that forces and moments weigh alike.

    The floors keep a mode that makes no waves from having its rounding errors fitted.
    """
    own = mass.diagonal(axis1=1, axis2=2)
    typical = np.median(own.real, axis=0)
    variation = np.quantile(np.abs(own - typical), 0.95, axis=0)
    floor = max(1e-4 * np.abs(typical[:3]).max(), 1e-9)
    size = np.sqrt(np.maximum(variation, np.maximum(_LEAST_VARIATION * np.abs(typical), floor)))
    return np.outer(size, size)


def _sound(mass: ComplexArray) -> BoolArray:
    """False at irregular frequencies, where damping is negative or a value is far from its neighbours."""
    own = mass.diagonal(axis1=1, axis2=2)
    around = sliding_window_view(np.pad(own, ((2, 2), (0, 0)), "reflect"), 5, axis=0)[..., [0, 1, 3, 4]]
    middle = np.median(around.real, axis=-1) + 1j * np.median(around.imag, axis=-1)
    spread = np.median(np.abs(around - middle[..., None]), axis=-1)
    spikes = np.abs(own - middle) > _SPIKE + 6 * spread
    sound = ~(spikes | (own.imag > _SPIKE)).any(axis=1)
    # With so much unsound the file is at fault, and the misfit should show it.
    return np.asarray(sound | (sound.mean() < 0.6))


def _resampled(omega_radps: FloatArray, mass: ComplexArray) -> tuple[FloatArray, ComplexArray, FloatArray]:
    """Frequencies, values and weights for the fit. Below the data, damping falls as ω³ and mass is free."""
    count = len(omega_radps)
    places = np.linspace(0, count - 1, min(2 * count - 1, _MOST_FREQUENCIES))
    grid_radps = np.interp(places, np.arange(count), omega_radps)
    below_radps = np.arange(0.03, min(omega_radps[0], _SLOW_RADPS) - 0.02, 0.05)
    below = 1j * mass[0].imag * (below_radps[:, None, None] / omega_radps[0]) ** 2
    from scipy.interpolate import CubicSpline  # Slow to import, and the window opens without it.

    values = np.concatenate([below, CubicSpline(omega_radps, mass)(grid_radps)])
    grid_radps = np.append(below_radps, grid_radps)
    weight = np.sqrt(np.gradient(grid_radps) / (1 + (grid_radps / WAVES_END_RADPS) ** 8))
    slow = 1 + (_SLOW_DAMPING_WEIGHT - 1) / (1 + (grid_radps / _SLOW_RADPS) ** 4)
    return grid_radps, values, np.array([weight * (grid_radps >= omega_radps[0]), weight * slow])
