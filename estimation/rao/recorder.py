"""Cuts the motion into periods on the clock's own 20-minute marks, and takes their Welch spectra."""

import math
from array import array
from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from estimation.rao.period import BINS, CALM_M2, PERIOD_S, SEGMENT_S, variance_m2
from estimation.series import BoolArray, FloatArray

WELCH_BLUR_HZ = 1 / (math.sqrt(3) * SEGMENT_S)
"""The standard deviation of a Hann window's power response."""

_STEP_S = 0.5
_GRID_S = np.arange(0, PERIOD_S, _STEP_S)
_WINDOW = np.hanning(round(SEGMENT_S / _STEP_S) + 1)[:-1]
_HOP = 118  # Seventeen segments then fill the period exactly.
_AVERAGE_S = 0.25
_BRIDGED_S = 3.1
_TAPER_S = 12.0
_LEAST_S = 480.0
_NOISE_BINS = slice(round(0.36 * SEGMENT_S), round(0.46 * SEGMENT_S))
"""Too fast for a hull, and below the Nyquist frequency of the slowest feed."""
_CLOCK_SET_BACK_S = 6 * 3600.0


@dataclass(frozen=True)
class Recording:
    """Densities at `BIN_HZ`, from `seen_s` of samples."""

    end_s: float
    seen_s: float
    heave_m2_per_hz: FloatArray
    noise_m2_per_hz: float
    elevation_m2_per_hz: FloatArray | None


class Recorder:
    """Takes no sample up to `after_s`, nor any twice."""

    def __init__(self, after_s: float = -math.inf) -> None:
        self._newest_s = after_s
        self._end_s = -math.inf
        self._samples = array("d")

    def add(self, time_s: float, heave_m: float, elevation_m: float) -> Recording | None:
        """The period that this sample closes, if any."""
        is_set_back = time_s < self._newest_s - _CLOCK_SET_BACK_S
        if time_s <= self._newest_s and not is_set_back:
            return None
        closed = None
        if time_s >= self._end_s or is_set_back:
            closed = self.close()
            self._end_s = (time_s // PERIOD_S + 1) * PERIOD_S
        self._newest_s = time_s
        self._samples.extend((time_s, heave_m, elevation_m))
        return closed

    def close(self) -> Recording | None:
        """End the present period. Nothing comes of one with too few samples."""
        time_s, heave_m, elevation_m = np.array(self._samples).reshape(-1, 3).T
        self._samples = array("d")
        self._newest_s = max(self._newest_s, math.nextafter(self._end_s, -math.inf))
        time_s = time_s - (self._end_s - PERIOD_S)
        heave_m, has_heave = _resampled(time_s, heave_m)
        elevation_m, has_elevation = _resampled(time_s, elevation_m)
        for seen, with_elevation in ((has_heave & has_elevation, True), (has_heave, False)):
            windows = _windows(seen)
            seen_s = float(seen.sum() * _STEP_S)
            if seen_s < _LEAST_S or not windows.any():
                continue
            elevation = _welch(elevation_m, windows)[BINS] if with_elevation else None
            # A stuck wave sensor must not keep a radar or the forecast from being used.
            if elevation is None or variance_m2(elevation) > CALM_M2:
                heave = _welch(heave_m, windows)
                noise = float(np.median(heave[_NOISE_BINS]))
                return Recording(self._end_s, seen_s, heave[BINS], noise, elevation)
        return None


def _resampled(time_s: FloatArray, values: FloatArray) -> tuple[FloatArray, BoolArray]:
    """On the even grid, and where that is backed by samples."""
    known = np.isfinite(values)
    _, cell, count = np.unique(time_s[known] // _AVERAGE_S, return_inverse=True, return_counts=True)
    if len(count) < _LEAST_S / _BRIDGED_S:
        return np.zeros(len(_GRID_S)), np.zeros(len(_GRID_S), dtype=bool)
    from scipy.interpolate import CubicSpline  # Slow to import, and first needed after 20 minutes.

    time_s, values = (np.bincount(cell, column[known]) / count for column in (time_s, values))
    # Two stamps that jitter has thrown together would make the spline swing.
    apart = np.diff(time_s, prepend=-np.inf) > _AVERAGE_S / 2
    time_s, values = time_s[apart], values[apart]
    gap_s = np.diff(time_s, prepend=-np.inf, append=np.inf)[np.searchsorted(time_s, _GRID_S, side="right")]
    seen = gap_s <= _BRIDGED_S
    return np.where(seen, CubicSpline(time_s, values)(_GRID_S), 0.0), seen


def _windows(seen: BoolArray) -> FloatArray:
    """A row per segment: a Hann window that fades out around gaps, or zeros if little of it is left."""
    gaps_s = np.concatenate([[-np.inf], _GRID_S[~seen], [np.inf]])
    following = np.searchsorted(gaps_s, _GRID_S)
    distance_s = np.minimum(gaps_s[following] - _GRID_S, _GRID_S - gaps_s[following - 1])
    fade = np.sin(np.pi / 2 * np.minimum(distance_s / _TAPER_S, 1)) ** 2
    windows = _segments(fade) * _WINDOW
    return np.asarray(windows * ((windows**2).sum(axis=1, keepdims=True) > 0.7 * (_WINDOW**2).sum()))


def _segments(values: FloatArray) -> FloatArray:
    return sliding_window_view(values, len(_WINDOW))[::_HOP]


def _welch(values: FloatArray, windows: FloatArray) -> FloatArray:
    """S = 2 Δt Σ |FFT(w (x − x̄))|² / Σ w², over all segments."""
    used = windows.any(axis=1)
    segments, windows = _segments(values)[used], windows[used]
    level = np.average(segments, axis=1, weights=windows, keepdims=True)
    power = np.abs(np.fft.rfft(windows * (segments - level))) ** 2
    return np.asarray(2 * _STEP_S * power.sum(axis=0) / (windows**2).sum())
