"""Whether the sea runs along the hull, as a planar model needs, and from which end."""

import math

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy.signal import butter, freqz_sos, sosfilt

from estimation.series import FloatArray
from estimation.twin.bonfanti.lessons import FREQUENCY_HZ
from estimation.twin.bonfanti.response import Response, delayed
from estimation.twin.bonfanti.sensors import COLUMNS, MOTIONS, ROLL, SWAY
from estimation.twin.bonfanti.survey import Heard
from estimation.twin.method import STEP_S

_KEPT = math.exp(-5 / 150)
"""Of the evidence, from one judgement to the next."""
_MOST_ACROSS = 1.0
"""Wave energy across the hull, over that along it. A short-crested sea from dead ahead shows as up to 0.8."""
_ABOVE_NOISE = 2.0
_TAPS, _MODEL_ERROR = 5, 0.3
_EVIDENCE = 0.15
_BY_AXIS = ((6, 3, 0), (7, 4, 1), (5, 2))
"""The motions that show each axis, the clearest first."""
_PAIRS = ((SWAY, 1, 0), (ROLL, 3, 2))
"""A column across the hull, its mode, and the motion that matches it along the hull."""


class Bearing:
    """`end` is 1 if the sea runs along −x."""

    def __init__(self, response: Response) -> None:
        self.end, self.from_side = 0, False
        band_hz = np.array([response.low_radps, 2 * response.middle_radps]) / math.tau
        self._band = butter(3, band_hz, "band", fs=1 / STEP_S, output="sos")
        self._state = np.zeros((len(self._band), 2, len(COLUMNS)))
        self._last, self._level = np.full(len(COLUMNS), np.nan), np.zeros(len(COLUMNS))
        self._noise_share = 2 * STEP_S * (band_hz[1] - band_hz[0])
        gain = freqz_sos(self._band, FREQUENCY_HZ, fs=1 / STEP_S)[1][:, None]
        self._spacing = max(1, round(1 / response.middle_radps / STEP_S))
        delays = -np.arange(_TAPS) * self._spacing
        self._expected = [response.covariance(delayed(gain * response.motions(e), delays)) for e in (0, 1)]
        self._usual = np.ones(len(COLUMNS))
        self._usual[: len(MOTIONS)] = self._expected[0].diagonal()[: len(MOTIONS)]
        for column, mode, _ in _PAIRS:
            self._usual[column] = response.covariance(gain * response.from_side[:, [mode]]).item() + 1e-30
        self._recent = np.zeros(((_TAPS - 1) * self._spacing, len(COLUMNS)))
        self._power, self._noise, self._weight = np.zeros((3, len(COLUMNS)))
        self._evidence = 0.0

    def judge(self, heard: Heard) -> None:
        """From the rows since the last judgement."""
        # Summed changes have no offset, and no step where a channel comes back.
        changes = np.nan_to_num(np.diff(heard.held, axis=0, prepend=self._last[None]))
        levels = self._level + changes.cumsum(axis=0)
        self._last, self._level = heard.held[-1], levels[-1]
        waves, self._state = sosfilt(self._band, levels, axis=0, zi=self._state)
        live = np.asarray(heard.live.all(axis=0))
        self._noise = np.nan_to_num(heard.variance[-1] * heard.interval[-1]) * self._noise_share
        self._weight = _KEPT * self._weight + live
        self._power = _KEPT * self._power + live * (waves**2).mean(axis=0)
        power = self._power / np.maximum(self._weight, 1e-9)
        clear = (power - self._noise).clip(0) / self._usual

        pairs = [(across, along) for across, _, along in _PAIRS if live[across] and live[along]]
        across = sum(clear[i] for i, _ in pairs if power[i] > _ABOVE_NOISE * self._noise[i])
        along = sum(max(clear[i], self._noise[i] / self._usual[i]) for _, i in pairs)
        self.from_side = bool(across > _MOST_ACROSS * along)

        rows = np.vstack([self._recent, waves])
        self._recent = rows[-len(self._recent) :]
        chosen = [i for each in _BY_AXIS for i in [j for j in each if live[j]][:1]]
        if len(chosen) > 1:
            self._weigh_ends(rows, chosen, float(clear[chosen].mean()))

    def _weigh_ends(self, rows: FloatArray, chosen: list[int], height: float) -> None:
        """By the Gaussian likelihood of the motions' phases, whatever the sea's height."""
        windows = sliding_window_view(rows[:, chosen], len(self._recent) + 1, axis=0)[..., :: self._spacing]
        taps = windows.transpose(0, 2, 1).reshape(len(windows), -1)
        if not taps.any():
            return
        index = (np.arange(_TAPS)[:, None] * len(MOTIONS) + chosen).ravel()
        errors = _MODEL_ERROR**2 * self._usual[chosen] + self._noise[chosen] / max(height, 1e-4)
        costs = []
        for expected in self._expected:
            covariance = expected[np.ix_(index, index)] + np.diag(np.tile(errors, _TAPS))
            squares = np.trace(np.linalg.solve(covariance, taps.T @ taps))
            costs.append(math.log(squares) + np.linalg.slogdet(covariance)[1] / len(index))
        self._evidence = _KEPT * self._evidence + costs[0] - costs[1]
        if abs(self._evidence) > _EVIDENCE:
            self.end = int(self._evidence > 0)
