"""The file that says what went wrong, for whoever is asked to mend it."""

import logging
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from importlib.metadata import version
from logging.handlers import RotatingFileHandler
from pathlib import Path
from types import TracebackType
from typing import TYPE_CHECKING

from platformdirs import user_log_path

if TYPE_CHECKING:
    from estimation.parts.guard import Failure

FILE_BYTES, OLD_FILES = 1_000_000, 4
_LONGEST_ENTRY = 20_000

_log = logging.getLogger(__name__)


def log_path() -> Path:
    return user_log_path("heavewatch", appauthor=False) / "heavewatch.log"


def log_failure(unit: str, failure: "Failure") -> None:
    """A repeat is left out, so that a part which fails every time does not flood the log."""
    if not failure.is_repeat:
        _log.error("%s: %s", unit, failure.what, exc_info=failure.error)


class _LogFile(RotatingFileHandler):
    """An entry that cannot be written is dropped, and the next one tries again."""

    def __init__(self, path: Path) -> None:
        super().__init__(path, "a", FILE_BYTES, OLD_FILES, "utf-8", delay=True, errors="backslashreplace")
        layout = "%(asctime)sZ %(levelname)s %(process)d [%(threadName)s] %(message)s"
        self.formatter = logging.Formatter(layout, "%Y-%m-%dT%H:%M:%S")
        self.formatter.converter = time.gmtime

    def format(self, record: logging.LogRecord) -> str:
        text, half = super().format(record), _LONGEST_ENTRY // 2
        return text if len(text) <= _LONGEST_ENTRY else f"{text[:half]} ... {text[-half:]}"

    def emit(self, record: logging.LogRecord) -> None:
        with suppress(OSError):
            Path(self.baseFilename).parent.mkdir(parents=True, exist_ok=True)
        super().emit(record)

    def handleError(self, record: logging.LogRecord) -> None:
        with suppress(OSError):
            if self.stream is not None:
                self.stream.close()
        self.stream = None  # type: ignore[assignment, unused-ignore]

    def note(self, words: str, error: BaseException | None = None) -> None:
        """For the file alone: the terminal is told in other words, or not at all."""
        details = None if error is None else (type(error), error, error.__traceback__)
        level = logging.INFO if error is None else logging.ERROR
        self.handle(logging.LogRecord(__name__, level, "", 0, words, None, details))


@contextmanager
def logging_to_file() -> Iterator[None]:
    """Warnings and worse, with whatever any thread or any of Qt's slots leaves uncaught."""
    file, root = _LogFile(log_path()), logging.getLogger()
    with ExitStack() as stack:
        stack.callback(_close, file)
        root.addHandler(file)
        stack.callback(root.removeHandler, file)
        for module, hook in ((sys, _uncaught), (threading, _uncaught_in_thread)):
            stack.callback(setattr, module, "excepthook", module.excepthook)
            module.excepthook = hook  # type: ignore[attr-defined]
        file.note(f"Heavewatch {version('heavewatch')} started.")
        try:
            yield
        except Exception as error:
            file.note("Heavewatch cannot go on.", error)
            raise
        file.note("Heavewatch stopped.")


def _close(file: _LogFile) -> None:
    with suppress(OSError):
        file.close()


def _uncaught(kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
    _log.error("An error was not caught.", exc_info=(kind, error, trace))


def _uncaught_in_thread(failure: threading.ExceptHookArgs) -> None:
    if failure.exc_type is not SystemExit:
        _log.error("A thread has ended with an error.", exc_info=failure.exc_value)
