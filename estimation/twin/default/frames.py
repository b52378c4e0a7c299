"""Half-second means of the sensors: all that waves can say, in a fifth of the numbers."""

import math
from dataclasses import dataclass

import numpy as np

from estimation.series import BoolArray, ComplexArray, FloatArray, IndexArray, Series
from estimation.twin.default.sensors import SENSED, SENSORS
from estimation.twin.method import STEP_S

FRAME_STEPS = 5
FRAME_S = FRAME_STEPS * STEP_S
KEPT_FRAMES = 2400
SLOPE_FRAMES = 2

_OFFSETS_S = STEP_S * (np.arange(FRAME_STEPS) - (FRAME_STEPS - 1) / 2)
_HABIT_FRAMES = 240
_LIVE_FRAMES = 32
_LEAST_COVER = 0.4
_NOISE_ORDER = 6
_LEAST_NOISE_SHARE = 0.003


@dataclass(frozen=True)
class Habits:
    """How each live channel has been sampled of late. `live` indexes `SENSED`.

    `stride` is the usual number of frames from one value to the next, and `count` that of samples in one.
    `offset_s` is their mean time from the frame's middle, and `noise` the variance of their mean.
    """

    live: IndexArray
    stride: FloatArray
    count: FloatArray
    offset_s: FloatArray
    noise: FloatArray

    def gain(self, omega_radps: FloatArray) -> ComplexArray:
        """From the motion to a frame's value, as (frequencies, live)."""
        omega = omega_radps[:, None]
        spread_s2 = np.where(self.count > 1, FRAME_S**2 / 12 * (1 - self.count**-2), 0.0)
        return np.asarray(np.exp(1j * omega * self.offset_s - omega**2 * spread_s2 / 2))


class Frames:
    """Frames are numbered from the first. `value` is NaN where there was no sample, or it was refused."""

    def __init__(self) -> None:
        self.end = 0
        self._first = -KEPT_FRAMES
        self._table = np.full((3, 2 * KEPT_FRAMES, len(SENSED)), np.nan)
        """Value, count and offset."""
        self._spare = np.empty((0, len(SENSED)))

    def add(self, sensed: Series) -> None:
        rows = np.concatenate([self._spare, np.array([sensed[name] for name in SENSED]).T])
        count = len(rows) // FRAME_STEPS
        self._spare = rows[count * FRAME_STEPS :]
        samples = rows[: count * FRAME_STEPS].reshape(count, FRAME_STEPS, len(SENSED))
        known = np.isfinite(samples)
        counts = known.sum(axis=1)
        divisor = np.where(counts, counts, np.nan)
        if self.end + count - self._first > self._table.shape[1]:
            kept = self._table[:, self._rows(self.end - KEPT_FRAMES, self.end)]
            self._table = np.concatenate([kept, np.empty((3, KEPT_FRAMES + count, len(SENSED)))], axis=1)
            self._first = self.end - KEPT_FRAMES
        means = np.where(known, samples, 0.0).sum(axis=1) / divisor
        self._table[:, self._rows(self.end, self.end + count)] = means, counts, _OFFSETS_S @ known / divisor
        self.end += count

    def refuse(self, first: int, end: int, channel: int) -> None:
        self._table[0, self._rows(first, end), channel] = np.nan

    def live(self, end: int) -> BoolArray:
        """The channels that have lately come about once a second, or more often."""
        return np.asarray(
            (self._table[1, self._rows(end - _LIVE_FRAMES, end)] > 0).mean(axis=0) >= _LEAST_COVER
        )

    def habits(self, end: int) -> Habits:
        live = np.flatnonzero(self.live(end))
        record, counted, _ = self._table[:, self._rows(end - KEPT_FRAMES // 2, end)]
        _, count, offset_s = self._table[:, self._rows(end - _HABIT_FRAMES, end)]
        facts = []
        for channel in live:
            at = np.flatnonzero(count[:, channel] > 0)
            stride = _middle(np.diff(at).astype(float))
            usual_s = _middle(offset_s[at, channel])
            noise = _noise(record[counted[:, channel] > 0, channel], SENSORS[channel].least_noise)
            facts.append((stride, count[at, channel].mean(), usual_s, noise))
        return Habits(live, *np.reshape(facts, (-1, 4)).T)

    def values(self, first: int, end: int, habits: Habits) -> FloatArray:
        """As (frames, live), each moved along its slope to the usual offset. Thin frames are left out."""
        value, count, offset_s = self._table[:, self._rows(first - SLOPE_FRAMES, end)][..., habits.live]
        value = np.where(count >= habits.count / 2, value, np.nan)
        now, shift_s = value[SLOPE_FRAMES:], habits.offset_s - offset_s[SLOPE_FRAMES:]
        if not (np.abs(shift_s) > 1e-9).any():
            return now
        slope = np.zeros(now.shape)
        for back in range(SLOPE_FRAMES, 0, -1):
            then = slice(SLOPE_FRAMES - back, -back)
            found = (now - value[then]) / (back * FRAME_S + offset_s[SLOPE_FRAMES:] - offset_s[then])
            slope = np.where(np.isfinite(found), found, slope)
        return np.asarray(now + slope * shift_s)

    def _rows(self, first: int, end: int) -> slice:
        return slice(first - self._first, end - self._first)


def _noise(values: FloatArray, least: float) -> float:
    """From differences of so high an order that little of the waves is left in them, without the wildest.

    A long record makes it steady, unless the last minutes are plainly noisier.
    """
    rough = np.abs(np.diff(values, _NOISE_ORDER)) / math.comb(2 * _NOISE_ORDER, _NOISE_ORDER) ** 0.5
    if len(rough := rough[np.isfinite(rough)]) < _NOISE_ORDER:
        return max(float(np.var(np.nan_to_num(values))), least**2)
    steady, recent = (
        np.mean(part[part <= 6 * _middle(part)] ** 2) for part in (rough, rough[-_HABIT_FRAMES // 2 :])
    )
    steps = np.abs(np.diff(values))
    swing = 4 * _middle(steps[np.isfinite(steps)][-_HABIT_FRAMES:])
    return max(float(steady), float(recent) / 2, least**2, (_LEAST_NOISE_SHARE * swing) ** 2)


def _middle(values: FloatArray) -> float:
    """The lower median, which is one of the values."""
    return float(np.sort(values)[(len(values) - 1) // 2])
