"""Finding a table's header among titles and comments."""

import csv
import re
import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import dataclass

DELIMITERS = (",", ";", "\t", "|")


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


def find_header(lines: Sequence[str], is_known: Callable[[str], bool]) -> Header | None:
    """The line and delimiter that give the most known names, and of those the most cells."""
    candidates = []
    for number, line in enumerate(lines, 1):
        for delimiter in DELIMITERS:
            if delimiter == "," or delimiter in line:
                titles = tuple(cell.strip() for cell in split(line, delimiter))
                names = tuple(map(normalise, titles))
                if known := len(set(filter(is_known, names))):
                    candidates.append(Header(number, delimiter, titles, names, known))
    return max(candidates, key=lambda header: (header.known, len(header.names)), default=None)
