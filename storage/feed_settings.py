"""A feed as the site file describes it."""

from dataclasses import dataclass
from pathlib import Path

DELIMITED, MODBUS = "delimited", "modbus"
"""The formats that exist only through a feed's signals."""
TENSION_SPAN_N = (-1e6, 1e8)
"""An unloaded cell may read a little below zero."""


@dataclass(frozen=True)
class Signal:
    """A number whose meaning the site file gives: `channel` is `factor` × number + `offset`, in SI.

    A value outside `low` to `high` is not believed.
    """

    channel: str
    factor: float
    offset: float
    low: float
    high: float


@dataclass(frozen=True)
class Register:
    """`function` is Modbus's code for the read, `address` counts from 0, and `code` is that of `struct`."""

    function: int
    address: int
    code: str
    low_word_first: bool = False


@dataclass(frozen=True)
class Signals:
    """Where each signal is found. Slots and columns count from 1; names are in upper case."""

    slots: tuple[tuple[int, Signal], ...] = ()
    columns: tuple[tuple[int, Signal], ...] = ()
    registers: tuple[tuple[Register, Signal], ...] = ()
    winches: tuple[tuple[int | str, Signal], ...] = ()
    transducers: tuple[tuple[str, Signal], ...] = ()


@dataclass(frozen=True)
class LineLayout:
    """A delimited line. A space as `delimiter` stands for any run of blanks."""

    columns: int = 0
    delimiter: str = ","
    decimal_mark: str = "."
    prefix: str = ""
    one_per_datagram: bool = False


@dataclass(frozen=True)
class RawLogSettings:
    folder: Path
    unit: str


@dataclass(frozen=True)
class FeedSettings:
    """`format` is None to recognise it; `invert` holds any of `heave`, `roll` and `pitch`.

    `senders` are IPv4 addresses and `sources` are names in tag blocks; with none, all are heard.
    """

    name: str
    url: str
    format: str | None = None
    invert: frozenset[str] = frozenset()
    senders: frozenset[str] = frozenset()
    sources: frozenset[str] = frozenset()
    signals: Signals = Signals()
    layout: LineLayout = LineLayout()
    psxn_token: int | None = None
    raw_log: RawLogSettings | None = None
