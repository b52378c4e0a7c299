"""The rows of numbers in one of WAMIT's output files."""

import math
from array import array
from pathlib import Path

import numpy as np

from estimation.series import FloatArray
from storage.errors import InputError
from storage.rao_files.wamit import period_conversion
from storage.tables.text import TextFile

_AGAIN = "Copy the file again, or correct the row."


def read_rows(path: Path, columns: str) -> FloatArray:
    """`columns` names them, separated by commas. A first column named "period" comes back in seconds.

    Rows at the limits of frequency, which WAMIT gives a zero or negative period, are left out.
    """
    width, by_period = columns.count(",") + 1, columns.startswith("period")
    header, previous, started = "", "", False
    rows = array("d")
    for number, line in enumerate(TextFile(path).lines(), 1):
        try:
            row = list(map(float, line.split()))
        except ValueError:
            if not started:
                header += line
                continue
            raise InputError(f"{path}, line {number}: the row holds more than numbers. {_AGAIN}") from None
        if not row:
            continue
        started = True
        if by_period and len(row) >= width - 1 and (row[0] <= 0 or row[0] == math.inf):
            continue
        if len(row) != width:
            raise InputError(
                f"{path}, line {number}: the row should have {width} numbers: {columns}. {_AGAIN}"
            )
        if not math.isfinite(sum(row)):
            raise InputError(f"{path}, line {number}: a number is not finite. Check the run that wrote it.")
        if (
            not line.endswith("\n")
            and _last_digits(line) < _last_digits(previous)
            and "E" in previous.upper()
        ):
            raise InputError(f"{path}, line {number}: the file ends within a number. Copy it again.")
        rows.extend(row)
        previous = line
    if not rows:
        raise InputError(f"{path} has no rows of {columns}. Give WAMIT's numeric output.")
    table = np.array(rows).reshape(-1, width)
    if by_period:
        to_period_s = np.vectorize(period_conversion(header))
        for column, name in enumerate(columns.split(", ")):
            if name == "period":
                table[:, column] = to_period_s(np.where(table[:, column] > 0, table[:, column], np.nan))
    return table


def _last_digits(line: str) -> int:
    return len(line.split()[-1].lstrip("+-")) if line else 0
