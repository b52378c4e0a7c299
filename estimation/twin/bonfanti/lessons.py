"""What both methods learn from their training runs: the spectra of the waves and of their loads."""

import math
from collections.abc import Sequence

import numpy as np
from scipy.signal import periodogram

from estimation.series import FloatArray, Series
from estimation.twin.method import ESTIMATES, STEP_S, Model, TrainingError
from estimation.waves.spectrum import Spectrum

FREQUENCY_HZ: FloatArray = np.linspace(0.03, 0.5, 189)
LEAST_S = 600.0
_SEGMENT = 1024
_LONGEST_GAP_STEPS = 10
_LEAST_HS_M = 0.1


def truths(run: Series) -> FloatArray:
    """`ESTIMATES` by row, about their means: a wave sensor has an offset, and waves have none."""
    values = np.ma.masked_invalid(np.column_stack([run[name] for name in ESTIMATES]))
    return np.asarray((values - values.mean(axis=0)).filled(np.nan))


def spectra(runs: Sequence[Series]) -> FloatArray:
    """Of `ESTIMATES`, per hertz. A small sea counts as much as a large one, and the height is their mean."""
    by_run = [segments for run in runs if (segments := _segments(truths(run)))]
    if (seconds := sum(len(each) + 1 for each in by_run) * _SEGMENT / 2 * STEP_S) < LEAST_S - 100:
        raise TrainingError(
            f"The runs hold only {seconds / 60:.0f} minutes of unbroken waves and wave loads. "
            f"Give at least {LEAST_S / 60:.0f}, with the wave elevation measured."
        )
    means = np.array([_density(np.array(segments)) for segments in by_run])
    variances = np.asarray(np.trapezoid(means[:, 0], FREQUENCY_HZ))
    rough = 4 * np.sqrt(variances) > _LEAST_HS_M
    if not rough.any() or not means[rough].any(axis=(0, 2)).all():
        raise TrainingError("The runs have no waves, or no wave loads, to learn from. Give a rougher sea.")
    return np.asarray(np.mean(means[rough] / variances[rough, None, None], axis=0) * variances[rough].mean())


def usual_sea(model: Model) -> Spectrum:
    return Spectrum(FREQUENCY_HZ, model["spectra"][0])


def quantile_radps(density: FloatArray, share: float) -> float:
    """The frequency below which this share of the variance lies."""
    return math.tau * float(np.interp(share, density.cumsum() / density.sum(), FREQUENCY_HZ))


def _segments(values: FloatArray) -> list[FloatArray]:
    """Half overlapping, with short gaps bridged."""
    found = []
    for start in range(0, len(values) - _SEGMENT + 1, _SEGMENT // 2):
        segment = values[start : start + _SEGMENT]
        known = np.flatnonzero(np.isfinite(segment).all(axis=1))
        if np.diff(known, prepend=0, append=_SEGMENT).max() <= _LONGEST_GAP_STEPS:
            found.append(np.array([np.interp(np.arange(_SEGMENT), known, each) for each in segment[known].T]))
    return found


def _density(segments: FloatArray) -> FloatArray:
    """Less the sensor's noise, which is all that there is above the waves."""
    hz, density = periodogram(segments, 1 / STEP_S, "hann")
    density = density.mean(axis=0)
    noise = np.median(density[:, (hz > 0.6) & (hz < 1.0)], axis=1, keepdims=True)
    return np.array([np.interp(FREQUENCY_HZ, hz, each) for each in (density - noise).clip(0)])
