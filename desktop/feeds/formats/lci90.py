"""LCI-90i winch display: SOH, number, `RD,` time, name, tension, speed, payout, checksum.

The older LCI-90 sends neither number, time nor name, and counts as winch 0. The checksum is the decimal
sum of the bytes after SOH. No unit is sent, so the site file must give it. The display's clock runs free,
and is not used.
"""

import re
from collections.abc import Mapping
from functools import partial

from desktop.feeds.formats import signals
from desktop.feeds.formats.telegram import NOT_USED, RecordFormat, Telegram, Unusable
from storage.feed_settings import FeedSettings, Signal

_WHOLE = re.compile(
    rb"\x01?(?P<summed>(?P<number>\d\d)?RD,(?:[-0-9T:. ]{0,32},(?P<name>[ -+\--~]{0,32}),)?"
    rb"(?P<tension>[-+0-9. ]{1,16}),(?:[-+0-9. ]{1,16},){2})(?P<checksum>\d{4})"
)
_BEGUN = re.compile(rb"\x01?\d{0,2}(?:R(?:D(?:,[ -#%-~]{0,120})?)?)?\Z")


def measure(data: bytes, offset: int, in_step: bool) -> int | None:
    if whole := _WHOLE.match(data, offset):
        return whole.end() - offset
    return None if _BEGUN.match(data, offset) else 0


def decode(record: bytes, winches: Mapping[int | str, Signal]) -> Telegram:
    found = _WHOLE.match(record)
    if found is None or sum(found["summed"]) % 10_000 != int(found["checksum"]):
        raise Unusable("bad checksum")
    number, name = int(found["number"] or 0), (found["name"] or b"").decode().strip().upper()
    signal = winches.get(name) or winches.get(number)
    if signal is None:
        raise Unusable(
            f"{NOT_USED}LCI-90 winch {number}, whose line and unit are not in the feed's `signals`"
        )
    return signals.telegram([(signal, found["tension"])])


def for_feed(feed: FeedSettings) -> RecordFormat:
    return RecordFormat(
        name="lci-90",
        start=re.compile(rb"\x01|\d(?:\d?RD,|\d?(?:RD?)?\Z)|R(?:D,|D?\Z)"),
        measure=measure,
        decode=partial(decode, winches=dict(feed.signals.winches)),
        for_feed=for_feed,
    )


FORMAT = for_feed(FeedSettings("", ""))
