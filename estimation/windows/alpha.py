"""DNV's alpha factors: the share of a limit that may be planned on, given that forecasts err.

DNV-OS-H101 (2011), for the North and Norwegian Seas, from a published transcription.
"""

from dataclasses import dataclass

import numpy as np

from estimation.waves.steps import HOUR_S

_HS_M = (1.0, 2.0, 4.0, 6.0)
LONGEST_PERIOD_S = 72 * HOUR_S
_Rows = dict[int, tuple[float, float, float, float]]


@dataclass(frozen=True)
class AlphaTable:
    """For each planned period in hours, α at an Hs of 1, 2, 4 and 6 m."""

    title: str
    rows: _Rows

    def alpha(self, hs_m: float, period_s: float) -> float:
        """From the first row that covers the period since the forecast's issue, else the last."""
        hours = next((hours for hours in self.rows if period_s <= hours * HOUR_S), max(self.rows))
        return float(np.interp(hs_m, _HS_M, self.rows[hours]))


_BASE = {
    12: (0.65, 0.76, 0.79, 0.80),
    24: (0.63, 0.73, 0.76, 0.78),
    36: (0.62, 0.71, 0.73, 0.76),
    48: (0.60, 0.68, 0.71, 0.74),
    72: (0.55, 0.63, 0.68, 0.72),
}
_LEVEL_B = {
    12: (0.68, 0.80, 0.83, 0.84),
    24: (0.66, 0.77, 0.80, 0.82),
    36: (0.65, 0.75, 0.77, 0.80),
    48: (0.63, 0.71, 0.75, 0.78),
    72: (0.58, 0.66, 0.71, 0.76),
}
_LEVEL_A = {
    12: (0.72, 0.84, 0.87, 0.88),
    24: (0.69, 0.80, 0.84, 0.86),
    36: (0.68, 0.78, 0.80, 0.84),
    48: (0.66, 0.75, 0.78, 0.81),
    72: (0.61, 0.69, 0.75, 0.79),
}
_MONITORED = {4: (0.90, 0.95, 1.0, 1.0), 12: (0.72, 0.84, 0.87, 0.88), 24: (0.66, 0.77, 0.80, 0.82)}
_MONITORED_A = {4: (0.90, 0.95, 1.0, 1.0), 12: (0.78, 0.91, 0.95, 0.96), 24: (0.72, 0.84, 0.87, 0.90)}


def _then(first: _Rows, later: _Rows) -> _Rows:
    """Monitoring earns nothing beyond its own table's last row."""
    return dict(sorted((later | first).items()))


ALPHA_TABLES = {
    "base": AlphaTable("one forecast", _BASE),
    "level-b": AlphaTable("the higher of two forecasts", _LEVEL_B),
    "level-a": AlphaTable("a meteorologist on site", _LEVEL_A),
    "monitored": AlphaTable("a forecast calibrated by monitoring", _then(_MONITORED, _BASE)),
    "monitored-level-a": AlphaTable("monitoring and a meteorologist", _then(_MONITORED_A, _LEVEL_A)),
}
