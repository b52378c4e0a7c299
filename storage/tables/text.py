"""The lines of a text file, however it was packed and encoded."""

import codecs
import gzip
import io
import zlib
from collections.abc import Iterator
from contextlib import ExitStack
from functools import partial
from pathlib import Path

from storage.errors import InputError
from storage.tables.limits import HELD, MAX_LINE_CHARACTERS, Limits, check_packing
from storage.tables.workbook import OLD_EXCEL, ZIP

_GZIP = b"\x1f\x8b"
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

    def __init__(self, path: Path, limits: Limits = HELD) -> None:
        self.path = path
        self._limits = limits
        self.line_number = 0
        self.line = ""
        self.progress = 0.0
        """The share of the file's bytes that has been read."""

    def place(self, line_number: int) -> str:
        return f"{self.path}, line {line_number}"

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
        self._limits.check(self.path, size)
        with ExitStack() as stack:
            raw = stack.enter_context(self.path.open("rb"))
            stream = stack.enter_context(gzip.GzipFile(fileobj=raw)) if raw.peek(2)[:2] == _GZIP else raw
            start = stream.read(256)
            if start.startswith((ZIP, OLD_EXCEL)):
                raise InputError(
                    f"{self.path} is a workbook or a zip archive, where text is needed. "
                    "Unpack it, or give the text file."
                )
            # Counting is a hundred times quicker than reading, so a refusal need not wait for the rows.
            if self._limits is HELD:
                rows = start.count(b"\n")
                for block in iter(partial(stream.read, 1 << 20), b""):
                    rows += block.count(b"\n")
                    self._check_size(raw.tell(), stream.tell(), rows)
            stream.seek(0)
            text = stack.enter_context(io.TextIOWrapper(stream, _encoding(start), _OR_WINDOWS_1252))
            self.line_number = 0
            while line := text.readline(MAX_LINE_CHARACTERS + 1):
                self.line = line
                self.line_number += 1
                if len(line) > MAX_LINE_CHARACTERS and not line.endswith("\n"):
                    raise NotTextError(
                        f"{self.place(self.line_number)}: the line has over "
                        f"{MAX_LINE_CHARACTERS:,} characters. Check that it is the right file."
                    )
                if not self.line_number % 256:
                    self._check_size(raw.tell(), stream.tell(), self.line_number)
                    self.progress = raw.tell() / max(size, raw.tell())
                yield line
            self.progress = 1.0

    def _check_size(self, packed_bytes: int, unpacked_bytes: int, rows: int) -> None:
        check_packing(self.path, packed_bytes, unpacked_bytes)
        self._limits.check(self.path, unpacked_bytes, rows)
