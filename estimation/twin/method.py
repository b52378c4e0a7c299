"""What every way of estimating the waves and their loads takes and gives."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Protocol

from estimation import channels
from estimation.series import FloatArray, Series
from estimation.twin.outlook import MethodReport
from estimation.twin.subject import Subject

STEP_S = 0.1
ESTIMATES = (channels.WAVE_ELEVATION, *channels.EXCITATION)

Model = Mapping[str, FloatArray]
"""All that a method has learnt, as plain arrays."""


class TrainingError(Exception):
    """Why these runs cannot train the method, as a sentence for the user."""


class Estimator(Protocol):
    @property
    def lag_steps(self) -> int:
        """At most 25."""

    def update(self, sensed: Series) -> Series:
        """From rows `STEP_S` apart that follow on from the last, with NaN where nothing was measured.

        Gives as many rows, each for the time `lag_steps` earlier: `ESTIMATES`, their `channels.deviation`,
        and `channels.MOORING_TOTALS` if the method has its own. What it cannot tell is NaN or left out.
        """

    def report(self) -> MethodReport: ...


@dataclass(frozen=True)
class Method:
    """`train` takes runs at `STEP_S` with the truth beside the motion. A method without it gets no model."""

    summary: str
    start: Callable[[Subject, Model], Estimator]
    train: Callable[[Subject, Sequence[Series]], Model] | None = None
    gives_totals: bool = False
