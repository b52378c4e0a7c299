"""What the downhole monitor answers."""

from dataclasses import dataclass

from estimation.heave.outlook import Decision
from estimation.quality import Status


@dataclass(frozen=True)
class DownholeOutlook:
    """The advice at the newest sample. Pressures are changes from static at the bit. The unknown is None."""

    decision: Decision
    reason: str
    status: Status
    resonant_period_s: float
    p_exceed: float | None = None
    """The chance that the swing uses up either margin within the job."""
    largest_surge_Pa: float | None = None
    largest_swab_Pa: float | None = None
    """Like the surge, a size above zero, from the last 10 minutes."""
