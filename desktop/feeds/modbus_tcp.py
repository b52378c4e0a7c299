"""Modbus TCP, as a client that only reads."""

import struct
import time
from collections.abc import Iterable
from typing import TYPE_CHECKING
from urllib.parse import SplitResult

from desktop.feeds.formats import modbus
from desktop.feeds.tcp import connect
from desktop.feeds.transport import CONNECT_TIMEOUT_S, READ_TIMEOUT_S, number_option, remote_end, url_options
from storage.errors import InputError
from storage.feed_settings import Register

if TYPE_CHECKING:
    from pymodbus.client import ModbusTcpClient

_USUAL_PORT = 502
_HOLDING = 3


class ModbusTransport:
    """`modbus://HOST[:PORT][?device=ID][&rate=HZ]`. Each poll is one chunk, as `formats.modbus` reads it."""

    is_remote, patience_s = True, 60.0
    lost = "The Modbus device does not answer. Check the network, and the `device` number."

    def __init__(self, url: SplitResult, registers: Iterable[Register]) -> None:
        self._end = remote_end(url, _USUAL_PORT)
        options = url_options(url.query, ("device", "rate"))
        device = number_option(options, "device", 1, 0, 255)
        if device % 1:
            raise InputError("`device` must be a whole number.")
        self._device = int(device)
        self._period_s = 1 / number_option(options, "rate", 2, 0.5, 50)
        self._requests = modbus.requests(registers)
        self.address = f"modbus://{self._end[0]}:{self._end[1]}" + (f"?{url.query}" if url.query else "")
        self._client: ModbusTcpClient | None = None
        self._due_s = 0.0

    def open(self) -> None:
        if not self._requests:
            raise InputError("it has no registers to read. List them in the feed's `signals`.")
        # Imported here, as it would slow the start of every site that has no such feed.
        from pymodbus.client import ModbusTcpClient

        client = ModbusTcpClient(self._end[0], port=self._end[1], timeout=CONNECT_TIMEOUT_S, retries=0)
        # Its own connect() does not say why it failed, and logs each try.
        client.socket = connect(self._end)
        self._client, self._due_s = client, time.monotonic()

    def read(self) -> list[bytes]:
        wait_s = self._due_s - time.monotonic()
        time.sleep(min(max(wait_s, 0.0), READ_TIMEOUT_S))
        if wait_s > READ_TIMEOUT_S:
            return []
        # Polls that were missed are not made up for.
        self._due_s = max(self._due_s + self._period_s, time.monotonic() + self._period_s / 2)
        return [b"".join(self._exchange(*request) for request in self._requests)]

    def _exchange(self, function: int, address: int, count: int) -> bytes:
        from pymodbus import ModbusException

        if (client := self._client) is None:
            raise OSError("the connection is not open")
        ask = client.read_holding_registers if function == _HOLDING else client.read_input_registers
        try:
            reply = ask(address, count=count, device_id=self._device)
        except ModbusException as error:
            raise OSError(str(error)) from error
        words = struct.pack(f">{len(reply.registers)}H", *reply.registers)
        head = bytes([reply.function_code, reply.exception_code if reply.isError() else len(words)])
        return modbus.REQUEST.pack(function, address, count) + head + words

    def close(self) -> None:
        if self._client is not None and self._client.socket is not None:
            self._client.socket.close()
        self._client = None
