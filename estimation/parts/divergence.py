"""Estimates that cannot be true. Each check gives back what it was given, or raises DivergenceError.

NaN alone means unknown. It is a fault where a decision or a good status is said to rest on it.
"""

import math
from collections.abc import Iterable

import numpy as np

from estimation import channels
from estimation.heave.advisor import COLUMNS
from estimation.heave.outlook import Decision, HeaveOutlook
from estimation.mooring.layout import Mooring
from estimation.parts.guard import DivergenceError
from estimation.series import FloatArray, Series
from estimation.twin.outlook import TwinOutlook

_LARGEST_M = 100.0
_LARGEST_PA = 1e10
_LARGEST_LOAD = 1e13
"""In N or N m: a thousand times the largest wave load on any hull."""
_BREAKING_LOADS = 200.0
"""More than doubles a line's length. A wrong site position gives less, and must stay an offset alarm."""


def sound_heave(rows: Series) -> Series:
    advised = rows["decision"] != Decision.NO_DATA
    if not (np.abs([rows[name] for name in COLUMNS]) <= _LARGEST_M).all(where=advised):
        raise DivergenceError("an impossible heave prediction")
    return rows


def sound_downhole(rows: Series) -> Series:
    advised = rows["downhole_decision"] != Decision.NO_DATA
    is_unfounded = not np.isfinite(rows["p_exceed_downhole"]).all(where=advised)
    if is_unfounded or _passes([rows["downhole_swing_Pa"]], _LARGEST_PA):
        raise DivergenceError("an impossible downhole pressure")
    return rows


def sound_outlook(outlook: HeaveOutlook) -> HeaveOutlook:
    if outlook.p_exceed is not None and outlook.fan is not None:
        fan_m = np.abs([outlook.fan.heave_m, outlook.fan.sd_m])
        if not (math.isfinite(outlook.p_exceed) and fan_m.max() <= _LARGEST_M):
            raise DivergenceError("an impossible heave prediction")
    return outlook


def sound_loads(rows: Series, mooring: Mooring) -> Series:
    if len(rows):
        lines = enumerate(mooring.lines, 1)
        shares = [rows[channels.tension(number)] / line.breaking_load_N for number, line in lines]
        if _passes(shares, _BREAKING_LOADS) or _passes(rows.columns.values(), _LARGEST_LOAD):
            raise DivergenceError("an impossible tension")
    return rows


def sound_waves(rows: Series) -> Series:
    if len(rows) and (
        _passes([rows[channels.WAVE_ELEVATION]], _LARGEST_M) or _passes(rows.columns.values(), _LARGEST_LOAD)
    ):
        raise DivergenceError("an impossible wave")
    return rows


def sound_sea(outlook: TwinOutlook) -> TwinOutlook:
    if outlook.sea is not None and not (outlook.sea.hs_m <= _LARGEST_M and math.isfinite(outlook.sea.tp_s)):
        raise DivergenceError("an impossible sea state")
    return outlook


def _passes(columns: Iterable[FloatArray], largest: float) -> bool:
    return bool((np.abs(list(columns)) > largest).any())
