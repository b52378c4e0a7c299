"""The sheets of an Excel workbook as lines of tab-separated text, so that one reader serves both."""

import re
import warnings
import zipfile
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from datetime import datetime, time, timedelta
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING, Any

from storage.errors import InputError
from storage.tables.limits import MAX_COLUMNS, MAX_LINE_CHARACTERS, WORKBOOK, check_packing

if TYPE_CHECKING:
    from openpyxl import Workbook

ZIP = b"PK\x03\x04"
OLD_EXCEL = b"\xd0\xcf\x11\xe0"

_SAVE_AS = "Save it as .xlsx or CSV."
_OTHER_ARCHIVES = {
    "content.xml": "an OpenDocument spreadsheet (.ods)",
    "xl/workbook.bin": "a binary Excel workbook (.xlsb)",
    "Index/Document.iwa": "a Numbers spreadsheet",
}
_LARGEST_PARTS_BYTES = {"xl/sharedStrings.xml": 100_000_000, "xl/styles.xml": 20_000_000}
"""Unlike the sheets, these parts are read whole."""
_MOST_SHEETS = 200
_UNWORKED = "formula with no saved value; save it again in Excel"
_SEPARATORS = str.maketrans('\t\r\n"', "   '")
_LIKE_THOUSANDS = re.compile(r"-?\d{1,3}\.\d{3}")

# They tell of styles and extensions that would be lost on saving, and we only read.
warnings.filterwarnings("ignore", category=UserWarning, module="openpyxl")


def is_workbook(path: Path) -> bool:
    """By its first bytes. Kinds that we do not read count too, so that they are refused by name."""
    return first_bytes(path) in (ZIP, OLD_EXCEL)


def sheet_heads(path: Path, rows: int) -> dict[str, list[str]]:
    """The first lines of each sheet that is not hidden."""
    with _opened(path) as book:
        if len(book.worksheets) > _MOST_SHEETS:
            raise InputError(f"{path} has over {_MOST_SHEETS} sheets. Copy the table to a new workbook.")
        titles = [sheet.title for sheet in book.worksheets if sheet.sheet_state == "visible"]
        return {title: list(islice(_lines(path, book, title), rows)) for title in titles}


class Sheet:
    """Like `TextFile`. A line's number is that of its row."""

    def __init__(self, path: Path, title: str) -> None:
        self._path, self._title = path, title
        self.line_number = 0
        self.line = ""
        self.progress = 0.0

    def place(self, line_number: int) -> str:
        return f"{self._path}, sheet {self._title!r}, row {line_number}"

    def lines(self) -> Iterator[str]:
        with _opened(self._path) as book:
            stated_rows = book[self._title].max_row or WORKBOOK.most_rows
            for number, line in enumerate(_lines(self._path, book, self._title), 1):
                self.line_number, self.line, self.progress = number, line, min(number / stated_rows, 1.0)
                yield line
        self.progress = 1.0


def first_bytes(path: Path) -> bytes:
    try:
        if path.is_file():
            with path.open("rb") as file:
                return file.read(4)
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}. Check the path.") from error
    return b""


@contextmanager
def _opened(path: Path, *, values: bool = True) -> Iterator["Workbook"]:
    from openpyxl import load_workbook

    if first_bytes(path) == OLD_EXCEL:
        raise InputError(
            f"{path} is an old Excel workbook (.xls), or one with a password, which Heavewatch does not "
            f"read. {_SAVE_AS}"
        )
    try:
        with path.open("rb") as file:
            _check_archive(path, zipfile.ZipFile(file).infolist())
            yield load_workbook(file, read_only=True, data_only=values, keep_links=False)
    except InputError:
        raise
    except Exception as error:  # The library passes on whatever its zip and XML parsers raise.
        raise InputError(f"{path} is a damaged or incomplete workbook. Copy or save it again.") from error


def _check_archive(path: Path, parts: Sequence[zipfile.ZipInfo]) -> None:
    """The stated sizes can be trusted, since `zipfile` stops at them."""
    names = {part.filename for part in parts}
    for name, kind in _OTHER_ARCHIVES.items():
        if name in names:
            raise InputError(f"{path} is {kind}, which Heavewatch does not read. {_SAVE_AS}")
    if not any(name.startswith("xl/") for name in names):
        raise InputError(
            f"{path} is a zip archive, and not an Excel workbook. Unpack it, and give the table."
        )
    unpacked_bytes = sum(part.file_size for part in parts)
    WORKBOOK.check(path, unpacked_bytes)
    check_packing(path, path.stat().st_size, unpacked_bytes)
    if any(part.file_size > _LARGEST_PARTS_BYTES.get(part.filename, part.file_size) for part in parts):
        raise InputError(f"{path} holds too much text or formatting. Save the sheet as CSV.")


def _rows(book: "Workbook", title: str) -> Iterator[Sequence[Any]]:
    sheet: Any = book[title]
    # Some programs state too small a size, and the library would leave out what lies beyond it.
    sheet.reset_dimensions()
    yield from sheet.rows


def _lines(path: Path, book: "Workbook", title: str) -> Iterator[str]:
    from openpyxl.cell.read_only import ReadOnlyCell

    formulas = None
    with ExitStack() as stack:
        for number, row in enumerate(_rows(book, title), 1):
            WORKBOOK.check(path, 0, number)
            cells = [_text(cell.value) for cell in row[: MAX_COLUMNS + 1]]
            # A formula that was never worked out looks like a formatted empty cell, until the sheet is
            # read a second time for its formulas.
            if any(type(c) is ReadOnlyCell and c.value is None and c.data_type == "n" for c in row):
                formulas = formulas or enumerate(
                    _rows(stack.enter_context(_opened(path, values=False)), title), 1
                )
                typed = next(found for at, found in formulas if at == number)
                for index, (cell, saved) in enumerate(zip(typed, row[: len(cells)], strict=False)):
                    if cell.data_type == "f" and saved.value is None and saved.data_type == "n":
                        cells[index] = _UNWORKED
            line = "\t".join(cells).rstrip("\t")
            if len(line) > MAX_LINE_CHARACTERS:
                raise InputError(
                    f"{Sheet(path, title).place(number)}: the row has over {MAX_LINE_CHARACTERS:,} "
                    "characters. Shorten its texts."
                )
            yield f"{line}\n"


def _text(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, float):
        # A further zero keeps 1.234 from being taken for thousands among texts with decimal commas.
        return f"{value}0" if _LIKE_THOUSANDS.fullmatch(repr(value)) else repr(value)
    if isinstance(value, datetime):
        return value.date().isoformat() if value.time() == time() else value.isoformat()
    if isinstance(value, timedelta):
        return _text(value.total_seconds())
    return str(value).translate(_SEPARATORS)
