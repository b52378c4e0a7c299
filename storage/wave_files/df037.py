"""Miros DF-037: named parameters, then a word with a status digit for each."""

import math
from collections.abc import Iterable, Iterator, Sequence

from estimation.waves.spectrum import MeasuredWaves
from storage.wave_files import miros_sections
from storage.wave_files.fields import Malformed, numbers, parametric_waves

_UNITS = {"Hm0": "m", "Tp1": "s", "Dmt-t": "deg"}
"""The significant height, the primary peak's period, and the true mean direction of all the energy."""


def recognises(head: Sequence[str]) -> bool:
    return miros_sections.is_format(head, "DF-037")


def parse(lines: Iterable[str], _name: str) -> Iterator[MeasuredWaves]:
    for row in miros_sections.rows(lines):
        codes = row.setting("Parameter_Code").split()
        if "Hm0" not in codes or "Tp1" not in codes:
            raise Malformed("the parameters lack Hm0 or Tp1. Use the radar's WM output", row.line_number)
        if len(row.words) != len(codes) + 1 or len(row.words[-1]) != len(codes):
            raise row.wrong_length()
        hs_m, tp_s, from_deg = (_value(row, codes, code) for code in _UNITS)
        yield from parametric_waves("Miros DF-037", row.end_s, row.duration_s, hs_m, tp_s, from_deg)


def _value(row: miros_sections.Row, codes: list[str], code: str) -> float:
    """NaN if it is absent or flagged."""
    if code not in codes:
        return math.nan
    index = codes.index(code)
    if row.setting("Parameter_Unit").split()[index : index + 1] != [_UNITS[code]]:
        raise Malformed(f"{code} is not in {_UNITS[code]}. Set the radar to that unit", row.line_number)
    if row.words[-1][index] not in miros_sections.GOOD_STATUS:
        return math.nan
    return float(numbers([row.words[index]], row.line_number)[0])
