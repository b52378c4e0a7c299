"""Our estimator: the design RAO, corrected as far as the pooled spectra bear out.

The model is heave = blurred(RAO² · sea) + noise, with RAO = variant of the design · exp(c), and c a
Gaussian process in ln f that all headings share. For each variant, Gauss-Newton finds the most likely c;
the variants are then averaged by their marginal likelihood (Laplace's approximation).
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from estimation.rao import prior
from estimation.rao.evidence import Pool
from estimation.rao.period import BIN_HZ
from estimation.rao.rao import Rao
from estimation.rao.recorder import WELCH_BLUR_HZ
from estimation.series import FloatArray
from estimation.waves.spectrum import FREQUENCY_HZ

_FROM_KNOTS = np.array([np.interp(FREQUENCY_HZ, prior.KNOT_HZ, row) for row in np.eye(len(prior.KNOT_HZ))]).T
_STEPS = 5
_SHARPENINGS = 6
_FAINT_SHARE = 0.003
"""Of the spectrum's peak. Below it lie a radar's noise, and heave that linear waves did not cause."""
_LEAKAGE_DOUBT = 0.5
_MEASURED_SD = 0.05
_ASSUMED_SD = 0.4
_ASSUMED_FAINT_SHARE = 0.1
_UNSEEN_HEADING_SD = 0.15


@dataclass(frozen=True)
class _Observation:
    """Pools of one kind. `seas` has a row per pool; `error` is the covariance of ln heave."""

    pools: Sequence[Pool]
    heave: FloatArray
    noise: float
    seas: FloatArray
    error: FloatArray


@dataclass(frozen=True)
class _Fit:
    correction: FloatArray
    variance: FloatArray
    log_likelihood: float


class PooledEstimator:
    def __init__(self, design: Rao | None) -> None:
        self._design = design or prior.ANY_HULL
        self._variants = prior.variants(design)
        self._covariance = prior.correction_covariance(design is not None)
        self._window = prior.gaussian_weights(BIN_HZ, FREQUENCY_HZ, WELCH_BLUR_HZ)

    def estimate(self, pools: Sequence[Pool]) -> Rao:
        kinds = ([pool for pool in pools if pool.is_assumed == kind] for kind in (False, True))
        observations = [_observed(kind) for kind in kinds if kind]
        shares = [
            np.array([prior.row_shares(self._design, p.heading_rad) for p in o.pools]) for o in observations
        ]
        fits = [self._fit(variant.rao, observations, shares) for variant in self._variants]
        log_odds = np.array(
            [f.log_likelihood + v.log_chance for f, v in zip(fits, self._variants, strict=True)]
        )
        odds = np.exp(log_odds - log_odds.max())

        rows = np.array([variant.rao.amplitude_m_per_m for variant in self._variants])
        seen_rad = [pool.heading_rad for pool in pools if pool.heading_rad is not None]
        heading_rad = self._design.heading_rad if seen_rad else None
        if heading_rad is None:
            rows = np.sqrt(prior.row_shares(self._design, None) @ rows**2)[:, None]
        rows = rows * np.exp([_FROM_KNOTS @ fit.correction for fit in fits])[:, None]
        within = rows**2 * np.expm1([_FROM_KNOTS @ fit.variance for fit in fits])[:, None]
        mean = np.average(rows, axis=0, weights=odds)
        variance = np.average(within + (rows - mean) ** 2, axis=0, weights=odds)
        if heading_rad is not None:
            nearness = np.cos(heading_rad[:, None] - seen_rad).max(axis=1).clip(0, 1)
            variance += (_UNSEEN_HEADING_SD * mean) ** 2 * (1 - nearness[:, None] ** 2)
        return Rao(FREQUENCY_HZ, mean, heading_rad, uncertainty_m_per_m=np.sqrt(variance))

    def _fit(self, rao: Rao, observations: list[_Observation], shares: list[FloatArray]) -> _Fit:
        gain = rao.amplitude_m_per_m**2
        uncorrected = [(s @ gain * o.seas).sum(axis=0) for o, s in zip(observations, shares, strict=True)]
        response = np.vstack([self._window * density for density in uncorrected])
        noise = np.repeat([o.noise for o in observations], len(BIN_HZ))
        measured = np.log(np.concatenate([o.heave for o in observations]))
        error = np.zeros((len(noise), len(noise)))
        for index, observation in enumerate(observations):
            block = slice(index * len(BIN_HZ), (index + 1) * len(BIN_HZ))
            error[block, block] = observation.error

        correction = np.zeros(len(prior.KNOT_HZ))
        for _ in range(_STEPS):
            parts = response * np.exp(2 * _FROM_KNOTS @ correction)
            expected = parts.sum(axis=1) + noise
            slope = 2 * (parts @ _FROM_KNOTS) / expected[:, None]
            surprise = measured - np.log(expected) + slope @ correction
            cross = slope @ self._covariance
            total = cross @ slope.T + error
            weighted = np.linalg.solve(total, surprise)
            # Where noise hides the response the slope is nearly nil, and a full step would overshoot.
            correction += np.clip(weighted @ cross - correction, -1.5, 1.5)
        variance = np.diag(self._covariance) - (cross * np.linalg.solve(total, cross)).sum(axis=0)
        return _Fit(correction, variance, -0.5 * float(surprise @ weighted + np.linalg.slogdet(total)[1]))


def _observed(pools: Sequence[Pool]) -> _Observation:
    is_assumed = pools[0].is_assumed
    waves = np.sum([pool.waves for pool in pools], axis=0)
    tiny = 1e-9 * waves.max()
    waves += tiny
    seas = np.array([sharpened(pool.waves, pool.blur_hz) for pool in pools])
    sampling = np.sum([pool.scatter for pool in pools], axis=0) / waves**2
    # The more of a bin leaked in from its neighbours, the less is known of what is truly there.
    seen = prior.gaussian_weights(BIN_HZ, FREQUENCY_HZ, WELCH_BLUR_HZ) @ seas.sum(axis=0)
    leakage = (_LEAKAGE_DOUBT * np.log(seen / waves)) ** 2
    faint = ((_ASSUMED_FAINT_SHARE if is_assumed else _FAINT_SHARE) * waves.max() / waves) ** 2
    # Short waves are always faint beside the peak, but no slow drift hides among them.
    faint[np.argmax(waves) :] *= 0.01
    # Errors of the sensor, or of the assumed shape, are the same in every period and never average out.
    lasting_sd = _ASSUMED_SD if is_assumed else _MEASURED_SD
    lasting = lasting_sd**2 * (prior.matern(BIN_HZ, 0.3) + np.eye(len(BIN_HZ)) * (4 if is_assumed else 1))
    return _Observation(
        pools,
        np.sum([pool.heave for pool in pools], axis=0) + tiny,
        sum(pool.noise for pool in pools) + tiny,
        seas,
        np.diag(sampling + leakage + np.minimum(faint, 1e4)) + lasting,
    )


def sharpened(waves: FloatArray, blur_hz: float) -> FloatArray:
    """The sea at `FREQUENCY_HZ` with the sensor's window partly undone (Richardson-Lucy)."""
    waves = waves + 1e-9 * waves.max()
    window = prior.gaussian_weights(BIN_HZ, FREQUENCY_HZ, math.hypot(blur_hz, WELCH_BLUR_HZ / 2))
    back = window.T / window.T.sum(axis=1, keepdims=True)
    sea = np.exp(np.interp(FREQUENCY_HZ, BIN_HZ, np.log(waves)))
    for _ in range(_SHARPENINGS):
        sea = sea * (back @ (waves / (window @ sea)))
    return np.asarray(sea)
