"""What the operator can ask of a unit's engine."""

from dataclasses import dataclass


@dataclass(frozen=True)
class SetCriteria:
    limit_m: float
    job_duration_s: float


@dataclass(frozen=True)
class Acknowledge:
    tag: str
    raised_s: float


Request = SetCriteria | Acknowledge
