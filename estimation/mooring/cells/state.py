"""A line's load cell as the screen shows it."""

from dataclasses import dataclass
from enum import StrEnum


class Health(StrEnum):
    OK = "ok"
    STUCK = "stuck"
    DRIFTING = "drifting"
    LOST = "lost"


@dataclass(frozen=True)
class Calibration:
    """The whole length with which the model would match the cell, and the tension at rest that it gives."""

    length_m: float
    pretension_N: float


@dataclass(frozen=True)
class LineCell:
    """`difference_N` is the cell less the model, over the last ten minutes.

    `unloaded` is true while the cell reads almost nothing and the model does not: the line or the cell
    has broken.
    """

    measured_N: float | None
    difference_N: float | None
    health: Health
    reason: str
    calibration: Calibration | None
    unloaded: bool = False
