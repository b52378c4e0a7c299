"""NDBC's spectral density files: frequencies in the header, or in brackets after each value (real time)."""

import math
import re
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from estimation.series import FloatArray
from estimation.waves.spectrum import MeasuredWaves, Spectrum
from storage.wave_files.fields import COPY_AGAIN, USUAL_DURATION_S, Malformed, numbers, utc_s

_HEADER = re.compile(r"\s*#?YY(?:YY)?\s+MM\s+DD\s+hh(?P<minutes>\s+mm)?\s(?P<rest>.*)", re.DOTALL)
_MISSING = 999.0


def recognises(head: Sequence[str]) -> bool:
    return bool(_HEADER.match(head[0]))


def parse(lines: Iterable[str], _name: str) -> Iterator[MeasuredWaves]:
    """Files may be joined: each header holds for the rows below it."""
    time_words, frequency_hz = 5, None
    for number, line in enumerate(lines, 1):
        if header := _HEADER.match(line):
            time_words = 5 if header["minutes"] else 4
            frequency_hz = _header_frequencies_hz(header["rest"].split(), number)
        elif (words := line.split()) and not line.startswith("#"):
            values = [word.strip("()").replace("MM", "nan") for word in words[time_words:]]
            is_whole = (
                line.rstrip().endswith(")") and line.endswith("\n") and len(values) % 2
                if frequency_hz is None
                else len(values) == len(frequency_hz)
            )
            if is_whole:
                spectrum = _spectrum(numbers(values, number), frequency_hz)
                yield MeasuredWaves("NDBC", _time_s(words[:time_words], number), USUAL_DURATION_S, spectrum)
            elif line.endswith("\n"):
                raise Malformed(f"the row lacks a density for each frequency. {COPY_AGAIN}", number)


def _header_frequencies_hz(words: list[str], line_number: int) -> FloatArray | None:
    """None for the real-time layout."""
    if words[:1] == ["Sep_Freq"]:
        return None
    if not words or words[0][0].isalpha():
        raise Malformed(
            "this NDBC file holds no spectral densities. Use the station's .data_spec file, "
            "or the historical one with w in its name",
            line_number,
        )
    return numbers(words, line_number)


def _spectrum(values: FloatArray, frequency_hz: FloatArray | None) -> Spectrum:
    if frequency_hz is None:
        values, frequency_hz = values[1::2], values[2::2]
    return Spectrum(frequency_hz, np.where(values < _MISSING, values, math.nan))


def _time_s(words: list[str], line_number: int) -> float:
    year = "%y" if len(words[0]) == 2 else "%Y"
    return utc_s(" ".join([*words, "00"][:5]), f"{year} %m %d %H %M", line_number)
