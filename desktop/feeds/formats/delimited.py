"""A line of numbers whose columns, units and signs the site file gives.

It may have no checksum, so the count of its columns must be exact. One in NMEA's form is checked.
"""

import re
from functools import partial

from desktop.feeds.formats import nmea, signals
from desktop.feeds.formats.telegram import NOT_USED, MessageFormat, Telegram, Unusable
from storage.feed_settings import DELIMITED, FeedSettings

_WITH_CHECKSUM = re.compile(rb"(\$[^*]*)\*([0-9A-Fa-f]{1,2})")


def decode(line: bytes, feed: FeedSettings) -> Telegram:
    layout = feed.layout
    if not feed.signals.columns:
        raise Unusable(signals.NOT_DESCRIBED)
    if not line.startswith(layout.prefix.encode()):
        raise Unusable(f"{NOT_USED}line with another prefix")
    if checked := _WITH_CHECKSUM.fullmatch(line):
        line = checked[1]
        if nmea.checksum(line[1:]) != int(checked[2], 16):
            raise Unusable("bad checksum")
    fields = line.split(None if layout.delimiter == " " else layout.delimiter.encode())
    nmea.expect_fields(fields, layout.columns, layout.columns)
    if layout.decimal_mark == ",":
        # Swapped, so that a point, which may group thousands, makes the field unreadable.
        fields = [field.translate(bytes.maketrans(b",.", b".,")) for field in fields]
    return signals.telegram((signal, fields[column - 1]) for column, signal in feed.signals.columns)


def for_feed(feed: FeedSettings) -> MessageFormat:
    return MessageFormat(
        name=DELIMITED,
        decode=partial(decode, feed=feed),
        in_lines=True,
        ends_with_chunk=feed.layout.one_per_datagram,
        variant=True,
        for_feed=for_feed,
    )


FORMAT = for_feed(FeedSettings("", ""))
