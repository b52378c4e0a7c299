"""Least-squares fit of a sum of resonators to a symmetric matrix function of frequency:

    C(ω) ≈ C∞ + Σ v·vᵀ / (ω₀² − ω² + 2iζω₀ω),   with real shapes v.

Resonators are added a few at a time where they take up most of what is left (matching pursuit), and all
are then moved together by Levenberg-Marquardt steps.
"""

from dataclasses import dataclass

import numpy as np
from scipy.linalg import cho_factor, cho_solve

from estimation.series import ComplexArray, FloatArray

WAVES_END_RADPS = 2.2
"""Seas have next to no energy above this, so the fit matters less there."""

_RATIOS = (0.015, 0.8)
_TRIAL_RATIOS = (0.04, 0.08, 0.25)
_TRIAL_FREQUENCIES = 36
_MARGIN_RADPS = 0.08
"""A resonance at the very start of the data could do anything just below it."""
_BEYOND_DATA = 1.5
_BROADENING = 0.4
"""The least ζ per e-fold of frequency above the waves, where a sharp resonance would pass for mass."""
_ROUNDS = 8
_STEPS_PER_ROUND = 2
_LAST_STEPS = 3
_CAUTION = 0.02
"""Marquardt's λ at the start of each round."""
_ALIKE = 0.15
"""Two new resonators that correlate more than this would take up the same residual twice."""
_CLOSE_ENOUGH = 1e-3
"""The residual's weighted root mean square, summed over the entries of the matrix."""


@dataclass(frozen=True, eq=False)
class Resonators:
    tuning: FloatArray
    """(2, n): the logarithms of ω₀ and of ζ."""
    shapes: FloatArray
    """(n, modes)."""

    @property
    def poles(self) -> ComplexArray:
        natural_radps, ratio = np.exp(self.tuning)
        return np.asarray(natural_radps * (-ratio + 1j * np.sqrt(1 - ratio**2)))

    @property
    def products(self) -> FloatArray:
        """v·vᵀ, as (n, modes, modes)."""
        return self.shapes[:, :, None] * self.shapes[:, None, :]


def responses(tuning: FloatArray, omega_radps: FloatArray) -> ComplexArray:
    """(frequencies, n)."""
    natural_radps, ratio = np.exp(tuning)
    omega = omega_radps[:, None]
    return np.asarray(1 / (natural_radps**2 - omega**2 + 2j * ratio * natural_radps * omega))


class ResonatorFit:
    """`weights` is (2, frequencies), for the real and the imaginary part. The target should be of order 1."""

    def __init__(self, omega_radps: FloatArray, target: ComplexArray, weights: FloatArray) -> None:
        self._omega_radps, self._modes = omega_radps, target.shape[-1]
        self._weights = weights.reshape(-1, 1) / np.linalg.norm(weights[0])
        self._constant = np.append(weights[0], 0 * weights[1]) / np.linalg.norm(weights[0])
        self._target = self._rows(target.reshape(len(target), -1))
        highest_radps = _BEYOND_DATA * omega_radps[-1]
        lowest_radps = min(omega_radps[weights[0] > 0][0] + _MARGIN_RADPS, highest_radps / 2)
        self._log_range = (float(np.log(lowest_radps)), float(np.log(highest_radps)))
        self._spacing = np.gradient(np.log(omega_radps))

    def solve(self, most: int) -> Resonators:
        grid = np.meshgrid(np.linspace(*self._log_range, _TRIAL_FREQUENCIES), np.log(_TRIAL_RATIOS))
        trials = np.reshape(grid, (2, -1))
        trials = np.clip(trials, *self._bounds(trials))
        trial_rows = self._rows(responses(trials, self._omega_radps))
        fit = Resonators(np.empty((2, 0)), np.empty((0, self._modes)))
        for _ in range(_ROUNDS):
            residual = self._residual(fit)
            if np.linalg.norm(residual) < _CLOSE_ENOUGH:
                break
            room = min(most - len(fit.shapes), most // _ROUNDS + 2)
            fit = self._refined(self._grown(fit, residual, trials, trial_rows, room), _STEPS_PER_ROUND)
        return self._refined(fit, _LAST_STEPS)

    def _rows(self, values: ComplexArray) -> FloatArray:
        """Weighted real and imaginary parts, less whatever the constant C∞ can take up."""
        rows = np.vstack([values.real, values.imag]) * self._weights
        return np.asarray(rows - np.outer(self._constant, self._constant @ rows))

    def _residual(self, fit: Resonators) -> FloatArray:
        rows = self._rows(responses(fit.tuning, self._omega_radps))
        return self._target - rows @ fit.products.reshape(-1, self._modes**2)

    def _bounds(self, tuning: FloatArray) -> tuple[FloatArray, FloatArray]:
        """No resonance may be so narrow that it hides between two frequencies."""
        spacing = np.interp(tuning[0], np.log(self._omega_radps), self._spacing)
        beyond = tuning[0] - np.log(min(self._omega_radps[-1], WAVES_END_RADPS))
        narrowest = np.log(np.clip(np.maximum(0.7 * spacing, _BROADENING * beyond), *_RATIOS))
        lower = np.array([np.full_like(narrowest, self._log_range[0]), narrowest])
        return lower, np.array([[self._log_range[1]], [np.log(_RATIOS[1])]])

    def _grown(
        self, fit: Resonators, residual: FloatArray, trials: FloatArray, trial_rows: FloatArray, room: int
    ) -> Resonators:
        norms = np.linalg.norm(trial_rows, axis=0)
        units = trial_rows / norms
        gains, directions = np.linalg.eigh((units.T @ residual).reshape(-1, self._modes, self._modes))
        least = max(0.1 * gains.max(), _CLOSE_ENOUGH / 20)
        tuning, shapes = fit.tuning, fit.shapes
        for _ in range(room):
            trial, which = np.unravel_index(gains.argmax(), gains.shape)
            if gains[trial, which] < least:
                break
            direction = directions[trial, :, which]
            tuning = np.column_stack([tuning, trials[:, trial]])
            shapes = np.vstack([shapes, direction * np.sqrt(gains[trial, which] / norms[trial])])
            gains[np.abs(units[:, trial] @ units)[:, None] * (direction @ directions) ** 2 > _ALIKE] = 0
        return Resonators(tuning, shapes)

    def _refined(self, fit: Resonators, steps: int) -> Resonators:
        count, caution = len(fit.shapes), _CAUTION
        residual = self._residual(fit)
        for _ in range(steps if count else 0):
            normal, gradient = self._normal_equations(fit, residual)
            lower, upper = self._bounds(fit.tuning)
            pull = gradient[: 2 * count].reshape(2, -1)
            held = np.flatnonzero(np.where(pull < 0, fit.tuning <= lower, fit.tuning >= upper))
            diagonal = normal.diagonal() * (1 + caution) + 1e-12
            diagonal[held] *= 1e9
            np.fill_diagonal(normal, diagonal)
            factor = cho_factor(normal.T, lower=True, overwrite_a=True, check_finite=False)
            step = cho_solve(factor, gradient, check_finite=False)
            # Shortening a step is far cheaper than factorising again.
            for share in (1.0, 0.5, 0.2, 0.05):
                moved = self._moved(fit, share * step)
                left = self._residual(moved)
                if np.linalg.norm(left) < np.linalg.norm(residual):
                    fit, residual = moved, left
                    break
            caution = caution / 3 if share == 1 else caution / share
        return fit

    def _moved(self, fit: Resonators, step: FloatArray) -> Resonators:
        changes = step.reshape(-1, len(fit.shapes))
        tuning = fit.tuning + changes[:2].clip(-0.7, 0.7)
        return Resonators(np.clip(tuning, *self._bounds(tuning)), fit.shapes + changes[2:].T)

    def _normal_equations(self, fit: Resonators, residual: FloatArray) -> tuple[FloatArray, FloatArray]:
        """JᵀJ and Jᵀr, for the tuning and then the shapes, mode by mode.

        Each column of J is a function of frequency times a matrix, so J itself need never be formed.
        """
        shapes, (count, modes) = fit.shapes, fit.shapes.shape
        natural_radps, ratio = np.exp(fit.tuning)
        response = responses(fit.tuning, self._omega_radps)
        by_ratio = -2j * ratio * natural_radps * self._omega_radps[:, None] * response**2
        rows = self._rows(response)
        slopes = self._rows(np.hstack([by_ratio - 2 * (natural_radps * response) ** 2, by_ratio]))
        twice = np.vstack([shapes, shapes])
        overlap, gram = twice @ twice.T, 2 * rows.T @ rows

        normal = np.empty(((2 + modes) * count,) * 2)
        tuned = 2 * count
        normal[:tuned, :tuned] = slopes.T @ slopes * overlap**2
        mixed = (twice.T[:, None, :] * (2 * rows.T @ slopes * overlap[:count])).reshape(-1, tuned)
        normal[tuned:, :tuned], normal[:tuned, tuned:] = mixed, mixed.T
        shaped = (gram * shapes.T[:, None, :])[:, :, None, :] * shapes[None, :, :, None]
        shaped[range(modes), :, range(modes), :] += gram * overlap[:count, :count]
        normal[tuned:, tuned:] = shaped.reshape(modes * count, -1)

        for_tuning = np.einsum("kab,ka,kb->k", (slopes.T @ residual).reshape(-1, modes, modes), twice, twice)
        for_shapes = 2 * np.einsum("kab,kb->ak", (rows.T @ residual).reshape(-1, modes, modes), shapes)
        return normal, np.append(for_tuning, for_shapes)
