"""What feeds hand to the engine, and what they say of themselves."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum

from estimation.waves.spectrum import MeasuredWaves

TABLE_FORMAT = "CSV"
"""The format of a motion log's rows, as against telegrams."""


@dataclass(frozen=True, slots=True)
class Reading:
    """One telegram or log row, in the units and signs of `estimation.channels`.

    `time_s` is when it was measured and `arrived_s` when it reached us, on the same scale.
    `reduced` names the values that the sensor flags as less accurate. `invalid` names the channels
    that the sensor flags as unusable; they have no entry in `values`. A wave radar gives `waves`.
    """

    feed: str
    format: str
    time_s: float
    arrived_s: float
    values: Mapping[str, float]
    reduced: frozenset[str] = frozenset()
    invalid: frozenset[str] = frozenset()
    waves: MeasuredWaves | None = None


class FeedState(StrEnum):
    WAITING = "waiting"
    """Just opened; nothing has come yet."""
    LIVE = "live"
    SILENT = "silent"
    UNREADABLE = "unreadable"
    """Bytes come, but nothing usable is in them."""
    CLOSED = "closed"
    """The port cannot be opened, and is being retried."""


@dataclass(frozen=True)
class FeedHealth:
    """`detail` says what is wrong, if anything is; `dropped` counts by reason."""

    name: str
    address: str
    state: FeedState
    detail: str = ""
    age_s: float | None = None
    rate_hz: float = 0.0
    accepted: Mapping[str, int] = field(default_factory=dict)
    dropped: Mapping[str, int] = field(default_factory=dict)
