"""From a simulated run or a log to a table that can be identified."""

from dataclasses import dataclass

import numpy as np
from scipy import signal
from scipy.interpolate import CubicSpline

from estimation import channels
from estimation.series import FloatArray, Series
from estimation.twin.method import STEP_S, TrainingError

_LONGEST_BRIDGE_STEPS = 12
"""A 1 Hz sensor's samples are joined up. Anything longer stays a gap."""
_SEGMENT_STEPS = 2048
_PERIODS_S = (2.0, 30.0)
_LEAST_HS_M = 0.1
_REGULAR_SHARE = 0.95


@dataclass(frozen=True)
class Sea:
    hs_m: float
    tp_s: float
    is_regular: bool


def bridged(run: Series, name: str) -> FloatArray:
    """The channel with its short gaps filled."""
    values = run[name]
    known = np.flatnonzero(np.isfinite(values))
    if len(known) < 2:
        raise TrainingError(f"has no {name}")
    if np.ptp(values[known]) == 0:
        raise TrainingError(f"has a {name} that never changes")
    if len(known) == len(values):
        return values
    rows = np.arange(len(values))
    after = np.clip(known.searchsorted(rows), 1, len(known) - 1)
    inside = (
        (known[after] - known[after - 1] <= _LONGEST_BRIDGE_STEPS) & (known[0] <= rows) & (rows <= known[-1])
    )
    return np.where(inside, CubicSpline(known, values[known])(rows), np.nan)


def sea_of(run: Series) -> Sea:
    """Hs = 4 √m₀. Tp is from the mean frequency weighted by S⁴, which is steadier than the peak."""
    elevation_m = bridged(run, channels.WAVE_ELEVATION)
    known = np.isfinite(elevation_m)
    if known.sum() < _SEGMENT_STEPS:
        raise TrainingError(f"has only {known.sum() * STEP_S:.0f} s of {channels.WAVE_ELEVATION}")
    filled_m = np.where(known, elevation_m - elevation_m[known].mean(), 0)
    frequency_hz, density = signal.welch(filled_m, 1 / STEP_S, nperseg=_SEGMENT_STEPS)
    band = (1 / _PERIODS_S[1] <= frequency_hz) & (frequency_hz <= 1 / _PERIODS_S[0])
    hs_m = 4 * np.sqrt(density[band].sum() * frequency_hz[1] / known.mean())
    if hs_m < _LEAST_HS_M:
        raise TrainingError(f"has a sea of only {hs_m:.2f} m, too calm to learn from")
    peak_hz = np.average(frequency_hz[band], weights=density[band] ** 4)
    at_peak = density[np.abs(frequency_hz - peak_hz) < 2 * frequency_hz[1]].sum() / density[band].sum()
    return Sea(float(hs_m), float(1 / peak_hz), bool(at_peak > _REGULAR_SHARE))


def smoothed(values: FloatArray, stride: int) -> FloatArray:
    """Averages out noise over a stride. Every channel gets the same, so no gain between them changes."""
    window = np.hanning(2 * (stride // 2) + 3)[1:-1]
    return np.convolve(
        np.pad(values, len(window) // 2, constant_values=np.nan), window / window.sum(), "valid"
    )
