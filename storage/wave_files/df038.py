"""Miros DF-038: a spectrum, then the same for each direction, a status word and the unit's heading."""

import math
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from estimation.series import FloatArray
from estimation.waves.spectrum import MeasuredWaves, Spectrum
from storage.wave_files import miros_sections
from storage.wave_files.fields import bearing_rad, mean_bearing_rad, numbers

_GRID_KEYS = ("Number_Of_Frequencies", "Number_Of_Directions", "Start_Frequency", "Frequency_Resolution")
_BAD_STATUS = frozenset("789")


def recognises(head: Sequence[str]) -> bool:
    return miros_sections.is_format(head, "DF-038")


def parse(lines: Iterable[str], _name: str) -> Iterator[MeasuredWaves]:
    for row in miros_sections.rows(lines):
        count, directions, start_hz, step_hz = numbers([*map(row.setting, _GRID_KEYS)], row.line_number)
        if not (count >= 1 and directions >= 0 and count * (1 + directions) < len(row.words)):
            raise row.wrong_length()
        size = int(count) * (1 + int(directions))
        status, *after = row.words[size:]
        # A word lost or split on the line would put a density, or the heading, in the status's place.
        if "." in status or f"{len(status)}" != row.header.get("Number_Of_Status_Codes", f"{len(status)}"):
            raise row.wrong_length()
        if status[0] in miros_sections.GOOD_STATUS and _BAD_STATUS.isdisjoint(status):
            values = numbers(row.words[:size], row.line_number).reshape(-1, int(count))
            frequency_hz = start_hz + step_hz * np.arange(int(count))
            spectrum = Spectrum(frequency_hz[frequency_hz > 0], values[0, frequency_hz > 0])
            from_rad = _from_rad(row, values[1:].sum(axis=1), after)
            yield MeasuredWaves("Miros DF-038", row.end_s, row.duration_s, spectrum, from_rad)


def _from_rad(row: miros_sections.Row, energy: FloatArray, after_status: list[str]) -> float | None:
    """None unless the header states a convention that is known, and the heading is there if needed."""
    header = row.header
    if header.get("Direction_Convention") != "Approaching" or header.get("Direction_Offset", "").strip("0."):
        return None
    mean_rad = mean_bearing_rad(np.linspace(0.0, 360.0, len(energy), endpoint=False), energy)
    reference = header.get("Direction_Relative_To", "").lower()
    if mean_rad is None or reference in ("north", "true north", "true_north"):
        return mean_rad
    # The heading is followed by its spread; without that, it may have been cut short.
    if reference != "heading" or len(after_status) < 2 or not after_status[0].replace(".", "", 1).isdecimal():
        return None
    heading_rad = bearing_rad(float(after_status[0]))
    return None if heading_rad is None else (mean_rad + heading_rad) % math.tau
