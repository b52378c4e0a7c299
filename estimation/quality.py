"""How far an estimate can be trusted."""

from dataclasses import dataclass
from enum import StrEnum


class Quality(StrEnum):
    WARMING_UP = "warming up"
    GOOD = "good"
    DEGRADED = "degraded"
    UNAVAILABLE = "unavailable"


@dataclass(frozen=True)
class Status:
    """A quality and, unless it is good, why: one sentence in the operator's words."""

    quality: Quality
    reason: str = ""
