"""One quantity's readings against its baseline."""

import math
from dataclasses import dataclass, field
from typing import Any

from estimation.twin.parameters.quantities import Quantity, Reading, Silence
from estimation.twin.parameters.state import Parameter, Tracking

_FIRST, _FULL = 7, 48
"""Readings in a baseline: two hours' worth to begin with, and it grows to twelve."""
_LASTING, _PRESENT, _KEPT = 4, 6, 24
_OVERLAP = 2.0
"""Each sample is in two windows."""
_SIGNIFICANCE = 3.5
_OUTLYING = 2.5


@dataclass(frozen=True)
class Pool:
    """Readings weighted by their inverse variances."""

    count: int = 0
    weight: float = 0.0
    total: float = 0.0

    def plus(self, readings: list[tuple[float, float]]) -> "Pool":
        weight = sum(1 / (_OVERLAP * sd**2) for _, sd in readings)
        total = sum(value / (_OVERLAP * sd**2) for value, sd in readings)
        return Pool(self.count + len(readings), self.weight + weight, self.total + total)

    @property
    def mean(self) -> float:
        return self.total / self.weight


@dataclass
class Evidence:
    """`recent` holds each reading's logarithm and deviation, oldest first. A drift closes the baseline."""

    quantity: Quantity
    baseline: Pool = field(default_factory=Pool)
    recent: list[tuple[float, float]] = field(default_factory=list)
    nominal: float = 100.0
    drifted: bool = False
    closed: bool = False

    def add(self, reading: Reading) -> None:
        self.nominal = reading.nominal
        # No one window may outweigh the rest, however well it fits.
        self.recent.append((reading.log_ratio, math.hypot(reading.sd, self.quantity.weather_sd)))
        if len(self.recent) > _KEPT:
            self._retire(1)
        if self.drifted:
            change, sd = self._change(min(len(self.recent), 2 * _PRESENT))
            self.drifted = abs(change) > self.quantity.limit / 2 or abs(change) > sd * 2
        elif (count := self._drifting_readings()) is not None:
            self._retire(len(self.recent) - count)
            self.drifted = self.closed = True

    @property
    def present(self) -> Pool | None:
        """The last hour and three quarters. Of a drift, only what came after it began."""
        return Pool().plus(self.recent[-_PRESENT:]) if self.recent else None

    @property
    def has_baseline(self) -> bool:
        return self.baseline.count + len(self.recent) >= _FIRST

    def shown(self, silence: Silence | None) -> Parameter:
        quantity, now = self.quantity, self.present
        usual = Tracking.TRACKING if self.has_baseline else Tracking.LEARNING
        tracking, reason = (silence.tracking, silence.reason) if silence else (usual, quantity.note)
        if now is None:
            return Parameter(quantity.name, quantity.unit, tracking, reason)
        value = self.nominal * math.exp(quantity.power * now.mean)
        sd = value * abs(quantity.power) * math.sqrt(1 / now.weight + quantity.weather_sd**2)
        before = self._before(min(_PRESENT, max(self.baseline.count + len(self.recent) - _FIRST, 0)))
        baseline = self.nominal * math.exp(quantity.power * before.mean) if self.has_baseline else None
        return Parameter(quantity.name, quantity.unit, tracking, reason, value, sd, baseline, self.drifted)

    def to_state(self) -> dict[str, Any]:
        return {
            "baseline": [self.baseline.count, self.baseline.weight, self.baseline.total],
            "recent": [list(reading) for reading in self.recent],
            "nominal": self.nominal,
            "drifted": self.drifted,
            "closed": self.closed,
        }

    @classmethod
    def from_state(cls, quantity: Quantity, state: Any) -> "Evidence":
        """Raises ValueError, TypeError or LookupError if it is damaged."""
        count, weight, total = map(float, state["baseline"])
        recent = [(float(value), float(sd)) for value, sd in state["recent"]][-_KEPT:]
        nominal, drifted, closed = float(state["nominal"]), bool(state["drifted"]), bool(state["closed"])
        is_sound = (
            all(abs(value) < 20 and 1e-6 < sd < 1e6 for value, sd in recent)
            and 0 < nominal < math.inf
            and abs(total) <= 20 * weight < math.inf
            and (count >= 1) == (weight > 0)
            and (not (closed or drifted) or (closed and count >= _FIRST and bool(recent)))
        )
        if not is_sound:
            raise ValueError(quantity.key)
        return cls(quantity, Pool(int(count), weight, total), recent, nominal, drifted, closed)

    def _drifting_readings(self) -> int | None:
        """How many of the last readings differ most surely from all before them, if by enough."""
        most = min(len(self.recent), self.baseline.count + len(self.recent) - _FIRST)
        scores = {}
        for count in range(_LASTING, most + 1):
            change, sd = self._change(count)
            if abs(change) > max(self.quantity.limit, _SIGNIFICANCE * sd) and self._lasts(count, change):
                scores[count] = abs(change) / sd
        return max(scores, key=lambda count: scores[count]) if scores else None

    def _lasts(self, count: int, change: float) -> bool:
        """One event is in two windows. The change must show in the others too."""
        before, readings = self._before(count).mean, self.recent[-count:]
        others = (Pool().plus(readings[:i] + readings[i + 2 :]) for i in range(count - 1))
        return all((pool.mean - before) / change > 1 / _OUTLYING for pool in others)

    def _change(self, count: int) -> tuple[float, float]:
        before, after = self._before(count), Pool().plus(self.recent[-count:])
        variance = 1 / before.weight + 1 / after.weight + self.quantity.weather_sd**2
        return after.mean - before.mean, math.sqrt(variance)

    def _before(self, count: int) -> Pool:
        """The baseline, with what it has room for of all but the last `count` readings."""
        room = 0 if self.closed else max(_FULL - self.baseline.count, 0)
        return self.baseline.plus(self.recent[: min(max(len(self.recent) - count, 0), room)])

    def _retire(self, count: int) -> None:
        self.baseline = self._before(len(self.recent) - count)
        del self.recent[:count]
