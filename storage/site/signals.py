"""A feed's signals: numbers whose meaning the telegram does not state."""

from collections.abc import Mapping, Sequence
from typing import Any, Literal, TypeVar

from pydantic import Field

from storage.feed_settings import Register, Signal, Signals
from storage.site import quantities
from storage.site.problems import Place
from storage.site.table import Name, Table, Text, number

_PLACES = ("slot", "column", "address", "winch", "winch_name", "transducer")
_FUNCTIONS = {"holding": 3, "input": 4}
_CODES = {"int16": "h", "uint16": "H", "int32": "i", "uint32": "I", "float32": "f", "float64": "d"}
_ONE_WORD = ("int16", "uint16")
_Choice = TypeVar("_Choice")


class SignalTable(Table):
    quantity: Text = Field(description='a quantity in quotes, such as "heave" or "tension_1"')
    unit: Text | None = Field(None, description='the unit that is sent, in quotes, such as "kN"')
    positive: Text | None = Field(None, description='the direction that is sent as positive, such as "up"')
    scale: float = number("the size of one count in the unit", 1e-9, 1e9, 1.0)
    offset: float = number("what is added after scaling, in the unit", -1e9, 1e9, 0.0)
    slot: int | None = number("the slot's place after the token, a whole number", 1, 16, None)
    column: int | None = number("the column's place in the line, a whole number", 1, 200, None)
    address: int | None = number("the register's address on the wire, a whole number", 0, 65_532, None)
    table: Literal["holding", "input"] | None = Field(None, description='"holding" or "input"')
    type: Text | None = Field(None, description='the register\'s type in quotes, such as "float32"')
    word_order: Literal["high-first", "low-first"] | None = Field(
        None, description='"high-first" or "low-first"'
    )
    winch: int | None = number("the number that the display sends, a whole number", 0, 99, None)
    winch_name: Name | None = Field(None, description="the name that the display sends, in quotes")
    transducer: Name | None = Field(None, description="the name in the XDR sentence, in quotes")


def build_signals(tables: Sequence[SignalTable], place: Place) -> Signals:
    found: dict[str, list[tuple[Any, Signal]]] = {key: [] for key in _PLACES}
    taken: dict[object, int] = {}
    for index, table in enumerate(tables):
        here = place.at(index)
        keys = [key for key in _PLACES if getattr(table, key) is not None]
        if len(keys) != 1:
            raise here.error(f"must say where it is found. Give exactly one of: {', '.join(_PLACES)}.")
        signal, where = _signal(table, here), getattr(table, keys[0])
        where = where.upper() if isinstance(where, str) else where
        for key, claim in (("quantity", signal.channel), (keys[0], (keys[0], where, table.table))):
            if (first := taken.setdefault(claim, index)) != index:
                raise here.at(key).bad(getattr(table, key), f"is also in signal {first + 1}. Remove one.")
        if table.address is not None:
            where = _register(table, table.address, here)
        elif stray := [key for key in ("table", "type", "word_order") if getattr(table, key)]:
            raise here.at(stray[0]).error("is only for a Modbus `address`. Remove it.")
        found[keys[0]].append((where, signal))
    slots, columns, registers, winches, named_winches, transducers = map(tuple, found.values())
    return Signals(slots, columns, registers, winches + named_winches, transducers)


def _signal(table: SignalTable, place: Place) -> Signal:
    quantity = quantities.quantity(table.quantity)
    if quantity is None:
        raise place.at("quantity").unknown(table.quantity, "a quantity", quantities.NAMES)
    if (table.winch, table.winch_name) != (None, None) and not table.quantity.startswith("tension_"):
        raise place.at("quantity").bad(table.quantity, 'is not sent by a winch. Give one like "tension_1".')
    unit, positive = quantity.in_mru if table.slot and quantity.in_mru else (None, None)
    size = _chosen(table.unit or unit, quantity.units, f"a unit of {table.quantity}", place.at("unit"))
    if quantity.signs:
        what = f"a direction of {table.quantity}"
        size *= _chosen(table.positive or positive, quantity.signs, what, place.at("positive"))
    elif table.positive:
        raise place.at("positive").bad(table.positive, f"does not apply to {table.quantity}. Remove it.")
    return Signal(quantity.channel, size * table.scale, size * table.offset, *quantity.span)


def _register(table: SignalTable, address: int, place: Place) -> Register:
    function = _chosen(table.table, _FUNCTIONS, "a table of registers", place.at("table"))
    code = _chosen(table.type, _CODES, "a register's type", place.at("type"))
    if table.type in _ONE_WORD:
        return Register(function, address, code)
    orders = {"high-first": False, "low-first": True}
    return Register(
        function, address, code, _chosen(table.word_order, orders, "an order", place.at("word_order"))
    )


def _chosen(name: str | None, choices: Mapping[str, _Choice], what: str, place: Place) -> _Choice:
    if name is None:
        raise place.error(f"is missing, and is never guessed. Give one of: {', '.join(choices)}.")
    if name not in choices:
        raise place.unknown(name, what, choices)
    return choices[name]
