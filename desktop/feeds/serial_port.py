"""Serial ports."""

import errno
import re
import sys
import time
from contextlib import suppress
from urllib.parse import SplitResult, unquote

import serial

from desktop.feeds.transport import PORT_LOST, READ_TIMEOUT_S, REOPEN_AFTER_SILENCE_S, url_options
from storage.errors import InputError

_DEFAULTS = {"baud": "9600", "bytesize": "8", "parity": "N", "stopbits": "1"}
_CHOICES = {"bytesize": ("7", "8"), "parity": ("N", "E", "O", "M", "S"), "stopbits": ("1", "1.5", "2")}
_PARITY_LETTERS = {name.upper(): letter for letter, name in serial.PARITY_NAMES.items()}
_BAUD_RANGE = range(50, 4_000_001)
_WINDOWS_PORT = re.compile(r"(?:/|/?\\\\\.\\)?(COM\d{1,3})[:/]?", re.IGNORECASE)
"""pyserial itself adds the prefix that COM10 and above need."""
_GATHER_S = 0.003
"""A wait after the first byte, so that the thread does not wake for each one."""


class SerialTransport:
    """`serial:///dev/ttyUSB0?baud=19200` or `serial://COM3`, opened exclusively."""

    is_remote, patience_s, lost = False, REOPEN_AFTER_SILENCE_S, PORT_LOST

    def __init__(self, url: SplitResult) -> None:
        named = unquote(url.netloc + url.path)
        on_windows = _WINDOWS_PORT.fullmatch(named)
        if not on_windows and bool(url.netloc) == bool(url.path):
            raise InputError("write it as serial:///dev/ttyUSB0?baud=19200 (three slashes) or serial://COM3.")
        self._device = on_windows[1].upper() if on_windows else named
        self.address = f"serial://{self._device}" + (f"?{url.query}" if url.query else "")
        options = {
            name: text.upper() for name, text in (_DEFAULTS | url_options(url.query, _DEFAULTS)).items()
        }
        options["parity"] = _PARITY_LETTERS.get(options["parity"], options["parity"])
        for name, choices in _CHOICES.items():
            if options[name] not in choices:
                raise InputError(f"`{name}` must be one of: {', '.join(choices)}.")
        if not options["baud"].isdecimal() or int(options["baud"]) not in _BAUD_RANGE:
            raise InputError("`baud` must be the sensor's baud rate, such as 4800 or 19200.")
        self._port = serial.Serial(
            baudrate=int(options["baud"]),
            bytesize=int(options["bytesize"]),
            parity=options["parity"],
            stopbits=float(options["stopbits"]),
            timeout=READ_TIMEOUT_S,
            exclusive=True,
        )
        self._port.port = self._device

    def open(self) -> None:
        try:
            self._port.open()
        except OSError as error:
            raise self._explain(error) from error
        except Exception as error:
            # pyserial lets ValueError and termios.error through when a driver refuses a setting.
            raise InputError(f"{self._device} refuses these settings: {error}. Check them.") from error

    def _explain(self, error: OSError) -> Exception:
        # On Windows pyserial gives no error number, and a busy port is "access denied".
        busy_on_windows = sys.platform == "win32" and "PermissionError" in str(error)
        if error.errno in (errno.EAGAIN, errno.EBUSY) or busy_on_windows:
            return InputError(f"{self._device} is in use by another program or feed. Close that one.")
        if error.errno in (errno.EACCES, errno.EPERM):
            return InputError(
                f"no permission to open {self._device}. Add this user to its group (often dialout), "
                "then log in again."
            )
        if error.errno == errno.EISDIR or f"({errno.ENOTTY}," in str(error):
            return InputError(f"{self._device} is not a serial port. To read a log, use `heavewatch replay`.")
        return OSError(f"{self._device} is not connected. Check the cable and the adapter.")

    def read(self) -> list[bytes]:
        first = self._port.read(1)
        if not first:
            return []
        time.sleep(_GATHER_S)
        return [first + self._port.read(self._port.in_waiting)]

    def close(self) -> None:
        with suppress(OSError):
            self._port.close()
