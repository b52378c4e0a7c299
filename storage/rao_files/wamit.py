"""WAMIT's .4 file of motions: period, heading, mode, amplitude, phase in degrees, real and imaginary part."""

import math
import re
from collections.abc import Callable
from itertools import islice
from pathlib import Path

from estimation.rao.rao import Rao
from storage.errors import InputError
from storage.rao_files.grid import BadPoint, Grid, Point
from storage.tables.text import TextFile

_HEAVE_MODE = 3
_HEADER_LINES = 20
_NUMBER = r"[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?"
_ROW = re.compile(rf"\s*({_NUMBER})\s+({_NUMBER})\s+(\d{{1,3}})" + rf"\s+({_NUMBER})" * 4 + r"\s*", re.ASCII)

_TO_PERIOD_S: tuple[tuple[re.Pattern[str], Callable[[float], float]], ...] = (
    (re.compile(r"\bper(iods?)?\b", re.IGNORECASE), lambda period_s: period_s),
    (re.compile(r"\bhz\b", re.IGNORECASE), lambda frequency_hz: 1 / frequency_hz),
    (re.compile(r"\b(freq|frequency|frequencies|omega|rad/s)\b", re.IGNORECASE), lambda w: math.tau / w),
)
"""By the first of these that the header has. WAMIT's own default is the period."""


def is_wamit(path: Path) -> bool:
    head = list(islice(TextFile(path).lines(), _HEADER_LINES))
    is_table = any(re.search(r"amplitude[\W_]+m", line, re.IGNORECASE) for line in head)
    return not is_table and any(map(_ROW.fullmatch, head))


def read(path: Path) -> Rao:
    header, grid, has_heave = "", Grid(path), False
    to_period_s = None
    for number, line in enumerate(TextFile(path).lines(), 1):
        if row := _ROW.fullmatch(line):
            to_period_s = to_period_s or period_conversion(header)
            first, heading_deg, mode, amplitude, phase_deg = map(float, row.groups()[:5])
            # Zero and negative periods are WAMIT's codes for the limits of frequency.
            if mode == _HEAVE_MODE and first > 0:
                point, has_heave = (
                    Point(to_period_s(first), amplitude, heading_deg, phase_deg, math.nan),
                    True,
                )
                try:
                    grid.add(point)
                except BadPoint as problem:
                    value = f"{problem.field} {getattr(point, problem.field):g}"
                    raise InputError(f"{path}, line {number}: {value} {problem}.") from None
        elif to_period_s is None:
            header += line
        elif line.strip():
            raise InputError(
                f"{path}, line {number}: a WAMIT .4 row has seven numbers, and this has not. "
                "Copy the file again, or correct the row."
            )
    if not has_heave:
        raise InputError(f"{path} has no rows for mode 3, heave. Run WAMIT with heave free.")
    return grid.rao()


def period_conversion(header: str) -> Callable[[float], float]:
    """From the first column of any WAMIT file to the period in seconds."""
    words = re.sub(r"Filename\s+\S+", "", header)
    return next((convert for pattern, convert in _TO_PERIOD_S if pattern.search(words)), float)
