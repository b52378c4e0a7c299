"""NMEA MWD: true wind from north. The magnetic direction is not used."""

from desktop.feeds.formats import nmea
from desktop.feeds.formats.mwv import MPS_PER_UNIT, speed_mps
from desktop.feeds.formats.telegram import SentenceFormat, Telegram, Unusable
from estimation.channels import WIND_FROM, WIND_SPEED


def decode(fields: list[bytes]) -> Telegram:
    nmea.expect_fields(fields, 8, 8)
    speed, unit = fields[6:8] if fields[6] else fields[4:6]
    if not speed:
        raise Unusable(nmea.NO_VALUES)
    values = {WIND_SPEED: speed_mps(speed, unit)}
    if fields[0] and fields[1] == b"T":
        values[WIND_FROM] = nmea.bearing_rad(fields[0])
    return Telegram(values)


def encode(wind_mps: float, wind_from_rad: float) -> bytes:
    knots = wind_mps / MPS_PER_UNIT[b"N"]
    return nmea.sentence(f"WIMWD,{nmea.bearing_field(wind_from_rad)},T,,M,{knots:.2f},N,{wind_mps:.2f},M")


FORMAT = SentenceFormat(name="mwd", header=b"MWD", decode=decode)
