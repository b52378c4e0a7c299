"""What the wave formats share: numbers, times, directions, and seas given by height and period."""

import math
from collections.abc import Sequence
from datetime import UTC, datetime

import numpy as np

from estimation.series import FloatArray
from estimation.waves.spectrum import FREQUENCY_HZ, MeasuredWaves, Spectrum
from estimation.waves.torsethaugen import torsethaugen_m2_per_hz
from storage.wave_files.plausibility import HEIGHT_RANGE_M, is_plausible

USUAL_DURATION_S = 1200.0
"""Assumed where a format does not say how long it measured."""
COPY_AGAIN = "Copy the file again, or correct it"

_PEAK_PERIOD_RANGE_S = (1.5, 30.0)
_LARGEST_NUMBER = 1e9


class Malformed(Exception):
    """The text breaks its format. The message says how, and what to do."""

    def __init__(self, problem: str, line_number: int | None = None) -> None:
        super().__init__(problem)
        self.place = "" if line_number is None else f", line {line_number}"


def numbers(words: Sequence[str], line_number: int) -> FloatArray:
    """NaN for a value too large to be a measurement."""
    try:
        values = np.array([float(word) for word in words])
    except ValueError:
        raise Malformed(f"a value is not a number. {COPY_AGAIN}", line_number) from None
    return np.where(np.abs(values) < _LARGEST_NUMBER, values, math.nan)


def utc_s(text: str, layout: str, line_number: int | None = None) -> float:
    try:
        return datetime.strptime(text, layout).replace(tzinfo=UTC).timestamp()
    except ValueError:
        raise Malformed(f"{text[:40]!r} is not a date and time. {COPY_AGAIN}", line_number) from None


def bearing_rad(direction_deg: float) -> float | None:
    """None for what is not a compass direction, as missing-value codes are not."""
    return math.radians(direction_deg % 360) if -180 <= direction_deg <= 360 else None


def mean_bearing_rad(direction_deg: FloatArray, energy: FloatArray) -> float | None:
    """The direction of the energy-weighted sum of unit vectors. None if they cancel or are unknown."""
    known = (direction_deg >= -180) & (direction_deg <= 360) & (energy > 0)
    total = np.sum(energy[known] * np.exp(1j * np.radians(direction_deg[known])))
    return float(np.angle(total)) % math.tau if abs(total) > 1e-3 * energy[known].sum() else None


def mean_from_rad(spectrum: Spectrum, direction_deg: FloatArray) -> float | None:
    """The mean of a direction for each frequency."""
    if not is_plausible(spectrum):
        return None
    return mean_bearing_rad(direction_deg, spectrum.density_m2_per_hz * np.gradient(spectrum.frequency_hz))


def parametric_waves(
    source: str, end_s: float, duration_s: float, hs_m: float, tp_s: float, from_deg: float
) -> list[MeasuredWaves]:
    """A Torsethaugen sea, or nothing if the height or the period is missing or impossible."""
    shortest_s, longest_s = _PEAK_PERIOD_RANGE_S
    if not (HEIGHT_RANGE_M[0] <= hs_m <= HEIGHT_RANGE_M[1] and shortest_s <= tp_s <= longest_s):
        return []
    spectrum = Spectrum(FREQUENCY_HZ, torsethaugen_m2_per_hz(FREQUENCY_HZ, hs_m, tp_s))
    return [MeasuredWaves(source, end_s, duration_s, spectrum, bearing_rad(from_deg), is_parametric=True)]
