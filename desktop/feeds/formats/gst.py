"""NMEA GST: time, and the receiver's own estimate of its error, by which a poor fix is flagged."""

from desktop.feeds.formats import nmea
from desktop.feeds.formats.telegram import Epoch, Ratings, SentenceFormat, Telegram

REDUCED_OVER_M, INVALID_OVER_M = 2.0, 10.0
"""The load cells' drift check allows for 2 m. At 10 m the error rivals a watch circle."""
LIFE_S = 30.0
TOO_POOR = f"position error over {INVALID_OVER_M:g} m"

_LARGEST_M = 1e9


def decode(fields: list[bytes]) -> Telegram:
    nmea.expect_fields(fields, 8, 8)
    major, latitude, longitude = fields[2], fields[5], fields[6]
    errors_m = [nmea.number(field, 0.0, _LARGEST_M) for field in (major, latitude, longitude) if field]
    return Telegram(time_of_day_s=nmea.time_of_day_s(fields[0]), position_sd_m=max(errors_m, default=None))


def ratings(position_sd_m: float) -> Ratings:
    if position_sd_m > INVALID_OVER_M:
        return Ratings(invalid=nmea.POSITION)
    return Ratings(reduced=nmea.POSITION) if position_sd_m > REDUCED_OVER_M else Ratings()


FORMAT = SentenceFormat(name="gst", header=b"GST", decode=decode, epoch=Epoch.SETS)
