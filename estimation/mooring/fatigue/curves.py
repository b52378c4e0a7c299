"""How many cycles of a tension range a segment endures.

The coefficients are those quoted for DNV-OS-E301 (S-N) and API RP 2SK (T-N; polyester is ABS's).
They were not checked against the standards themselves.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from estimation.mooring.layout import Segment
from estimation.series import FloatArray

_MPA = 1e6


@dataclass(frozen=True)
class Curve:
    """N = intercept · 10^(−mean_slope · mean / reference) · (range / reference)^−exponent."""

    name: str
    intercept: float
    exponent: float
    mean_slope: float
    reference_N: float

    @property
    def key(self) -> str:
        """The same for curves that give the same damage."""
        return f"{self.intercept:.9g} {self.exponent:.9g} {self.mean_slope:.9g} {self.reference_N:.9g}"

    def damage(self, range_N: FloatArray, mean_N: FloatArray) -> FloatArray:
        """1/N for each cycle. A mean beyond the reference strength counts as that strength."""
        mean_load = np.minimum(mean_N / self.reference_N, 1.0)
        damage: FloatArray = (range_N / self.reference_N) ** self.exponent / self.intercept
        return damage * 10 ** (self.mean_slope * mean_load)


def _one_mpa_in_wire_N(segment: Segment) -> float | None:
    diameter_m = segment.nominal_diameter_m
    return _MPA * math.pi * diameter_m**2 / 4 if diameter_m else None


def _one_mpa_in_chain_N(segment: Segment) -> float | None:
    """A link has two legs."""
    leg_N = _one_mpa_in_wire_N(segment)
    return 2 * leg_N if leg_N else None


def _orq_strength_N(segment: Segment) -> float | None:
    """Chain of a higher grade is stronger, but lasts no longer."""
    diameter_m = segment.nominal_diameter_m
    return 0.0211 * diameter_m**2 * (44e9 - 80e9 * diameter_m) if diameter_m else None


def _breaking_load_N(segment: Segment) -> float:
    return segment.breaking_load_N


@dataclass(frozen=True)
class _Entry:
    name: str
    intercept: float
    exponent: float
    reference_N: Callable[[Segment], float | None]
    mean_slope: float = 0.0


_FAMILIES = {
    "dnv": {
        "studlink-chain": _Entry("DNV S-N, studlink chain", 1.2e11, 3.0, _one_mpa_in_chain_N),
        "studless-chain": _Entry("DNV S-N, studless chain", 6.0e10, 3.0, _one_mpa_in_chain_N),
        "six-strand-wire": _Entry("DNV S-N, stranded wire", 3.4e14, 4.0, _one_mpa_in_wire_N),
        "spiral-strand-wire": _Entry("DNV S-N, spiral strand", 1.7e17, 4.8, _one_mpa_in_wire_N),
    },
    "api": {
        "studlink-chain": _Entry("API T-N, studlink chain", 1000.0, 3.0, _orq_strength_N),
        "studless-chain": _Entry("API T-N, studless chain", 316.0, 3.0, _orq_strength_N),
        "six-strand-wire": _Entry("API T-N, stranded wire", 10**3.20, 4.09, _breaking_load_N, 2.79),
        "spiral-strand-wire": _Entry("API T-N, spiral strand", 10**3.25, 5.05, _breaking_load_N, 3.43),
        "polyester": _Entry("ABS T-N, polyester", 25_000.0, 5.2, _breaking_load_N),
    },
}


def curve_in(family: str, segment: Segment) -> Curve | None:
    entry = _FAMILIES[family].get(segment.kind or "")
    reference_N = entry.reference_N(segment) if entry else None
    if entry is None or reference_N is None or reference_N <= 0:
        return None
    return Curve(entry.name, entry.intercept, entry.exponent, entry.mean_slope, reference_N)


@dataclass(frozen=True)
class LineCurves:
    """`complete` is false if some segment has no curve."""

    curves: tuple[Curve, ...]
    complete: bool
    note: str


def curves_for(segments: tuple[Segment, ...], family: str) -> LineCurves:
    """Each segment's curve from the family, or failing that from the other."""
    (other,) = _FAMILIES.keys() - {family}
    curves, notes, complete = {}, [], True
    for number, segment in enumerate(segments, 1):
        preferred = curve_in(family, segment)
        curve = preferred or curve_in(other, segment)
        if curve is None:
            complete = False
            notes.append(f"Segment {number} has no fatigue curve: give its line type a kind and a diameter.")
            continue
        curves[curve.key] = curve
        if preferred is None:
            notes.append(f"Segment {number} has no {family.upper()} curve, so it takes {curve.name}.")
    return LineCurves(tuple(curves.values()), complete, " ".join(notes))
