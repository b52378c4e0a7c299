"""Work that must not hold up the window. The GUI thread looks for the outcome; nothing calls into Qt."""

import logging
import threading
from collections.abc import Callable
from typing import Generic, TypeVar

from storage.errors import InputError

_Result = TypeVar("_Result")
_Progress = Callable[[float], None]
_STOP_WAIT_S = 2.0

_log = logging.getLogger(__name__)


class _StoppedError(Exception):
    pass


class Job(Generic[_Result]):
    """Starts at once. The work reports its share done, and that is where it can be stopped."""

    def __init__(self, work: Callable[[_Progress], _Result]) -> None:
        self.share = 0.0
        self.result: _Result | None = None
        self.problem = ""
        self._stopping = False
        self._thread = threading.Thread(target=self._run, args=(work,), name="history job", daemon=True)
        self._thread.start()

    @property
    def done(self) -> bool:
        return not self._thread.is_alive()

    def stop(self) -> None:
        self._stopping = True

    def join(self) -> None:
        self._thread.join(_STOP_WAIT_S)

    def _report(self, share: float) -> None:
        if self._stopping:
            raise _StoppedError
        self.share = share

    def _run(self, work: Callable[[_Progress], _Result]) -> None:
        try:
            self.result = work(self._report)
        except _StoppedError:
            self.problem = "Stopped. No file was written."
        except InputError as error:
            self.problem = str(error)
        except Exception as error:
            _log.exception("Work on the history failed")
            self.problem = f"This failed because of a fault in Heavewatch ({type(error).__name__})."
