"""Units at the edge: SI inside, degrees and rpm in users' tables."""

import math

_OUTSIDE = {"rad": ("deg", math.pi / 180), "radps": ("rpm", math.pi / 30), "Pa": ("bar", 1e5)}

SPELLINGS = {
    "s": {"s", "sec", "secs", "second", "seconds", "utc"},
    "m": {"m", "metre", "metres", "meter", "meters"},
    "deg": {"deg", "degree", "degrees"},
    "mps": {"mps", "m_s", "m_sec", "m_s_1", "ms_1"},
    "mps2": {"mps2", "m_s2", "m_s_2", "ms_2"},
    "rpm": {"rpm", "1_min", "r_min", "rev_min"},
    "n": {"n", "newton", "newtons"},
}
"""How a units row may spell the unit that ends a column's name, after `header.normalise`."""

OTHER_UNITS = {"ms", "min", "h", "mm", "cm", "ft", "feet", "in", "rad", "rad_s", "g", "km_h", "mph"} | {
    "kn",
    "kt",
    "kts",
    "knots",
    "mn",
    "t",
    "te",
    "tonnes",
    "kip",
    "kips",
    "lbf",
}
"""Units that crews use and our columns do not."""


def outside_name(name: str) -> str:
    """What users' tables call one of our columns."""
    stem, _, unit = name.rpartition("_")
    return f"{stem}_{_OUTSIDE[unit][0]}" if unit in _OUTSIDE else name


def si_per_outside_unit(name: str) -> float:
    unit = name.rpartition("_")[2]
    return _OUTSIDE[unit][1] if unit in _OUTSIDE else 1.0
