"""The sensors' cross-spectra over the last minutes, and how the taper blurs a true spectrum into them."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from estimation.series import BoolArray, ComplexArray, FloatArray
from estimation.twin.default.frames import FRAME_S, Habits
from estimation.twin.default.responses import OMEGA_RADPS

SEGMENT_FRAMES = 128
_HOP_FRAMES = 32
_MEMORY_S = 400.0
_LONGEST_GAP_FRAMES = 4
_LEAST_COVER = 0.85

_TIME_S = FRAME_S * (np.arange(SEGMENT_FRAMES) - (SEGMENT_FRAMES - 1) / 2)
BINS_RADPS: FloatArray = math.tau / (SEGMENT_FRAMES * FRAME_S) * np.arange(1.0, 31.0)


def _transform() -> ComplexArray:
    """Takes out the mean and the trend, tapers by Hann's window, and gives each of `BINS_RADPS`."""
    line = np.vander(_TIME_S, 2)
    taper = np.cos(math.pi * _TIME_S / (SEGMENT_FRAMES * FRAME_S)) ** 2
    level = np.eye(SEGMENT_FRAMES) - line @ np.linalg.solve(line.T * taper @ line, line.T * taper)
    return np.asarray(taper * np.exp(-1j * np.outer(BINS_RADPS, _TIME_S)) / taper.sum() @ level)


_TRANSFORM = _transform()
BLUR: FloatArray = sum(
    np.abs(_TRANSFORM @ np.exp(sign * np.outer(_TIME_S, OMEGA_RADPS))) ** 2 / 2 for sign in (1j, -1j)
) + np.zeros(1)
"""The expected periodogram at `BINS_RADPS`, per unit of variance at each of `OMEGA_RADPS`."""


@dataclass(frozen=True)
class Periodogram:
    """`power` is (bins, used, used), with `used` among the live channels. It is worth `span_s` of record."""

    used: BoolArray
    power: ComplexArray
    span_s: float

    @property
    def segments(self) -> float:
        """How many independent ones it is worth."""
        return self.span_s / (SEGMENT_FRAMES * FRAME_S)


def periodogram(values: FloatArray, habits: Habits) -> Periodogram | None:
    """Of the channels that together have the most unbroken record. None if there is no whole segment."""
    filled, frame = values.copy(), np.arange(len(values))
    for column in filled.T:
        if len(at := np.flatnonzero(np.isfinite(column))) not in (0, len(column)):
            edges = np.concatenate([[-1], at, [len(column)]])
            gap = np.diff(edges)[at.searchsorted(frame)] - 1
            bridged = np.isfinite(column) | (gap <= _LONGEST_GAP_FRAMES)
            column[:] = np.where(bridged, np.interp(frame, at, column[at]), np.nan)
    segments, raw = (
        sliding_window_view(table, SEGMENT_FRAMES, axis=0)[::-_HOP_FRAMES] for table in (filled, values)
    )
    whole = np.isfinite(segments).all(axis=2) & (np.isfinite(raw).mean(axis=2) * habits.stride > _LEAST_COVER)
    weight = np.exp(-np.arange(len(whole)) * _HOP_FRAMES * FRAME_S / _MEMORY_S)
    sets = np.unique(whole, axis=0)
    covered = (whole >= sets[:, None]).all(axis=2)
    best = np.argmax(np.sqrt(covered @ weight) * sets.sum(axis=1))
    used, weight = sets[best], weight[covered[best]]
    if not used.any():
        return None
    # Drawing straight lines between slow samples takes the tops off the waves.
    cycles = BINS_RADPS[:, None] * FRAME_S / math.tau
    kept = (np.sinc(cycles * habits.stride[used]) / np.sinc(cycles)) ** 2
    amplitude = (segments[covered[best]][:, used] @ _TRANSFORM.T).T / kept[..., None]
    power = amplitude * (weight / weight.sum()) @ amplitude.conj().mT
    hops = weight.sum() ** 2 / (weight**2).sum()
    return Periodogram(used, power, FRAME_S * (SEGMENT_FRAMES + (hops - 1) * _HOP_FRAMES))
