"""Units at the edge: SI inside, degrees and rpm in users' tables."""

import math

_OUTSIDE = {"rad": ("deg", math.pi / 180), "radps": ("rpm", math.pi / 30), "Pa": ("bar", 1e5)}
_TILT_RATE = ("degps", math.pi / 180)

SPELLINGS = {
    "s": {"s", "sec", "secs", "second", "seconds", "utc"},
    "m": {"m", "metre", "metres", "meter", "meters"},
    "deg": {"deg", "degree", "degrees"},
    "degps": {"degps", "deg_s", "deg_sec", "deg_s_1", "dps"},
    "mps": {"mps", "m_s", "m_sec", "m_s_1", "ms_1"},
    "mps2": {"mps2", "m_s2", "m_s_2", "ms_2"},
    "rpm": {"rpm", "1_min", "r_min", "rev_min"},
    "hz": {"hz", "hertz", "1_s"},
    "n": {"n", "newton", "newtons"},
}
"""How a units row may spell the unit that ends a column's name, after `header.normalise`."""

OTHER_UNITS = {
    *("ms", "min", "minutes", "h", "hours"),
    *("mm", "cm", "ft", "foot", "feet", "in", "inch", "inches"),
    *("rad", "radian", "radians", "rad_s", "radps", "g"),
    *("km_h", "km_hr", "kmh", "kph", "mph", "ft_s", "fps", "cm_s", "bft", "beaufort"),
    *("kn", "kt", "kts", "knot", "knots"),
    *("mn", "t", "te", "tf", "tonne", "tonnes", "kg", "kgf", "kip", "kips", "lb", "lbs", "lbf"),
}
"""Units that crews use and our columns do not."""


def outside_name(name: str) -> str:
    """What users' tables call one of our columns."""
    outside = _outside(name)
    return f"{name.rpartition('_')[0]}_{outside[0]}" if outside else name


def si_per_outside_unit(name: str) -> float:
    outside = _outside(name)
    return outside[1] if outside else 1.0


def _outside(name: str) -> tuple[str, float] | None:
    return _TILT_RATE if name.endswith("_rate_radps") else _OUTSIDE.get(name.rpartition("_")[2])
