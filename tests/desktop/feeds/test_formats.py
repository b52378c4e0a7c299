import math
import struct
from math import radians

import pynmea2
import pytest
from hypothesis import given
from hypothesis import strategies as st

from desktop.feeds.formats import gga, hdt, mwd, psxn, tss1, zda
from estimation.channels import (
    HEADING,
    HEAVE,
    LATITUDE,
    LONGITUDE,
    PITCH,
    ROLL,
    WIND_FROM,
    WIND_FROM_BOW,
    WIND_SPEED,
)
from tests.desktop.feeds.telegrams import NOON_S, em3000, km_binary, new_decoder, nmea

POSITION = {LATITUDE: radians(60.5), LONGITUDE: radians(-3.25)}
ATTITUDE = {ROLL: radians(2), PITCH: radians(-3), HEADING: radians(90)}
GGA = "GPGGA,120000.00,6030.0,N,00315.0,W,{},09,1.0,5.0,M,,M,,"
RMC = "GNRMC,120000.00,{},6030.0,N,00315.0,W,0.1,10.0,010626,,,{}"
PASHR = "PASHR,120000.000,90.00,T,2.00,3.00,0.50,0.02,0.02,0.02,2,{}"


def decode(data, **settings):
    return new_decoder(**settings).decode(data, NOON_S)


@pytest.mark.parametrize(
    ("data", "expected"),
    [
        (b":0A0012  0050F 0000  0300\r\n", {HEAVE: 0.5, ROLL: 0, PITCH: radians(-3)}),
        (b":0a0012 -0050 -0200  0000\r\n", {HEAVE: -0.5, ROLL: radians(-2), PITCH: 0}),
        (nmea("PSXN,23,2.00,3.00,90.00,0.50"), ATTITUDE | {HEAVE: -0.5}),
        (nmea("PSXN,23,2.00,3.00,90.00,"), ATTITUDE),
        (nmea(PASHR.format(1)), ATTITUDE | {HEAVE: -0.5}),
        (nmea("PASHR,120000.000,90.00,T,2.00,3.00,,,,,2"), ATTITUDE),
        (nmea("PRDID,+03.00,+02.00,090.00"), ATTITUDE),
        (b"$PRDID,+03.00,+02.00,090.00\r\n", ATTITUDE),
        (em3000(200, 300, 50, 9000) * 5, ATTITUDE | {HEAVE: 0.5}),
        (km_binary(heave=-0.5), ATTITUDE | POSITION | {HEAVE: 0.5}),
        (nmea(GGA.format(4)), POSITION),
        (nmea(RMC.format("A", "D")), POSITION),
        (nmea("INHDT,360.0,T"), {HEADING: 0}),
        (nmea("GNTHS,90.0,A"), {HEADING: radians(90)}),
        (nmea("WIMWV,270,R,36,K,A"), {WIND_SPEED: 10, WIND_FROM_BOW: radians(270)}),
        (nmea("WIMWD,45.0,T,,M,18.0,N,,M"), {WIND_SPEED: 9.26, WIND_FROM: radians(45)}),
    ],
)
def test_each_format_is_recognised_and_given_in_our_signs(data, expected):
    assert decode(data)[-1].values == pytest.approx(expected)


def test_tss1_roll_from_the_horizontal_becomes_euler_roll():
    # sin 30° = sin 45° cos 45°
    assert decode(b":000000  0000U 3000  4500")[0].values[ROLL] == pytest.approx(radians(45))


@pytest.mark.parametrize(
    ("data", "channel", "reason"),
    [
        (b":000000  0050f 0000  0300\r\n", HEAVE, "sensor still settling"),
        (b":000000  0050? 0000  0300\r\n", HEAVE, "sensor still settling"),
        (nmea("PSXN,20,2,2,2,2") + nmea("PSXN,23,1,1,1,1"), HEAVE, "sensor flags its data invalid"),
        (em3000(status=0x9A) * 5, HEAVE, "sensor flags its data invalid"),
        (km_binary(heave=math.nan, status=0xF), HEAVE, "sensor flags its data invalid"),
        (nmea("GPGGA,,,,,,0,00,,,M,,M,,"), LATITUDE, "no GNSS fix"),
        (nmea(GGA.format(6)), LATITUDE, "dead-reckoned position"),
        (nmea(GGA.format(7)), LATITUDE, "manual position"),
        (nmea(GGA.format(8)), LATITUDE, "simulated position"),
        (nmea(RMC.format("V", "A")), LATITUDE, "no GNSS fix"),
        (nmea(RMC.format("A", "S")), LATITUDE, "simulated position"),
        (nmea("HEHDT,,T"), HEADING, "no heading"),
        (nmea("GNTHS,12.0,V"), HEADING, "no heading"),
        (nmea("WIMWV,270,R,36,K,V"), WIND_SPEED, "sensor flags its data invalid"),
    ],
)
def test_flagged_telegrams_give_no_values_and_say_why(data, channel, reason):
    decoder = new_decoder()
    readings = decoder.decode(data, NOON_S)
    assert not readings[-1].values
    assert channel in readings[-1].invalid
    assert decoder.dropped == {reason: len(readings)}


@pytest.mark.parametrize(
    ("data", "reason"),
    [
        (b"$PSXN,23,0.10,0.20,10.00,0.5\r\n", "no checksum"),
        (nmea("PSXN,23,0.10,0.20,10.00,0.55").replace(b"55", b"56"), "bad checksum"),
        (nmea("PSXN,23,0.10,0.20,10.00"), "wrong number of fields"),
        *[
            (nmea(f"PSXN,23,0,0,0,{text}"), "unreadable field")
            for text in ("nan", "inf", "1_0", "abc", "1.2.3")
        ],
        (nmea("PSXN,23,0,0,361,0"), "value out of range"),
        (nmea("PSXN,23,0,0,0," + "9" * 400), "value out of range"),
        (nmea(GGA.format(1).replace("6030.0", "6075.0")), "value out of range"),
        (nmea(GGA.format(1).replace(",N,", ",,")), "unreadable field"),
        (nmea("GPZDA,120000,31,02,2026,,"), "impossible date"),
        (km_binary(heave=math.nan), "value out of range"),
        (b":000000  050F 0000  0300\r\n", "cut short or garbled"),
        (nmea("PASHR,POS,1,2,3"), "not used: Ashtech PASHR"),
        (nmea("GPVTG,1,T,,M,1,N,,K"), "not used: VTG"),
    ],
)
def test_unsound_telegrams_are_dropped_with_a_reason(data, reason):
    decoder = new_decoder()
    assert decoder.decode(data, NOON_S) == []
    assert decoder.dropped == {reason: 1}


def test_seapath_quality_applies_channel_by_channel_until_the_next():
    motion = psxn.encode(1.0)
    first, heading, second = decode(
        psxn.encode_quality(1, 0, 2, 1) + motion + hdt.encode(1) + psxn.encode_quality() + motion
    )
    assert (set(first.values), first.reduced, first.invalid) == (
        {HEAVE, ROLL, PITCH},
        {ROLL, PITCH},
        {HEADING},
    )
    assert not heading.values
    assert (len(second.values), second.reduced, second.invalid) == (4, set(), set())


def test_km_binary_rates_are_in_our_signs_and_obey_their_flags():
    def changes(status):
        record = bytearray(km_binary(status=status))
        for offset, value in ((60, 2.0), (76, 0.3), (116, 0.1)):
            struct.pack_into("<f", record, offset, value)
        values = decode(bytes(record))[0].values
        return [values.get(name) for name in ("pitch_rate_radps", "heave_rate_mps", "heave_acc_mps2")]

    assert changes(0) == pytest.approx([radians(-2), -0.3, -0.1])
    assert changes(0x12) == [None, pytest.approx(-0.3), None]


def test_binary_status_flags_mark_single_channels():
    (reading,) = decode(km_binary(status=0x8 | 0x40000))
    assert (reading.invalid, reading.reduced) == ({HEAVE}, {HEADING})
    assert HEAVE not in reading.values
    assert HEAVE in decode(em3000(status=0x91) * 5)[0].reduced


@pytest.mark.parametrize(
    ("name", "status", "heave_m", "reduced"),
    [
        (None, 0, -0.5, True),
        (None, 1, -0.5, True),
        ("pashr-posmv", 1, -0.5, False),
        ("pashr-posmv", 0, None, False),
        ("pashr-sbg", 0, -0.5, False),
        ("pashr-sbg", 1, None, False),
        ("pashr-wassp", 0, 0.5, False),
    ],
)
def test_pashr_is_trusted_in_full_only_when_its_device_is_named(name, status, heave_m, reduced):
    (reading,) = decode(nmea(PASHR.format(status)), format=name)
    assert (reading.values.get(HEAVE), HEAVE in reading.reduced) == (heave_m, reduced)


@pytest.mark.parametrize("encode", [tss1.encode, psxn.encode])
@given(heave_m=st.floats(-20, 20), roll_rad=st.floats(-0.5, 0.5), pitch_rad=st.floats(-0.5, 0.5))
def test_motion_survives_a_round_trip(encode, heave_m, roll_rad, pitch_rad):
    values = decode(encode(heave_m, roll_rad, pitch_rad))[0].values
    assert values[HEAVE] == pytest.approx(heave_m, abs=0.0051)
    assert (values[ROLL], values[PITCH]) == pytest.approx((roll_rad, pitch_rad), abs=radians(0.01))


@given(st.floats(-90, 90), st.floats(-180, 180))
def test_positions_agree_with_pynmea2(latitude_deg, longitude_deg):
    data = gga.encode(NOON_S, radians(latitude_deg), radians(longitude_deg))
    oracle = pynmea2.parse(data.decode(), check=True)
    assert (oracle.latitude, oracle.longitude) == pytest.approx((latitude_deg, longitude_deg), abs=1e-8)
    assert decode(data)[0].values == pytest.approx(
        {LATITUDE: radians(oracle.latitude), LONGITUDE: radians(oracle.longitude)}, abs=1e-12
    )


@given(st.floats(0, 60), st.floats(-7, 7))
def test_wind_and_heading_agree_with_pynmea2(speed_mps, angle_rad):
    wind, heading = mwd.encode(speed_mps, angle_rad), hdt.encode(angle_rad)
    oracle = pynmea2.parse(wind.decode(), check=True)
    sent_rad = radians(pynmea2.parse(heading.decode(), check=True).heading)
    assert math.remainder(sent_rad - angle_rad, math.tau) == pytest.approx(0, abs=1e-4)
    assert float(oracle.wind_speed_meters) == pytest.approx(speed_mps, abs=0.0051)
    assert decode(heading)[0].values == pytest.approx({HEADING: sent_rad})
    assert decode(wind)[0].values == pytest.approx(
        {WIND_SPEED: float(oracle.wind_speed_meters), WIND_FROM: sent_rad}
    )


@pytest.mark.parametrize("time_s", [NOON_S + 0.29, NOON_S + 43_199.999])
def test_zda_time_and_date_agree_with_pynmea2(time_s):
    assert pynmea2.parse(zda.encode(time_s).decode(), check=True).datetime.timestamp() == pytest.approx(
        time_s, abs=0.005
    )
