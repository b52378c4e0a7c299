"""Parameter drift as the screen shows it."""

from dataclasses import dataclass
from enum import StrEnum

from estimation.twin.outlook import Correction


class Tracking(StrEnum):
    LEARNING = "learning"
    """There is no baseline yet."""
    TRACKING = "tracking"
    FROZEN = "frozen"
    """The present weather tells too little. Any value is the last one known."""
    NOT_OBSERVABLE = "not observable"
    """A sensor that it needs is missing."""


@dataclass(frozen=True)
class Parameter:
    """The numbers are in `unit`. `baseline` is what it would be now, at this offset, had nothing changed."""

    name: str
    unit: str
    tracking: Tracking
    reason: str = ""
    value: float | None = None
    sd: float | None = None
    baseline: float | None = None
    drifted: bool = False


@dataclass(frozen=True)
class DriftOutlook:
    """`basis` says what it is working from. `accepted` is None while the twin runs on the site file."""

    parameters: tuple[Parameter, ...]
    basis: str
    accepted: Correction | None = None
    can_accept: bool = False
    can_undo: bool = False
