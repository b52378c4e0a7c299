"""Datawell .spt: twelve lines of one value, then frequency, relative density, direction and more."""

import math
import re
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from estimation.waves.spectrum import MeasuredWaves, Spectrum
from storage.wave_files.datawell_name import DURATION_S, named_time_s
from storage.wave_files.fields import COPY_AGAIN, Malformed, mean_from_rad, numbers
from storage.wave_files.plausibility import is_plausible

_HEADER_LINES, _ROWS, _COLUMNS = 12, 64, 6
_HEIGHT_CM, _PEAK_DENSITY = 1, 3
_VALUE = re.compile(r"[\d.eE+-]+")
_HEIGHT_TOLERANCE = 0.1
"""There is no checksum, so the header's height serves as one."""


def recognises(head: Sequence[str]) -> bool:
    return len(head) > _HEADER_LINES and all(_VALUE.fullmatch(line.strip()) for line in head[:_HEADER_LINES])


def parse(lines: Iterable[str], name: str) -> Iterator[MeasuredWaves]:
    """The name's time is when the spectrum was received, and is taken as the end of its half hour."""
    values = [numbers(line.split(","), number) for number, line in enumerate(lines, 1) if line.strip()]
    if [len(row) for row in values] != [1] * _HEADER_LINES + [_COLUMNS] * _ROWS:
        raise Malformed(f"a Datawell spectrum has {_ROWS} rows of {_COLUMNS} values. {COPY_AGAIN}")
    header, rows = np.concatenate(values[:_HEADER_LINES]), np.array(values[_HEADER_LINES:])
    spectrum = Spectrum(rows[:, 0], rows[:, 1] * header[_PEAK_DENSITY])
    if is_plausible(spectrum) and math.isclose(
        spectrum.significant_height_m, header[_HEIGHT_CM] / 100, rel_tol=_HEIGHT_TOLERANCE
    ):
        from_rad = mean_from_rad(spectrum, rows[:, 2])
        yield MeasuredWaves("Datawell spectrum", named_time_s(name), DURATION_S, spectrum, from_rad)
