"""$PASHR: time, heading, T, port up, bow up, heave, three accuracies, aiding, IMU status.

Makers disagree on the sign of heave, and on whether status 0 or 1 is the good one. Unless the feed
names the device, heave is taken as down, the one sign documented for plain PASHR (by SBG), and all
values are marked reduced, because a failed IMU cannot be told from a good one.
"""

from functools import partial

from desktop.feeds.formats import nmea
from desktop.feeds.formats.telegram import NOT_USED, SentenceFormat, Telegram, Unusable


def decode(fields: list[bytes], heave_up: float, good_status: bytes | None) -> Telegram:
    if fields and fields[0][:1].isalpha():
        raise Unusable(f"{NOT_USED}Ashtech PASHR")
    nmea.expect_fields(fields, 10, 11)
    if fields[1] and fields[2] != b"T":
        raise Unusable(nmea.BAD_FIELD)
    values = nmea.attitude(fields[3], fields[4], fields[1]) | nmea.heave(fields[5], heave_up)
    if not values:
        raise Unusable(nmea.NO_VALUES)
    time_of_day_s = nmea.time_of_day_s(fields[0])
    status = fields[10] if len(fields) > 10 else b""
    status_known = bool(status and good_status)
    if status_known and status != good_status:
        return Telegram(invalid=frozenset(values), fault="sensor reports an IMU fault")
    sound = status_known and fields[9] != b"0"
    return Telegram(values, frozenset(() if sound else values), time_of_day_s=time_of_day_s)


def _format(name: str, heave_up: float, good_status: bytes | None) -> SentenceFormat:
    return SentenceFormat(
        name=name,
        header=b"PASHR",
        decode=partial(decode, heave_up=heave_up, good_status=good_status),
        variant=good_status is not None,
    )


FORMATS = (
    _format("pashr", heave_up=-1.0, good_status=None),
    _format("pashr-posmv", heave_up=-1.0, good_status=b"1"),
    _format("pashr-sbg", heave_up=-1.0, good_status=b"0"),
    _format("pashr-wassp", heave_up=1.0, good_status=b"0"),
)
