"""A connection as it is logged: the advice given at its start, and the heave that came."""

from dataclasses import asdict, dataclass, replace
from typing import Any

from estimation.heave.outlook import Decision
from estimation.records import Document

CONNECTION = "connection"
WELL_SEEN_SHARE = 0.95


@dataclass(frozen=True)
class Connection:
    """While it lasts, `end_s` is None. `seen_s` is how much of it the motion sensor covered."""

    start_s: float
    decision: Decision
    reason: str
    p_exceed: float | None
    limit_m: float
    job_duration_s: float
    mean_level_m: float
    end_s: float | None = None
    largest_heave_m: float | None = None
    largest_swing_Pa: float | None = None
    seen_s: float = 0.0

    @property
    def passed_limit(self) -> bool | None:
        """None where the sensor missed too much to say that it did not."""
        if self.largest_heave_m is not None and self.largest_heave_m > self.limit_m:
            return True
        if self.end_s is None or self.largest_heave_m is None:
            return None
        return False if self.seen_s >= WELL_SEEN_SHARE * (self.end_s - self.start_s) - 1 else None

    def document(self) -> Document:
        return Document(self.start_s, CONNECTION, asdict(self))

    @classmethod
    def from_stored(cls, value: dict[str, Any]) -> "Connection":
        return replace(cls(**value), decision=Decision(value["decision"]))
