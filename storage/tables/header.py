"""Finding a table's header among titles and comments."""

import csv
import re
import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import chain, pairwise, repeat

from storage.tables.limits import MAX_COLUMNS
from storage.tables.units import SPELLINGS

DELIMITERS = ",;\t|"
HEADER_LINES = 200
"""The header is looked for in this many lines."""

_WORD = re.compile(r"[^\W\d_]{2}")
_SYMBOLS = {spelling: symbol for symbol, spellings in SPELLINGS.items() for spelling in spellings}


@dataclass(frozen=True)
class Header:
    """`titles` are as written and `names` are normalised. `known` counts the names that were expected."""

    line_number: int
    delimiter: str
    titles: tuple[str, ...]
    names: tuple[str, ...]
    known: int


def normalise(title: str) -> str:
    """`Heave (m)`, `HEAVE_M` and `heave [m]` are all `heave_m`."""
    text = unicodedata.normalize("NFKC", title).lower().replace("°", " deg ")
    text = re.sub(r"[\W_]+", "_", text).strip("_")
    return re.sub(r"_m_s_?2$", "_mps2", re.sub(r"_m_s$", "_mps", text))


def split(line: str, delimiter: str) -> list[str]:
    return next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])


def find_header(
    lines: Sequence[str], is_known: Callable[[str], bool], delimiters: str = DELIMITERS
) -> Header | None:
    """The line and delimiter that give the most known names, and of those the most cells."""
    candidates = []
    for number, (line, below) in enumerate(pairwise([*lines, ""]), 1):
        for delimiter in delimiters if _WORD.search(line) else "":
            if delimiter == delimiters[0] or delimiter in line:
                titles = tuple(cell.strip() for cell in split(line, delimiter)[: MAX_COLUMNS + 1])
                units = chain(split(below, delimiter), repeat(""))
                names = tuple(_name(*cells, is_known) for cells in zip(titles, units, strict=False))
                if known := len(set(filter(is_known, names))):
                    candidates.append(Header(number, delimiter, titles, names, known))
    return max(candidates, key=lambda header: (header.known, len(header.names)), default=None)


def _name(title: str, below: str, is_known: Callable[[str], bool]) -> str:
    """`Roll (degrees)` is `roll_deg`, and so is `Roll` with `deg` in the cell below."""
    name = normalise(title)
    if is_known(name) or not name[:1].isalpha():
        return name
    unit = normalise(below)
    stem, _, ending = name.rpartition("_")
    guesses = (f"{stem}_{_SYMBOLS.get(ending, ending)}", f"{name}_{_SYMBOLS.get(unit, unit)}")
    return next(filter(is_known, guesses), name)
