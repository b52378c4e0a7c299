"""The units that a crew reads and types. Everything inside stays SI."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import TypeVar

from estimation.series import FloatArray

UNKNOWN = "—"
_POUND_FORCE_N = 0.45359237 * 9.80665
_Values = TypeVar("_Values", float, FloatArray)


def quantity(value: float | None, unit: str, decimals: int = 0, signed: bool = False) -> str:
    if value is None or not math.isfinite(value):
        return UNKNOWN
    number = f"{value:{'+' if signed else ''}z,.{decimals}f}".replace("-", "−")
    return f"{number}{unit}" if unit in ("°", "") else f"{number} {unit}"


@dataclass(frozen=True)
class Measure:
    """One unit. Callers ask for the decimals that suit m, kN, bar or m/s; a much finer unit drops some."""

    symbol: str
    size_si: float
    spare_decimals: int = 0

    def from_si(self, value_si: _Values) -> _Values:
        return value_si / self.size_si

    def to_si(self, value: _Values) -> _Values:
        return value * self.size_si

    def decimals(self, metric_decimals: int) -> int:
        return max(0, metric_decimals - self.spare_decimals)

    def number(self, value_si: float, decimals: int = 0) -> str:
        """Without the symbol, for the first of a pair such as "3 of 12 bar"."""
        return quantity(self.from_si(value_si), "", self.decimals(decimals))

    def text(self, value_si: float | None, decimals: int = 0, signed: bool = False) -> str:
        value = None if value_si is None else self.from_si(value_si)
        return quantity(value, self.symbol, self.decimals(decimals), signed)

    def brief(self, value_si: float) -> str:
        """A setting, to one decimal at most: "12 m", "39.4 ft"."""
        return self.text(value_si, 1).replace(".0 ", " ")


LENGTHS = {"m": Measure("m", 1.0), "ft": Measure("ft", 0.3048)}
FORCES = {
    "kN": Measure("kN", 1e3),
    "tonnes": Measure("t", 9806.65),
    "kips": Measure("kips", 1e3 * _POUND_FORCE_N),
}
PRESSURES = {"bar": Measure("bar", 1e5), "psi": Measure("psi", _POUND_FORCE_N / 0.0254**2, spare_decimals=1)}
SPEEDS = {"m/s": Measure("m/s", 1.0), "knots": Measure("kt", 1852 / 3600)}
"""Keyed as a site file names them."""
_KILOMETRE, _NAUTICAL_MILE = Measure("km", 1e3), Measure("nmi", 1852.0)

_NUMBER = r"(?:\d{1,3}(?:,\d{3})+|\d+)(?:\.\d+)?"
_FIGURE = re.compile(
    rf"(?<![\w.,/\\])(?:(?P<first>{_NUMBER})(?P<link>–| ± ))?(?P<last>{_NUMBER}) (?P<symbol>m/s|km|m|kN|bar)"
    r"(?![\w/\\·]|[.-]\w)"
)
_QUOTED = r"\"[^\"]*\"|“[^”]*”|(?<!\w)'[^']*'(?!\w)"


@dataclass(frozen=True)
class DisplayUnits:
    length: Measure = LENGTHS["m"]
    force: Measure = FORCES["kN"]
    pressure: Measure = PRESSURES["bar"]
    speed: Measure = SPEEDS["m/s"]

    @property
    def distance(self) -> Measure:
        """For what is too far to give as a length."""
        return _KILOMETRE if self.length == LENGTHS["m"] else _NAUTICAL_MILE

    def sentence(self, text: str, names: Iterable[str] = ()) -> str:
        """One of our own sentences, with its figures in m, km, kN, bar and m/s put into these units.

        `names`, and whatever stands in quotes, are a user's words and stay as they are. Never pass a note.
        """
        if self == METRIC or not _FIGURE.search(text):
            return text
        at_risk = sorted(filter(_FIGURE.search, names), key=len, reverse=True)
        kept = "|".join([_QUOTED, *(rf"(?<![\w.,]){re.escape(name)}(?![\w/])" for name in at_risk)])
        parts = re.split(f"({kept})", text)
        parts[::2] = [_FIGURE.sub(self._figure, part) for part in parts[::2]]
        return "".join(parts)

    def _figure(self, match: re.Match[str]) -> str:
        source, target = next(
            pair
            for pair in zip(METRIC._measures(), self._measures(), strict=True)
            if pair[0].symbol == match["symbol"]
        )
        if source == target:
            return match[0]
        first = _converted(match["first"], source, target) + match["link"] if match["first"] else ""
        return f"{first}{_converted(match['last'], source, target)} {target.symbol}"

    def _measures(self) -> tuple[Measure, ...]:
        return self.length, self.distance, self.force, self.pressure, self.speed


METRIC = DisplayUnits()


def _converted(number: str, source: Measure, target: Measure) -> str:
    """As many decimals as it had, and more where that would leave under two significant digits."""
    value = target.from_si(source.to_si(float(number.replace(",", ""))))
    decimals = target.decimals(len(number.partition(".")[2]))
    if value:
        decimals = max(decimals, 1 - math.floor(math.log10(value)))
    if target == LENGTHS["ft"] and 0 < value < 100:
        # So that a circle of 12 m reads as it does on the plan: 39.4 ft.
        decimals = max(decimals, 1)
    return quantity(value, "", decimals)
