"""What is asked of the heave advisor, and what it answers."""

from dataclasses import dataclass
from enum import IntEnum

from estimation.quality import Status
from estimation.series import FloatArray

LIMIT_RANGE_M = (0.01, 20.0)
JOB_DURATION_RANGE_S = (5.0, 86_400.0)


class Decision(IntEnum):
    """The numbers are stored in histories and must never change."""

    NO_DATA = 0
    GO = 1
    MARGINAL = 2
    NO_GO = 3

    @property
    def label(self) -> str:
        return ("NO DATA", "GO", "MARGINAL", "NO-GO")[self]


@dataclass(frozen=True)
class HeaveCriteria:
    """The limit is a single amplitude from the mean level; the two risks are chances of passing it."""

    limit_m: float
    job_duration_s: float
    marginal_risk: float = 0.05
    no_go_risk: float = 0.20


@dataclass(frozen=True)
class Fan:
    """The predicted heave from the newest sample to 30 s after it, with its standard deviation."""

    time_s: FloatArray
    heave_m: FloatArray
    sd_m: FloatArray


@dataclass(frozen=True)
class HeaveOutlook:
    """The advice at the newest sample. What is not known is None."""

    decision: Decision
    reason: str
    status: Status
    p_exceed: float | None = None
    fan: Fan | None = None
    mean_level_m: float | None = None
    significant_heave_m: float | None = None
    period_s: float | None = None
    largest_recent_m: float | None = None
    """The furthest from the mean level in the last 10 minutes."""
    uses_waves: bool = False
    """Whether measured wave elevation went into the fan."""
    downhole_binds: bool = False
    """Whether the decision and its reason come from the well's margins and not from the heave limit."""
