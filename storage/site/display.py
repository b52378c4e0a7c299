"""The units that the site's crew reads and types."""

from pydantic import Field

from estimation.display_units import FORCES, LENGTHS, PRESSURES, SPEEDS, DisplayUnits, Measure
from storage.site.problems import Place, suggestion
from storage.site.table import Table, Text


class DisplayTable(Table):
    length: Text = Field(default="m", description='"m" or "ft"')
    force: Text = Field(default="kN", description='"kN", "tonnes" or "kips"')
    pressure: Text = Field(default="bar", description='"bar" or "psi"')
    speed: Text = Field(default="m/s", description='"m/s" or "knots"')


def build_display(table: DisplayTable, place: Place) -> DisplayUnits:
    def chosen(key: str, measures: dict[str, Measure]) -> Measure:
        if (name := getattr(table, key)) not in measures:
            raise place.at(key).bad(name, f"is not a unit of {key}. {suggestion(name, list(measures))}")
        return measures[name]

    return DisplayUnits(
        chosen("length", LENGTHS),
        chosen("force", FORCES),
        chosen("pressure", PRESSURES),
        chosen("speed", SPEEDS),
    )
