"""One mode's stiffness and damping from its motion, when much of the force on it is unknown.

Least squares on the equation of motion is biased, since the unknown force causes the motion. Whittle's
likelihood is not: each harmonic of the motion is what the known forces explain, plus a Gaussian of
variance S(ω)/|Z(ω)|² + N(ω). S is the unknown force's spectrum, a power law. N is the sensor's noise
and wander. Both are fitted too, so a record of noise alone gives a wide uncertainty.
"""

from dataclasses import dataclass

import numpy as np

from estimation.series import ComplexArray, FloatArray

_STIFFNESS, _DAMPING, _LEVEL, _SLOPE, _NOISE, _WANDER, _LEVER = range(7)
_PRIOR_SD = (0.7, 1.0, 5.0, 0.7, 4.0, 4.0)
_USUAL_DAMPING = 0.1
_STARTS = (0.55, 1.0, 1.6)
_ROUNDS = 30
_NUDGE = 1e-5
_STRIDES = 0.5 ** np.arange(6)[:, None]


@dataclass(frozen=True)
class Mode:
    """Harmonics of: inertia + damping·v + ratio·spring = lever·(heel + ratio·heel_spring) + forces.

    All are per unit of modal mass. `spring` is about `natural_radps`² times `motion`. `heeling` holds the two
    parts of the heeling moment, and `lever_per_m` the mean and deviation expected of its factor.
    Each row of `forces` has an unknown factor of its own.
    """

    omega_radps: FloatArray
    natural_radps: float
    motion: ComplexArray
    velocity: ComplexArray
    inertia: ComplexArray
    spring: ComplexArray
    heeling: ComplexArray
    lever_per_m: tuple[float, float]
    forces: ComplexArray


@dataclass(frozen=True)
class Resonance:
    """Natural logarithms of the stiffness over the model's, and of the share of critical damping."""

    log_stiffness: float
    stiffness_sd: float
    log_damping: float
    damping_sd: float
    noise_share: float
    """How much of the motion near the resonance is the sensor's."""


def fit_resonance(mode: Mode) -> Resonance:
    """By Fisher's scoring from several starts. A rival answer that fits as well widens the deviation."""
    likelihood = _Likelihood(mode)
    fits = sorted((likelihood.climb(ratio) for ratio in _STARTS), key=lambda fit: fit[0])
    cost, best, information = fits[0]
    variance = np.diag(np.linalg.inv(information))
    odds = np.exp([cost - other[0] for other in fits])
    rivalry = np.average([(other[1][_STIFFNESS] - best[_STIFFNESS]) ** 2 for other in fits], weights=odds)
    return Resonance(
        float(best[_STIFFNESS]),
        float(np.sqrt(variance[_STIFFNESS] + rivalry)),
        float(best[_DAMPING]),
        float(np.sqrt(variance[_DAMPING])),
        likelihood.noise_share(best),
    )


class _Likelihood:
    """Frequencies are counted in the model's natural one, and motion in its own root mean square."""

    def __init__(self, mode: Mode) -> None:
        size = np.sqrt(np.mean(np.abs(mode.motion) ** 2))
        force = size * mode.natural_radps**2
        self._omega = mode.omega_radps / mode.natural_radps
        self._power = np.abs(mode.motion / size) ** 2
        sizes = np.sqrt(np.mean(np.abs(mode.forces) ** 2, axis=1, keepdims=True))
        own = np.array([mode.inertia, mode.spring, 2 * mode.natural_radps * mode.velocity, *-mode.heeling])
        self._terms = np.concatenate([own / force, mode.forces / np.where(sizes > 0, sizes, 1.0)])
        self._mean = np.zeros(_LEVER + 1 + len(mode.forces))
        floor = np.log(np.quantile(self._power, 0.2) + 1e-12)
        self._mean[[_DAMPING, _LEVEL, _NOISE, _WANDER]] = np.log(_USUAL_DAMPING), -2.0, floor - 2, floor - 2
        self._mean[_LEVER] = mode.lever_per_m[0]
        self._sd = np.array([*_PRIOR_SD, mode.lever_per_m[1], *np.full(len(mode.forces), 2.0)])

    def climb(self, ratio: float) -> tuple[float, FloatArray, FloatArray]:
        """The least cost found from this stiffness, its parameters, and their information matrix."""
        at = self._mean.copy()
        at[_STIFFNESS] = np.log(ratio)
        nudges = _NUDGE * np.eye(len(at) + 1, len(at), -1)
        cost = np.inf
        for _ in range(_ROUNDS):
            error, variance, _ = self._errors(at + nudges)
            by_error = (error[1:] - error[0]) / _NUDGE / np.sqrt(variance[0])
            by_spread = np.log(variance[1:] / variance[0]) / _NUDGE
            whitened = error[0] / np.sqrt(variance[0])
            slope = 2 * (by_error @ whitened.conj()).real + by_spread @ (1 - np.abs(whitened) ** 2)
            information = 2 * (by_error @ by_error.conj().T).real + by_spread @ by_spread.T
            information += np.diag(self._sd**-2.0)
            step = np.linalg.solve(information, slope + (at - self._mean) / self._sd**2)
            tried = at - _STRIDES * step / max(1.0, float(np.abs(step / self._sd).max()))
            costs = self._costs(tried)
            gained = cost - costs.min()
            if gained > 0:
                at, cost = tried[costs.argmin()], float(costs.min())
            if gained < 3e-3:
                break
        return cost, at, information

    def noise_share(self, at: FloatArray) -> float:
        noise = self._errors(at[None])[2][0]
        near = np.abs(np.log(self._omega) - at[_STIFFNESS] / 2) < 0.25
        return float(noise[near].sum() / self._power[near].sum()) if near.any() else 1.0

    def _costs(self, at: FloatArray) -> FloatArray:
        error, variance, _ = self._errors(at)
        prior = (((at - self._mean) / self._sd) ** 2).sum(axis=1) / 2
        costs: FloatArray = (np.abs(error) ** 2 / variance + np.log(variance)).sum(axis=1) + prior
        return costs

    def _errors(self, at: FloatArray) -> tuple[ComplexArray, FloatArray, FloatArray]:
        """For each row of parameters: the unexplained motion, its variance, and the sensor's part."""
        omega, lever = self._omega, at[:, _LEVER, None]
        ratio, share, level, _, white, wander = np.exp(at[:, :_LEVER].T[..., None])
        damping = share * np.sqrt(ratio)
        factors = np.hstack([np.ones_like(ratio), ratio, damping, lever, lever * ratio, at[:, _LEVER + 1 :]])
        impedance = ratio - omega**2 + 2j * damping * omega
        noise = white + wander / omega**2
        variance = level * omega ** -at[:, _SLOPE, None] / np.abs(impedance) ** 2 + noise
        return factors @ self._terms / impedance, variance, noise
