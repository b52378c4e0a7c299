"""What a form is made of, and how a field's text and the file's value turn into each other."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import Enum, auto
from typing import Any, Protocol

from estimation.display_units import LENGTHS, DisplayUnits, Measure
from widgets.setup.typed_numbers import number_text, read_degrees, read_number

Key = tuple[str | int, ...]
HEMISPHERES = {"latitude": "NS", "longitude": "EW"}
_DIGITS_WRITTEN, _DIGITS_CONVERTED = 10, 5
_PPG_KG_PER_M3 = 0.45359237 / 0.003785411784


class Draft(Protocol):
    """The site file as it is being changed."""

    def value(self, path: Key) -> Any: ...

    def owns(self, path: Key) -> bool: ...

    def set(self, path: Key, value: Any) -> None: ...


class Kind(Enum):
    NUMBER = auto()
    DEGREES = auto()
    TEXT = auto()
    WORDS = auto()
    """A list, typed with commas between."""
    CHOICE = auto()
    SWITCH = auto()
    """Yes writes the field's `on`. No writes false if that is true, and otherwise takes the key out."""
    INVERTED = auto()
    """Whether the list holds the field's `on`."""
    PORT = auto()


@dataclass(frozen=True)
class Field:
    """`unit` is a key of `measures`, or a plain symbol. One that is `needed` cannot be left to a default."""

    key: Key
    label: str
    unit: str = ""
    kind: Kind = Kind.NUMBER
    hint: str = ""
    on: Any = None
    needed: bool = False
    span: int = 1

    def measure(self, units: DisplayUnits) -> Measure:
        return measures(units).get(self.unit, Measure(self.unit, 1.0))

    def title(self, units: DisplayUnits) -> str:
        symbol = self.measure(units).symbol
        return f"{self.label} ({symbol})" if symbol and self.kind is Kind.NUMBER else self.label

    def text(self, value: Any, units: DisplayUnits) -> str:
        if isinstance(value, int | float) and self.kind is Kind.NUMBER:
            measure = self.measure(units)
            digits = _DIGITS_WRITTEN if measure.size_si == 1 else _DIGITS_CONVERTED
            return number_text(measure.from_si(float(value)), digits)
        if isinstance(value, list) and self.kind is Kind.WORDS:
            return ", ".join(map(str, value))
        return "" if value is None else str(value)

    def read(self, text: str, units: DisplayUnits) -> Any:
        """The value for the file. Raises ValueError with advice."""
        if self.kind is Kind.WORDS:
            return text.replace(",", " ").replace(";", " ").split()
        if self.kind is Kind.DEGREES:
            value = read_degrees(text, HEMISPHERES[self.unit])
        elif self.kind is Kind.NUMBER:
            value = self.measure(units).to_si(read_number(text))
        else:
            return text.strip()
        value = float(f"{value:.{_DIGITS_WRITTEN}g}")
        return int(value) if value.is_integer() and abs(value) < 1e15 else value


def measures(units: DisplayUnits) -> Mapping[str, Measure]:
    """Sized in the unit that the file's key names, which is not always SI."""
    oilfield = units.length == LENGTHS["ft"]
    return {
        "m": units.length,
        "kN": Measure(units.force.symbol, units.force.size_si / 1e3),
        "bar": Measure(units.pressure.symbol, units.pressure.size_si / 1e5),
        "share": Measure("%", 0.01),
        "min": Measure("min", 60.0),
        "bore": Measure("in", 25.4) if oilfield else Measure("mm", 1.0),
        "mud": Measure("ppg", _PPG_KG_PER_M3) if oilfield else Measure("kg/m³", 1.0),
    }


@dataclass(frozen=True)
class Entries:
    """A list, or a table of named entries, that the crew adds to. `first` begins an empty one."""

    key: Key
    noun: str
    first: Mapping[str, Any]
    is_named: bool = False


@dataclass(frozen=True)
class Group:
    """A card. With `rows`, its fields repeat for each entry. With `when`, it needs that key to be set."""

    title: str
    fields: tuple[Field, ...]
    note: str = ""
    rows: Entries | None = None
    when: Key | None = None


@dataclass(frozen=True)
class Sheet:
    """A tab. With `each`, it shows one entry at a time, and its keys start from that entry."""

    title: str
    groups: tuple[Group, ...]
    of_unit: bool = True
    each: Entries | None = None


@dataclass(frozen=True)
class Spot:
    """What the page shows."""

    sheet: str
    unit: int = 0
    entry: str | int = 0


@dataclass(frozen=True)
class Remark:
    """A mistake in the crew's words. `where` leads to it in words, and `spot` on the page."""

    path: Key
    text: str
    where: str = ""
    spot: Spot | None = None
