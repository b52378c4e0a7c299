"""One poll of a Modbus device: each request, then its reply, without their TCP headers.

A request is function, first address and count. A reply is function, byte count and big-endian registers;
or function + 0x80 and the reason for refusing.
"""

import struct
from collections.abc import Iterable, Sequence
from functools import partial

from desktop.feeds.formats import signals
from desktop.feeds.formats.telegram import GARBLED, MessageFormat, Telegram, Unusable
from storage.feed_settings import MODBUS, FeedSettings, Register, Signal

REQUEST = struct.Struct(">BHH")

_MOST_A_REQUEST = 125
_REFUSED = 0x80
_REFUSALS = {1: "no such table of registers", 2: "no such address", 3: "wrong count of registers"}


def _addresses(register: Register) -> range:
    return range(register.address, register.address + struct.calcsize(f">{register.code}") // 2)


def requests(registers: Iterable[Register]) -> list[tuple[int, int, int]]:
    """Neighbours are read together. Gaps are not bridged, as devices refuse addresses that they lack."""
    planned: list[tuple[int, int, int]] = []
    for register in sorted(registers, key=lambda register: (register.function, register.address)):
        wanted = _addresses(register)
        function, start, count = planned[-1] if planned else (0, 0, 0)
        adjoins = function == register.function and wanted.start <= start + count
        if adjoins and wanted.stop - start <= _MOST_A_REQUEST:
            planned[-1] = function, start, max(count, wanted.stop - start)
        else:
            planned.append((register.function, wanted.start, len(wanted)))
    return planned


def decode(poll: bytes, registers: Sequence[tuple[Register, Signal]]) -> Telegram:
    words, flaw = _words(poll)
    found = []
    for register, signal in registers:
        parts = [words.get((register.function, address), b"") for address in _addresses(register)]
        if all(parts):
            data = b"".join(reversed(parts) if register.low_word_first else parts)
            found.append((signal, float(struct.unpack(f">{register.code}", data)[0])))
        else:
            flaw = flaw or "register not in the poll"
    return signals.telegram(found, flaw)


def _words(poll: bytes) -> tuple[dict[tuple[int, int], bytes], str]:
    """By function and address; and why a request was refused, if one was."""
    words, flaw, offset = {}, "", 0
    while offset < len(poll):
        reply = offset + REQUEST.size
        if reply + 2 > len(poll):
            raise Unusable(GARBLED)
        function, start, count = REQUEST.unpack_from(poll, offset)
        answered, size, offset = poll[reply], poll[reply + 1], reply + 2
        if answered == function + _REFUSED:
            flaw = f"Modbus device refuses a read: {_REFUSALS.get(size, 'it is busy or has failed')}"
            continue
        if answered != function or size != 2 * count or offset + size > len(poll):
            raise Unusable(GARBLED)
        for address in range(start, start + count):
            words[function, address], offset = poll[offset : offset + 2], offset + 2
    return words, flaw


def for_feed(feed: FeedSettings) -> MessageFormat:
    return MessageFormat(
        name=MODBUS,
        decode=partial(decode, registers=feed.signals.registers),
        in_lines=False,
        ends_with_chunk=True,
        variant=True,
        for_feed=for_feed,
    )


FORMAT = for_feed(FeedSettings("", ""))
