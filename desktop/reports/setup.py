"""What a report needs of the site file. It is stored with each unit at each start."""

import json
from collections.abc import Iterable
from datetime import time
from math import inf
from typing import TYPE_CHECKING, ClassVar, Self

from pydantic import BaseModel, ConfigDict, ValidationError

from desktop.forecast.products import PRODUCTS
from desktop.reports.shifts import Calendar
from estimation.display_units import METRIC, DisplayUnits
from estimation.mooring.layout import Mooring
from estimation.records import Document, Records
from estimation.unit import Unit
from storage.report_settings import ReportSettings
from storage.site import Site

if TYPE_CHECKING:
    from storage.history import History


class Stored(BaseModel):
    """A document of the history. Later releases must read it, so a new field needs a default."""

    model_config = ConfigDict(frozen=True, ser_json_inf_nan="strings", defer_build=True)
    kind: ClassVar[str]
    time_s: float

    def records(self, unit: str) -> Records:
        return Records(
            unit, documents=(Document(self.time_s, self.kind, json.loads(self.model_dump_json())),)
        )

    @classmethod
    def read(
        cls, history: "History", unit: str, from_s: float = -inf, to_s: float = inf, last: int | None = None
    ) -> list[Self]:
        """A damaged one is passed over: the report then gives what it held as unknown."""
        found = []
        for document in history.documents(unit, cls.kind, from_s, to_s, last):
            try:
                found.append(cls.model_validate(document.value))
            except ValidationError:
                continue
        return found


class Setup(Stored):
    """`names` are the user's own, which must not be taken for figures in a sentence."""

    kind = "setup"
    site: str = ""
    time_zone: str = ReportSettings.time_zone
    shift_starts: tuple[time, ...] = ReportSettings.shift_starts
    display: DisplayUnits = METRIC
    names: tuple[str, ...] = ()
    mooring: Mooring | None = None
    example_note: str = ""

    @property
    def calendar(self) -> Calendar:
        return Calendar(self.time_zone, self.shift_starts)


def setup_of(unit: Unit, site: Site | None, time_s: float) -> Setup:
    """A replay of a preset has no site."""
    settings = site.reports if site else ReportSettings()
    feeds = [f for entry in (site.units if site else ()) if entry.unit.name == unit.name for f in entry.feeds]
    lines = unit.mooring.lines if unit.mooring else ()
    return Setup(
        time_s=time_s,
        site=site.name if site else "",
        time_zone=settings.time_zone,
        shift_starts=settings.shift_starts,
        display=site.display if site else METRIC,
        names=(
            unit.name,
            *(line.name for line in lines),
            *(feed.name for feed in feeds),
            *(product.title for product in PRODUCTS.values()),
        ),
        mooring=unit.mooring,
        example_note=unit.example_note,
    )


def setup_at(history: "History", units: Iterable[str], time_s: float) -> Setup:
    """The newest of these units' by then; or else their first; or else the defaults."""
    units = list(units)
    earlier = [each for unit in units for each in Setup.read(history, unit, to_s=time_s, last=1)]
    if earlier:
        return max(earlier, key=lambda setup: setup.time_s)
    later = [each for unit in units for each in Setup.read(history, unit, time_s)]
    return min(later, key=lambda setup: setup.time_s, default=Setup(time_s=time_s))
