"""Whether the waves come from the side, where a model of surge, heave and pitch does not hold."""

import numpy as np
from scipy import signal

from estimation import channels
from estimation.series import BoolArray, FloatArray
from estimation.twin.method import STEP_S

PLANES = (channels.SURGE, channels.PITCH, channels.SWAY, channels.ROLL)

_MEMORY_S = 120.0
_MOST_ACROSS = 0.6
"""Of the variance along the hull: tan² 38°. A spread sea from ahead gives about a third."""
_CLEAR_OF_NOISE = 3.0


class SideSea:
    """Compares sway with surge and roll with pitch, at wave periods. The pairs measured must agree."""

    def __init__(self, periods_s: FloatArray) -> None:
        band_hz = (0.7 / periods_s.max(), min(2 / periods_s.min(), 0.45))
        self._width_hz = band_hz[1] - band_hz[0]
        self._sections = signal.butter(3, band_hz, "bandpass", fs=1 / STEP_S, output="sos")
        self._band = np.zeros((len(self._sections), 2, len(PLANES)))
        self._fading = np.zeros((1, 2 * len(PLANES)))
        self._first, self._last = np.full(len(PLANES), np.nan), np.full(len(PLANES), np.nan)
        self._power = np.zeros(2 * len(PLANES))

    def update(self, readings: FloatArray, variances: FloatArray, silent_s: FloatArray) -> None:
        """Each has a column for each of `PLANES`, and at least one row."""
        table, columns = np.vstack([self._last, readings]), np.arange(len(PLANES))
        known = np.isfinite(table)
        newest = np.maximum.accumulate(np.where(known, np.arange(len(table))[:, None], 0))
        held = table[newest, columns]
        self._first = np.where(np.isnan(self._first), held[known.argmax(axis=0), columns], self._first)
        self._last = held[-1]
        # Measured from the first reading, a standing offset does not ring the filter.
        waves, self._band = signal.sosfilt(
            self._sections, np.nan_to_num(held[1:] - self._first), axis=0, zi=self._band
        )
        # Noise held for T has the density 2 σ² T, and its age averages (T − one step) / 2.
        noise = 2 * variances * (2 * np.minimum(silent_s, 1.0) + STEP_S) * self._width_hz
        share = STEP_S / _MEMORY_S
        power, self._fading = signal.lfilter(
            [share], [1, share - 1], np.hstack([waves**2, noise]), axis=0, zi=self._fading
        )
        self._power = power[-1]

    def is_seen(self, measured: BoolArray) -> bool:
        """`measured` says which of `PLANES` are arriving."""
        (along, across), (along_noise, across_noise) = self._power.reshape(2, 2, 2)
        clear = across > _CLEAR_OF_NOISE * across_noise
        sideways = clear & (across - across_noise > _MOST_ACROSS * (along - along_noise))
        telling = measured.reshape(2, 2).all(axis=0) & (clear | (along > _CLEAR_OF_NOISE * along_noise))
        return bool(telling.any() and sideways[telling].all())
