"""Simrad EM3000: status, 0x90, port up and bow up in 0.01°, heave up in cm, heading in 0.01°.

It has no checksum and its sync byte also occurs in data, so the first frame is believed only when
several more follow it. A frame with a value out of range is taken as a slipped byte.
"""

import math
import re
import struct

from desktop.feeds.formats.telegram import RecordFormat, Telegram
from estimation.channels import HEADING, HEAVE, PITCH, ROLL

FRAMES_TO_LOCK = 5

_FRAME = struct.Struct("<BBhhhH")
_SYNC = 0x90
_NO_STATUS, _GOOD = 0x00, 0x90
_REDUCED = range(0x91, 0x9A)
_INVALID = range(0x9A, 0xB0)
_CHANNELS = frozenset({ROLL, PITCH, HEAVE, HEADING})


def _plausible(data: bytes, offset: int) -> bool:
    status, sync, roll, pitch, heave, heading = _FRAME.unpack_from(data, offset)
    if sync != _SYNC:
        return False
    if status in _INVALID:
        return True
    known_status = status in (_GOOD, _NO_STATUS) or status in _REDUCED
    return known_status and abs(roll) <= 9000 and abs(pitch) <= 9000 and abs(heave) <= 999 and heading < 36000


def measure(data: bytes, offset: int, in_step: bool) -> int | None:
    frames = range(offset, offset + _FRAME.size * (1 if in_step else FRAMES_TO_LOCK), _FRAME.size)
    for start in frames:
        if start + _FRAME.size > len(data):
            return None
        if not _plausible(data, start):
            return 0
    # A heading near north ends each frame with 0x00, which looks like a status one byte early.
    if not in_step and all(data[start] == _NO_STATUS and data[start + 2] == _SYNC for start in frames):
        return 0
    return _FRAME.size


def decode(record: bytes) -> Telegram:
    status, _, roll, pitch, heave, heading = _FRAME.unpack(record)
    if status in _INVALID:
        return Telegram(invalid=_CHANNELS)
    values = {
        ROLL: math.radians(roll / 100),
        PITCH: -math.radians(pitch / 100),
        HEAVE: heave / 100,
        HEADING: math.radians(heading / 100),
    }
    return Telegram(values, _CHANNELS if status in _REDUCED else frozenset())


FORMAT = RecordFormat(
    name="em3000", start=re.compile(rb"[\x00\x90-\xaf](?:\x90|\Z)"), measure=measure, decode=decode
)
