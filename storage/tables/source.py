"""Where a table's lines come from: a text file, or the one sheet of a workbook that holds the table."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from storage.errors import InputError
from storage.tables.header import DELIMITERS, HEADER_LINES, Header, find_header
from storage.tables.limits import MAX_COLUMNS, Limits
from storage.tables.text import TextFile
from storage.tables.workbook import Sheet, is_workbook, sheet_heads

_SAMPLE_LINES = 500


@dataclass(frozen=True)
class Source:
    """`head` is the first lines, from which the spelling of numbers and dates is learnt."""

    text: TextFile | Sheet
    head: list[str]
    header: Header


def find_table(path: Path, is_known: Callable[[str], bool], example: str, limits: Limits) -> Source:
    texts: dict[str, TextFile | Sheet]
    if is_workbook(path):
        heads, delimiters = sheet_heads(path, _SAMPLE_LINES), "\t"
        texts = {title: Sheet(path, title) for title in heads}
    else:
        heads, delimiters = {"": list(islice(TextFile(path, limits).lines(), _SAMPLE_LINES))}, DELIMITERS
        texts = {"": TextFile(path, limits)}
    found = {
        title: Source(texts[title], head, header)
        for title, head in heads.items()
        if (header := find_header(head[:HEADER_LINES], is_known, delimiters))
    }
    if not found:
        first = next((line.strip() for head in heads.values() for line in head if line.strip()), "")
        start = f"it begins with {first[:80]!r}" if first else "it is empty"
        raise InputError(
            f"{path} has no header that Heavewatch knows: {start}. Name the columns, like {example}."
        )
    # One known name alone, such as "time", may stand on any sheet of notes.
    if len(rivals := [title for title, source in found.items() if source.header.known > 1]) > 1:
        raise InputError(
            f"{path} is ambiguous: the sheets {' and '.join(map(repr, rivals))} each hold such a table. "
            "Hide or delete all but one."
        )
    source = max(found.values(), key=lambda source: source.header.known)
    if len(source.header.names) > MAX_COLUMNS:
        raise InputError(
            f"{source.text.place(source.header.line_number)}: there are over {MAX_COLUMNS:,} columns. "
            "Remove those that are not needed."
        )
    return source
