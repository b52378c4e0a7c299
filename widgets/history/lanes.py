"""What each lane of the history chart shows, and how it reads out."""

from dataclasses import dataclass

import numpy as np

from estimation import channels
from estimation.binned import Binned
from estimation.display_units import Measure
from estimation.heave.outlook import Decision
from estimation.mooring.state import OFFSET
from estimation.series import FloatArray
from estimation.trend import SHARES
from widgets import wording


@dataclass(frozen=True)
class Lane:
    """`columns` gives the words for each column, where there are several. `chosen` is drawn on top."""

    title: str
    measure: Measure
    decimals: int
    columns: dict[str, str]
    weight: float
    chosen: str | None = None
    limit: str | None = None

    def highest(self, bins: Binned) -> str:
        """The chosen column, or else the one that reaches highest."""
        return self.chosen or max(self.columns, key=lambda name: _greatest(bins.greatest(name), -np.inf))

    def heading(self, seen: Binned) -> str:
        name = self.highest(seen)
        marked = f" ({self.columns[name]} in colour)" if self.columns[name] and seen.count(name).any() else ""
        return f"{self.title}, {self.measure.symbol}{marked}"

    def reach_si(self, bins: Binned) -> float:
        ends = [np.abs(end(name)) for name in self.columns for end in (bins.least, bins.greatest)]
        return _greatest(np.concatenate([*ends, bins.greatest(self.limit or "")]), 0.0)

    def readout(self, bins: Binned) -> str:
        """Of these bins: one at the cursor, or all in view."""
        name, signed = self.highest(bins), self.limit is not None
        low, high = -_greatest(-bins.least(name)), _greatest(bins.greatest(name))
        if np.isnan(high):
            return "no data"
        texts = dict.fromkeys(self.measure.text(value, self.decimals, signed) for value in (low, high))
        words = " to ".join(texts)
        if self.columns[name]:
            words = f"{'' if self.chosen else 'highest is '}{self.columns[name]}: {words}"
        if self.limit is not None and bins.count(self.limit).any():
            ends = -_greatest(-bins.least(self.limit)), _greatest(bins.greatest(self.limit))
            limits = dict.fromkeys(f"±{self.measure.text(end, self.decimals)}" for end in ends)
            words += f", limit {' to '.join(limits)}"
        return words


def _greatest(values: FloatArray, otherwise: float = np.nan) -> float:
    return float(np.fmax.reduce(values, initial=otherwise))


def lanes(line_names: list[str], chosen_line: int | None) -> list[Lane]:
    """Lines count from 1."""
    units = wording.units()
    heave = {channels.HEAVE_FROM_MEAN: ""}
    found = [Lane("HEAVE FROM MEAN, AND LIMIT", units.length, 2, heave, 3.0, limit=channels.HEAVE_LIMIT)]
    if line_names:
        tensions = {channels.tension(number): name for number, name in enumerate(line_names, 1)}
        chosen = channels.tension(chosen_line) if chosen_line else None
        found.append(Lane("LINE TENSION", units.force, 0, tensions, 2.4, chosen))
        found.append(Lane("OFFSET", units.length, 1, {OFFSET: ""}, 1.3))
    return [*found, Lane("WIND", units.speed, 1, {channels.WIND_SPEED: ""}, 1.3)]


def decision_readout(bins: Binned) -> str:
    counts = {each: np.nansum(bins.mean(name) * bins.count(name)) for each, name in SHARES.items()}
    order = (Decision.GO, Decision.MARGINAL, Decision.NO_GO, Decision.NO_DATA)
    shares = {each: counts[each] / sum(counts.values()) for each in order if counts[each]}
    if len(shares) == 1:
        return next(iter(shares)).label
    return ", ".join(f"{each.label} {wording.chance(share)}" for each, share in shares.items()) or "no data"
