"""The lines of a text file, however it was packed and encoded."""

import codecs
import gzip
import io
import zlib
from collections.abc import Iterator
from contextlib import ExitStack
from pathlib import Path

from storage.errors import InputError

MAX_LINE_CHARACTERS = 65_536

_GZIP = b"\x1f\x8b"
_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_OR_WINDOWS_1252 = "heavewatch-or-windows-1252"


class NotTextError(InputError):
    """The file has no lines of a sensible length."""


def _as_windows_1252(error: UnicodeError) -> tuple[str, int]:
    """Bytes that are not UTF-8 can first come anywhere in a file, so they are decided as they come."""
    if not isinstance(error, UnicodeDecodeError):
        raise error
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error(_OR_WINDOWS_1252, _as_windows_1252)


def _encoding(start: bytes) -> str:
    for mark, encoding in _MARKS:
        if start.startswith(mark):
            return encoding
    # With no mark, UTF-16 shows by the zero byte in each Latin letter and digit.
    if start[1::2].count(0) > 0.4 * len(start):
        return "utf-16-le"
    return "utf-16-be" if start[::2].count(0) > 0.4 * len(start) else "utf-8-sig"


class TextFile:
    """Each pass reads the file anew. Lines end in "\\n", except perhaps the last."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.line_number = 0
        self.line = ""
        self.progress = 0.0
        """The share of the file's bytes that has been read."""

    def lines(self) -> Iterator[str]:
        try:
            yield from self._lines()
        except (gzip.BadGzipFile, zlib.error, EOFError) as error:
            raise InputError(f"{self.path} is a damaged or incomplete gzip file. Copy it again.") from error
        except OSError as error:
            raise InputError(f"Cannot read {self.path}: {error.strerror}. Check the path.") from error

    def _lines(self) -> Iterator[str]:
        size = self.path.stat().st_size
        if not self.path.is_file():
            raise InputError(f"{self.path} is a folder, a pipe or a device. Give the name of a file.")
        with ExitStack() as stack:
            raw = stack.enter_context(self.path.open("rb"))
            stream = stack.enter_context(gzip.GzipFile(fileobj=raw)) if raw.peek(2)[:2] == _GZIP else raw
            start = stream.read(256)
            stream.seek(0)
            if start.startswith(_WORKBOOKS):
                raise InputError(
                    f"{self.path} is an Excel workbook or a zip archive, which Heavewatch does not read. "
                    "Save the sheet as CSV, or unpack the archive."
                )
            text = stack.enter_context(io.TextIOWrapper(stream, _encoding(start), _OR_WINDOWS_1252))
            self.line_number = 0
            while line := text.readline(MAX_LINE_CHARACTERS):
                self.line = line
                self.line_number += 1
                if len(line) == MAX_LINE_CHARACTERS:
                    raise NotTextError(
                        f"{self.path}, line {self.line_number}: the line has over "
                        f"{MAX_LINE_CHARACTERS - 1} characters. Check that the file is a CSV table."
                    )
                if not self.line_number % 256:
                    self.progress = raw.tell() / max(size, raw.tell())
                yield line
            self.progress = 1.0
