"""A stretch of a unit's past, at about the detail that a screen can show."""

from dataclasses import dataclass

from estimation.binned import Binned
from estimation.heave.outlook import Decision
from estimation.records import AlarmEvent, Priority
from estimation.series import FloatArray, Series

SHARES = {decision: f"share_{decision.name.lower()}" for decision in Decision}
"""Columns that are 1 while that decision stands and 0 otherwise, so that their mean is its share."""


def with_shares(series: Series) -> Series:
    if "decision" not in series.columns:
        return series
    shares = {name: 1.0 * (series["decision"] == decision) for decision, name in SHARES.items()}
    return Series(series.time_s, {**series.columns, **shares})


@dataclass(frozen=True)
class RaisedAlarms:
    """`marks_s` has a time for each bin in which an alarm of that priority came true."""

    count: int
    newest: tuple[AlarmEvent, ...]
    marks_s: dict[Priority, FloatArray]


@dataclass(frozen=True)
class Trend:
    """`fine` comes from samples and `coarse` from stored statistics; no time is in both.

    `gaps_s` has a row, from and to, for each stretch in which nothing was recorded.
    """

    unit: str
    from_s: float
    to_s: float
    fine: Binned
    coarse: Binned
    gaps_s: FloatArray
    thinned: bool
    alarms: RaisedAlarms
