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


@dataclass(frozen=True)
class StartConnection:
    pass


@dataclass(frozen=True)
class EndConnection:
    pass


@dataclass(frozen=True)
class ResetRao:
    """Forget the learnt response, as after a change of draught."""


Request = SetCriteria | Acknowledge | StartConnection | EndConnection | ResetRao
