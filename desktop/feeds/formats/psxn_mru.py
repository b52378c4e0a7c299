"""Seatex MRU $PSXN,10 (stable) and 11 (unstable): a token, then up to 16 slots.

The installer chooses what goes in each slot, and the sentence does not say; so the site file must.
"""

from functools import partial

from desktop.feeds.formats import nmea, signals
from desktop.feeds.formats.telegram import NOT_USED, SentenceFormat, Telegram, Unusable
from storage.feed_settings import FeedSettings

_MOST_SLOTS = 16
_UNSTABLE = b"11"


def decode(fields: list[bytes], feed: FeedSettings) -> Telegram:
    slots = feed.signals.slots
    if not slots:
        raise Unusable(f"PSXN 10 and 11 do not name their slots, and {signals.NOT_DESCRIBED}")
    nmea.expect_fields(fields, 3, 3 + _MOST_SLOTS)
    kind, token, *sent = fields
    if feed.psxn_token is not None and not (token.isdigit() and int(token) == feed.psxn_token):
        raise Unusable(f"{NOT_USED}PSXN with another token")
    nmea.expect_fields(sent, max(slot for slot, _ in slots), len(sent))
    if kind == _UNSTABLE:
        return Telegram(invalid=frozenset(signal.channel for _, signal in slots))
    return signals.telegram((signal, sent[slot - 1]) for slot, signal in slots)


def for_feed(feed: FeedSettings) -> SentenceFormat:
    return SentenceFormat(
        name="psxn-mru",
        family="psxn",
        header=b"PSXN,10",
        other_headers=(b"PSXN,11",),
        decode=partial(decode, feed=feed),
        for_feed=for_feed,
    )


FORMAT = for_feed(FeedSettings("", ""))
