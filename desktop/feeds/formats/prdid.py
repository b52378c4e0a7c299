"""$PRDID: bow up, port up and optionally heading, in degrees. Sent with or without a checksum."""

from desktop.feeds.formats import nmea
from desktop.feeds.formats.telegram import SentenceFormat, Telegram, Unusable


def decode(fields: list[bytes]) -> Telegram:
    nmea.expect_fields(fields, 2, 3)
    values = nmea.attitude(fields[1], fields[0], fields[2] if len(fields) > 2 else b"")
    if not values:
        raise Unusable(nmea.NO_VALUES)
    return Telegram(values)


FORMAT = SentenceFormat(name="prdid", header=b"PRDID", decode=decode, checksum_required=False)
