"""What every forecast passes through, from a file or a server: the impossible becomes unknown."""

import math
from collections.abc import Mapping
from pathlib import Path

import numpy as np

from estimation.channels import WIND_FROM, WIND_SPEED
from estimation.mooring.layout import GRAVITY_MPS2
from estimation.series import BoolArray, FloatArray, Series
from estimation.waves import forecast as names
from storage.errors import InputError

WAVE_DIRECTIONS = (names.WAVE_FROM, names.WIND_SEA_FROM, names.SWELL_FROM)
DIRECTIONS = (*WAVE_DIRECTIONS, WIND_FROM)

_RANGES = {
    **dict.fromkeys((names.HS, names.WIND_SEA_HS, names.SWELL_HS), (0.0, 30.0)),
    **dict.fromkeys((names.TP, names.WIND_SEA_TP, names.SWELL_TP), (0.5, 40.0)),
    # Packing rounds north to a little over 360°.
    **dict.fromkeys(DIRECTIONS, (-math.radians(361), math.radians(361))),
    WIND_SPEED: (0.0, 90.0),
}
_STEEPEST = 0.2
"""Of 2π Hs / (g Tp²). Even a single wave breaks at 1/7, so a steeper sea is a fault in the data."""


def plausible_hours(time_s: FloatArray, columns: Mapping[str, FloatArray], going_to: set[str]) -> Series:
    """`columns` are in SI units. The directions named in `going_to` are turned round to "from"."""
    kept = {}
    for name, values in columns.items():
        low, high = _RANGES[name]
        kept[name] = np.where((values >= low) & (values <= high), values, np.nan)
        if name in DIRECTIONS:
            kept[name] = (kept[name] + math.pi * (name in going_to)) % math.tau
    steepness = math.tau * kept[names.HS] / (GRAVITY_MPS2 * kept[names.TP] ** 2)
    kept[names.TP] = np.where(steepness > _STEEPEST, np.nan, kept[names.TP])
    return Series(time_s, kept)


def usable(hours: Series) -> BoolArray:
    """The hours whose sea is known. A flat calm needs no period."""
    return np.asarray((hours[names.HS] == 0) | np.isfinite(hours[names.HS] + hours[names.TP]))


def require_usable(path: Path, hours: Series) -> None:
    if not usable(hours).any():
        raise InputError(
            f"{path} has no hour with both a plausible wave height and peak period. "
            "Check that heights are in metres and periods in seconds, and that they are not swapped."
        )
