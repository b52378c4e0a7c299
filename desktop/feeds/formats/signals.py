"""Numbers whose meaning the site file gives."""

import math
import re
from collections.abc import Iterable

from desktop.feeds.formats import nmea
from desktop.feeds.formats.telegram import Telegram, Unusable
from estimation.channels import HEADING, WIND_FROM, WIND_FROM_BOW
from storage.feed_settings import Signal

NOT_DESCRIBED = "the site file gives it no `signals`"

_NUMBER = re.compile(rb"\s*[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?\s*")
_BEARINGS = frozenset({HEADING, WIND_FROM, WIND_FROM_BOW})


def value(signal: Signal, sent: bytes | float) -> float:
    """In the units and signs of its channel."""
    if isinstance(sent, bytes) and not _NUMBER.fullmatch(sent):
        raise Unusable(nmea.BAD_FIELD if sent.strip() else nmea.NO_VALUES)
    converted = signal.factor * float(sent) + signal.offset
    if not signal.low <= converted <= signal.high:
        raise Unusable(nmea.OUT_OF_RANGE)
    return converted % math.tau if signal.channel in _BEARINGS else converted


def telegram(found: Iterable[tuple[Signal, bytes | float]], flaw: str = "") -> Telegram:
    """One failed sensor does not cost the telegram its other signals."""
    values = {}
    for signal, sent in found:
        try:
            values[signal.channel] = value(signal, sent)
        except Unusable as problem:
            flaw = flaw or str(problem)
    if not values:
        raise Unusable(flaw or NOT_DESCRIBED)
    return Telegram(values, flaw=flaw)
