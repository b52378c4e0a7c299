"""Datawell .raw: half an hour of status, heave, north and west, in centimetres at 1.28 Hz."""

import math
import re
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from estimation.series import FloatArray
from estimation.waves.spectrum import MeasuredWaves, Spectrum
from storage.wave_files.datawell_name import DURATION_S, named_time_s
from storage.wave_files.fields import Malformed

RATE_HZ = 1.28

_ROW = re.compile(r"\s*(\d{1,3})" + r"\s*,\s*(-?\d{1,5})" * 3 + r"\s*", re.ASCII)
_LENGTH_TOLERANCE = 0.02
_SEGMENT = 256
_FEWEST_SEGMENTS = 8
"""Of the 17 in a half hour."""
_LOWEST_HZ = 0.025
_RANGE_M = 20.48


def recognises(head: Sequence[str]) -> bool:
    return all(map(_ROW.fullmatch, head[:3]))


def parse(lines: Iterable[str], name: str) -> Iterator[MeasuredWaves]:
    """The name's time is the start of the half hour. Stretches with a bad sample are left out."""
    end_s = named_time_s(name) + DURATION_S
    motion_m = np.array([_motion_m(line) for line in lines if line.strip()])
    if not math.isclose(len(motion_m), DURATION_S * RATE_HZ, rel_tol=_LENGTH_TOLERANCE):
        raise Malformed(
            f"it has {len(motion_m)} rows, and a Datawell half hour has {DURATION_S * RATE_HZ:.0f}. "
            "Wait until the receiver has finished it, or copy it again"
        )
    starts = np.linspace(0, len(motion_m) - _SEGMENT, round(2 * len(motion_m) / _SEGMENT) - 1).astype(int)
    segments = np.array([motion_m[start : start + _SEGMENT].T for start in starts])
    segments = segments[(np.abs(segments) < _RANGE_M).all(axis=(1, 2))]
    if len(segments) >= _FEWEST_SEGMENTS:
        spectrum, from_rad = _welch(segments)
        yield MeasuredWaves("Datawell heave", end_s, DURATION_S, spectrum, from_rad)


def _motion_m(line: str) -> list[float]:
    row = _ROW.fullmatch(line)
    if not row or int(row[1]):
        return [math.nan] * 3
    return [int(cell) / 100 for cell in row.groups()[1:]]


def _welch(segments_m: FloatArray) -> tuple[Spectrum, float | None]:
    """Welch's mean of Hann-windowed periodograms, and the mean direction from the quadrature spectra.

    Water moves with the wave at its crest, so displacement along the wave lags heave by a quarter turn.
    """
    window = np.hanning(_SEGMENT + 1)[:-1]
    frequency_hz = np.fft.rfftfreq(_SEGMENT, 1 / RATE_HZ).astype(np.float64)
    kept = frequency_hz >= _LOWEST_HZ
    transforms = np.fft.rfft(window * (segments_m - segments_m.mean(axis=2, keepdims=True)))[..., kept]
    heave, north, west = transforms.transpose(1, 0, 2)
    density = 2 * np.mean(np.abs(heave) ** 2, axis=0) / (RATE_HZ * np.sum(window**2))
    to_north, to_west = (float(np.sum(heave * along.conj()).imag) for along in (north, west))
    from_rad = math.atan2(to_west, -to_north) % math.tau if to_north or to_west else None
    return Spectrum(frequency_hz[kept], density), from_rad
