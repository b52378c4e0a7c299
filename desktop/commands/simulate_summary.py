"""The table of statistics that `heavewatch simulate` prints."""

import math

import numpy as np

from estimation import channels
from estimation.series import FloatArray, Series
from storage.tables.units import outside_name, si_per_outside_unit

_LEFT_OUT = (
    channels.WIND_FROM_BOW,
    channels.SURGE_ACCELERATION,
    channels.HEAVE_ACCELERATION,
    *channels.RATES,
)
_THOUSANDS = ("N", "Nm", "W")


class Summary:
    def __init__(self) -> None:
        self._rows = 0
        self._sums: dict[str, FloatArray] = {}
        self._ranges: dict[str, tuple[float, float]] = {}

    def add(self, rows: Series) -> None:
        self._rows += len(rows)
        for name, values in rows.columns.items():
            if name not in _LEFT_OUT:
                self._sums[name] = self._sums.get(name, 0) + np.array([values.sum(), values @ values])
                least, most = self._ranges.get(name, (math.inf, -math.inf))
                self._ranges[name] = values.min(initial=least), values.max(initial=most)

    def lines(self) -> list[str]:
        lines = [f"{'':24}{'mean':>12}{'deviation':>12}{'least':>12}{'most':>12}"]
        for name, sums in self._sums.items():
            mean, square = sums / self._rows
            figures = np.array([mean, math.sqrt(max(square - mean**2, 0)), *self._ranges[name]])
            stem, _, unit = outside_name(name).rpartition("_")
            scale, label, digits = (1e3, f"k{unit}", 0) if unit in _THOUSANDS else (1, unit, 2)
            cells = (f"{value:z12.{digits}f}" for value in figures / scale / si_per_outside_unit(name))
            lines.append(f"{f'{stem}_{label}':24}{''.join(cells)}")
        return lines
