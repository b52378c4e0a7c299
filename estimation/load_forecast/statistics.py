"""What a simulated record says of an hour: its most probable maximum, and its fatigue."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.signal import butter, sosfiltfilt

from estimation.mooring.fatigue.curves import curves_for
from estimation.mooring.fatigue.rainflow import Rainflow
from estimation.mooring.fatigue.tally import miner_sums
from estimation.mooring.layout import Line, Mooring
from estimation.series import FloatArray
from estimation.waves.steps import HOUR_S

_SLOW_UNDER_HZ = 0.03
_STRETCH_S = 150.0


@dataclass(frozen=True)
class Extremes:
    """An hour's maximum follows Gumbel's law, with the mode `most_probable` and this `scale`."""

    mean: FloatArray
    most_probable: FloatArray
    scale: FloatArray


def extremes(records: FloatArray, step_s: float) -> Extremes:
    """Of each row, by the higher of two rules. API's is the steadier, but misses the snatches of a storm."""
    parts, peaks = _by_parts(records, step_s), _by_peaks(records, step_s)
    return Extremes(
        parts.mean, np.maximum(parts.most_probable, peaks.most_probable), np.maximum(parts.scale, peaks.scale)
    )


def _by_peaks(records: FloatArray, step_s: float) -> Extremes:
    """Gumbel's law, fitted by its moments to the maxima of short stretches, and carried on to an hour."""
    length = round(_STRETCH_S / step_s)
    count = records.shape[1] // length
    peaks = records[:, : count * length].reshape(len(records), count, length).max(axis=2)
    scale = peaks.std(axis=1, ddof=1) * math.sqrt(6) / math.pi
    mode = peaks.mean(axis=1) + scale * (math.log(HOUR_S / _STRETCH_S) - np.euler_gamma)
    return Extremes(records.mean(axis=1), mode, scale)


def _by_parts(records: FloatArray, step_s: float) -> Extremes:
    """API RP 2SK: the slow or the quick part at its maximum, and the other at 2σ.

    A part's maximum is σ·√(2 ln N), for N cycles in the hour. A line that stiffens has peaked crests, so the
    quick part's is raised by Winterstein's term for skewness. The slow part has too few cycles to show one.
    """
    mean = records.mean(axis=1)
    swing = records - mean[:, None]
    low_pass = butter(4, _SLOW_UNDER_HZ, fs=1 / step_s, output="sos")
    slow = sosfiltfilt(low_pass, swing, padtype="even", padlen=round(2 / _SLOW_UNDER_HZ / step_s))
    parts = np.array([slow, swing - slow])
    sd = np.maximum(parts.std(axis=2), 1e-12)
    cycles = HOUR_S * np.diff(parts).std(axis=2) / (math.tau * step_s * sd)
    factor = np.sqrt(2 * np.log(np.maximum(cycles, math.e**2)))
    peaks = factor * sd
    peaks[1] += np.maximum((parts[1] ** 3).mean(axis=1), 0.0) / (6 * sd[1] ** 2) * (factor[1] ** 2 - 1)
    excess = (peaks + 2 * sd[::-1]).max(axis=0)
    return Extremes(mean, mean + excess, excess / factor.mean(axis=0) ** 2)


def hourly_fatigue(tension_N: FloatArray, step_s: float, line: Line, mooring: Mooring) -> float:
    """The share of its life that the worst segment uses in an hour. NaN if a segment has no curve."""
    found = curves_for(line.segments, mooring.fatigue_curves)
    if not found.complete or not np.isfinite(tension_N).all():
        return math.nan
    rainflow = Rainflow()
    cycles = rainflow.add(tension_N) + rainflow.end()
    return mooring.fatigue_factor * max(miner_sums(cycles, found.curves)) * HOUR_S / (len(tension_N) * step_s)
