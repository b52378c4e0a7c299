"""What the operator can ask of a unit's engine."""

from dataclasses import dataclass

LONGEST_NOTE = 10_000
"""Characters, and well inside what a workbook's cell can hold."""


@dataclass(frozen=True)
class SetCriteria:
    limit_m: float
    job_duration_s: float


@dataclass(frozen=True)
class Acknowledge:
    tag: str
    raised_s: float


@dataclass(frozen=True)
class Shelve:
    tag: str
    duration_s: float
    reason: str


@dataclass(frozen=True)
class TakeOutOfService:
    tag: str
    reason: str


@dataclass(frozen=True)
class Reinstate:
    """An alarm comes off the shelf, or back into service."""

    tag: str


@dataclass(frozen=True)
class StartConnection:
    pass


@dataclass(frozen=True)
class EndConnection:
    pass


@dataclass(frozen=True)
class WriteNote:
    text: str


@dataclass(frozen=True)
class ResetRao:
    """Forget the learnt response, as after a change of draught."""


@dataclass(frozen=True)
class ConfirmBreak:
    """The line is broken, whether or not that was suspected. Lines count from 0."""

    line: int


@dataclass(frozen=True)
class RestoreLine:
    """The line is whole: a suspected break is rejected, or a broken line is back in service."""

    line: int


@dataclass(frozen=True)
class RenewLine:
    """The line has been replaced, so its fatigue count starts again."""

    line: int


@dataclass(frozen=True)
class SetLineLength:
    line: int
    length_m: float
    from_load_cell: bool = False


@dataclass(frozen=True)
class AcceptParameters:
    """The twin is to use the parameters that are being tracked, as they are now."""


@dataclass(frozen=True)
class UndoParameters:
    """The twin goes back to what it used before the last acceptance."""


@dataclass(frozen=True)
class NewBaseline:
    """The unit is as it should be, so drift counts from here on."""


ParameterRequest = AcceptParameters | UndoParameters | NewBaseline
AlarmRequest = Acknowledge | Shelve | TakeOutOfService | Reinstate
LineRequest = ConfirmBreak | RestoreLine | RenewLine | SetLineLength
Request = (
    LineRequest
    | ParameterRequest
    | SetCriteria
    | AlarmRequest
    | StartConnection
    | EndConnection
    | ResetRao
    | WriteNote
)
