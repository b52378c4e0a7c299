"""All that has been measured of the response: the newest periods whole, and the older ones pooled."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np

from estimation.rao.period import PERIOD_S, Period, WaveSource, variance_m2
from estimation.series import FloatArray

RECENT_PERIODS = 12
_HALF_LIFE_S = 14 * 86400.0
"""Of time spent learning: a month in port forgets nothing."""
_SECTORS = 12
_KEPT_POOLS = 14
_NEIGHBOURS = 3
_WILD_RATIO = 3.0
_WILD_RATIO_ALONE = 30.0


@dataclass(frozen=True)
class Pool:
    """Weighted sums over the periods of one sector of headings, with measured or assumed spectra.

    A period's weight is its length over its sea's variance, so that one storm does not drown a week.
    `scatter` is the variance that sampling gives to `waves`, were it the only one to scatter.
    """

    heading_rad: float | None
    is_assumed: bool
    weight: float
    heave: FloatArray
    waves: FloatArray
    scatter: FloatArray
    noise: float
    blur_hz: float
    seconds: float

    @classmethod
    def of(cls, period: Period) -> "Pool":
        trust = 0.3 if period.source is WaveSource.FORECAST else 1.0
        weight = trust / period.ratio_variance / variance_m2(period.waves_m2_per_hz)
        heading_rad = period.heading_rad
        if heading_rad is not None:
            heading_rad = round(heading_rad / math.tau * _SECTORS) % _SECTORS * math.tau / _SECTORS
        waves = weight * period.waves_m2_per_hz
        return cls(
            heading_rad=heading_rad,
            is_assumed=period.source.is_assumed,
            weight=weight,
            heave=weight * period.heave_m2_per_hz,
            waves=waves,
            scatter=waves**2 * period.ratio_variance / trust,
            noise=weight * period.noise_m2_per_hz,
            blur_hz=period.blur_hz,
            seconds=period.heave_s,
        )

    def plus(self, other: "Pool") -> "Pool":
        weight = self.weight + other.weight
        return replace(
            self,
            weight=weight,
            heave=self.heave + other.heave,
            waves=self.waves + other.waves,
            scatter=self.scatter + other.scatter,
            noise=self.noise + other.noise,
            blur_hz=(self.weight * self.blur_hz + other.weight * other.blur_hz) / weight,
            seconds=self.seconds + other.seconds,
        )

    def faded(self, share: float) -> "Pool":
        return replace(
            self,
            weight=share * self.weight,
            heave=share * self.heave,
            waves=share * self.waves,
            scatter=share**2 * self.scatter,
            noise=share * self.noise,
            seconds=share * self.seconds,
        )


@dataclass(frozen=True)
class Evidence:
    """It holds spectra only, so it outlives a change of design or of method.

    `gain` below is a rough squared RAO at `BIN_HZ`, which serves only to tell wild periods.
    """

    recent: tuple[Period, ...] = ()
    pools: tuple[Pool, ...] = ()
    seconds: float = 0.0
    since_s: float | None = None

    def plus(self, period: Period, gain: FloatArray) -> "Evidence":
        recent, pools = (*self.recent, period), self.pools
        if len(recent) > RECENT_PERIODS:
            if not wild(recent, gain)[0]:
                older = [pool.faded(0.5 ** (PERIOD_S / _HALF_LIFE_S)) for pool in pools]
                pools = _gathered([*older, Pool.of(recent[0])])[:_KEPT_POOLS]
            recent = recent[1:]
        since_s = period.end_s - PERIOD_S if self.since_s is None else self.since_s
        return Evidence(recent, pools, self.seconds + period.heave_s, since_s)

    def pooled(self, gain: FloatArray) -> tuple[Pool, ...]:
        """Everything but the wild periods."""
        sound = [p for p, is_wild in zip(self.recent, wild(self.recent, gain), strict=True) if not is_wild]
        return _gathered([*self.pools, *map(Pool.of, sound)])


def wild(periods: tuple[Period, ...], gain: FloatArray) -> list[bool]:
    """Which periods heave far more or less, for their waves, than the median of those around them.

    A lasting change thus gets through, and a bad first spectrum does not shut out the good ones.
    """
    heave = np.array([variance_m2(p.heave_m2_per_hz) for p in periods])
    expected = np.array([variance_m2(gain * p.waves_m2_per_hz + p.noise_m2_per_hz) for p in periods])
    excess = np.log((heave + 1e-9) / (expected + 1e-9))
    if len(periods) < _NEIGHBOURS:
        return [bool(abs(value) > math.log(_WILD_RATIO_ALONE)) for value in excess]
    span = 2 * _NEIGHBOURS + 1
    starts = np.clip(np.arange(len(periods)) - _NEIGHBOURS, 0, max(0, len(periods) - span))
    usual = np.array([np.median(excess[start : start + span]) for start in starts])
    return [bool(value > math.log(_WILD_RATIO)) for value in np.abs(excess - usual)]


def _gathered(pools: Iterable[Pool]) -> tuple[Pool, ...]:
    """One for each sector and kind, the longest watched first."""
    by_kind: dict[tuple[float | None, bool], Pool] = {}
    for pool in pools:
        kind = pool.heading_rad, pool.is_assumed
        by_kind[kind] = by_kind[kind].plus(pool) if kind in by_kind else pool
    return tuple(sorted(by_kind.values(), key=lambda pool: -pool.seconds))
