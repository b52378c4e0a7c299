"""What an experiment takes and gives."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Protocol, TypeVar

from estimation.twin.subject import Subject
from estimation.unit import Unit

_Item = TypeVar("_Item")


class Progress(Protocol):
    def __call__(self, items: Sequence[_Item], /) -> Iterable[_Item]:
        """Gives the items back, and shows how many are done."""


@dataclass(frozen=True)
class Bench:
    """With `quick`, runs are short and few: enough to see the experiment work, not to quote."""

    preset: Callable[[str], Unit]
    progress: Progress
    quick: bool = False
    clock: Callable[[], float] = lambda: math.nan
    """Processor time in seconds, for an experiment that gives its speed."""

    def subject(self, preset: str) -> Subject:
        unit = self.preset(preset)
        if unit.floater is None or unit.mooring is None:
            raise ValueError(f"{preset} cannot be simulated")
        return Subject(unit.floater, unit.mooring)


@dataclass(frozen=True)
class Comparison:
    """Each row begins with its name, under the first heading. A NaN is a figure that does not exist."""

    title: str
    headings: tuple[str, ...]
    rows: Sequence[Sequence[str | float]]
    notes: tuple[str, ...] = ()
    digits: int = 3


Experiment = Callable[[Bench], list[Comparison]]
