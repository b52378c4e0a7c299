"""SMC $PSMC sentences: port up and bow DOWN in degrees, heave up in m, and their rates. No status.

Not used are surge and sway, which are high-pass filtered; yaw, which drifts unless aided; and the
accelerations, which may include gravity. Sources disagree on whether A and C start with roll or with
pitch, so these give only heave unless the feed names the order.
"""

import math
import re
from collections.abc import Sequence
from contextlib import suppress
from functools import partial

from desktop.feeds.formats import nmea
from desktop.feeds.formats.telegram import NOT_USED, SentenceFormat, Telegram, Unusable
from estimation.channels import HEAVE, HEAVE_RATE, PITCH, PITCH_RATE, ROLL

_DEGREE = math.radians(1)
_FIELDS = {
    "roll": (ROLL, _DEGREE, nmea.MAX_TILT_DEG),
    "pitch": (PITCH, _DEGREE, nmea.MAX_TILT_DEG),
    "heave": (HEAVE, 1.0, nmea.MAX_HEAVE_M),
    "pitch_rate": (PITCH_RATE, _DEGREE, nmea.MAX_RATE),
    "heave_rate": (HEAVE_RATE, 1.0, nmea.MAX_RATE),
}
"""Each field's channel, factor and largest size."""
_DATE = re.compile(rb"(20\d\d)/(\d\d)/(\d\d)")
"""With no checksum, a garbled century could date a whole log."""
_PLACEHOLDER = re.compile(rb"[+-]?[a-z]+\.[a-z]+")
"""Such as +hh.hh, sent for the first minute."""


def decode(fields: list[bytes], layout: Sequence[str]) -> Telegram:
    ends_with_comma = len(fields) == len(layout) + 1 and not fields[-1]
    nmea.expect_fields(fields, len(layout), len(layout) + ends_with_comma)
    sent = dict(zip(layout, fields, strict=False))
    used = [(sent[name], *meaning) for name, meaning in _FIELDS.items() if sent.get(name)]
    if not used:
        raise Unusable(nmea.NO_VALUES)
    if any(_PLACEHOLDER.fullmatch(field) for field, *_ in used):
        return Telegram(invalid=frozenset(channel for _, channel, *_ in used), fault="sensor still settling")
    values = {channel: factor * nmea.number(field, -most, most) for field, channel, factor, most in used}
    if date := _DATE.fullmatch(sent.get("date", b"")):
        # A clock that was never set does not cost the motion.
        with suppress(Unusable):
            time_of_day_s = nmea.time_of_day_s(sent["time"].replace(b":", b""))
            return Telegram(values, time_of_day_s=time_of_day_s, midnight_s=nmea.midnight_s(*date.groups()))
    return Telegram(values)


def decode_time(fields: list[bytes]) -> Telegram:
    nmea.expect_fields(fields, 3, 3)
    time, date, status = fields
    if status != b"A":
        raise Unusable(f"{NOT_USED}PSMCU without a fix")
    return Telegram(
        time_of_day_s=nmea.time_of_day_s(time), midnight_s=nmea.midnight_s(date[4:], date[2:4], date[:2])
    )


def _format(name: str, layout: str, checksum_required: bool, variant: bool = False) -> SentenceFormat:
    header = name[:5].upper().encode()
    return SentenceFormat(
        name=name,
        header=header,
        other_headers=(b"PSMCCG",) if header == b"PSMCC" else (),
        decode=partial(decode, layout=layout.split()),
        checksum_required=checksum_required,
        variant=variant,
    )


def _in_either_order(name: str, rest: str, checksum_required: bool) -> tuple[SentenceFormat, ...]:
    return (
        _format(f"{name}-heave", f"- - {rest}", checksum_required),
        _format(f"{name}-roll-first", f"roll pitch {rest}", checksum_required, variant=True),
        _format(f"{name}-pitch-first", f"pitch roll {rest}", checksum_required, variant=True),
    )


FORMATS = (
    *_in_either_order("psmca", "heave - -", False),
    *_in_either_order("psmcc", "- - - heave - - heave_rate - - -", True),
    _format("psmcd", "roll pitch - pitch_rate - -", True),
    _format("psmce", "roll pitch - heave - -", True),
    _format("psmci", "roll pitch - - pitch_rate - - - heave - - heave_rate", True),
    _format("psmcj", "date time roll pitch - - heave - - -", False),
    _format("psmcm", "roll pitch - - - heave - pitch_rate - - - -", True),
    _format("psmcr", "roll pitch", False),
    _format("psmcs", "roll pitch heave", False),
    _format("psmct", "date time roll pitch heave", False),
    SentenceFormat(name="psmcu", header=b"PSMCU", decode=decode_time),
)
