"""Expected values follow the makers' stated signs, turned into heave up, port up and bow down."""

from math import radians

import pytest

from desktop.feeds.formats import gga
from estimation.channels import (
    HEAVE,
    HEAVE_RATE,
    LATITUDE,
    PITCH,
    PITCH_RATE,
    ROLL,
    WIND_FROM_BOW,
    WIND_SPEED,
)
from tests.desktop.feeds.telegrams import NOON_S, gill, new_decoder, nmea, tag

TILT = {ROLL: radians(2), PITCH: radians(3)}
MOTION = TILT | {HEAVE: 0.5}
RATES = {PITCH_RATE: radians(0.4), HEAVE_RATE: 0.25}


@pytest.mark.parametrize(
    ("named", "data", "expected"),
    [
        (None, nmea("PSXN,24,0.9,-0.4,0.1,-0.25"), RATES),
        ("psxn", nmea("PSXN,24,0.9,-0.4,0.1,-0.25"), RATES),
        (None, nmea("PHTRO,3.00,P,2.00,T"), TILT),
        ("phlin", nmea("PHTRH,3.00,M,2.00,B"), {ROLL: radians(-2), PITCH: radians(-3)}),
        (None, nmea("PHLIN,0.1,0.2,0.5"), {HEAVE: 0.5}),
        (None, nmea("PHSPD,0.1,0.2,0.25"), {HEAVE_RATE: 0.25}),
        (None, b"$PSMCA,+02.00,+03.00,+00.50,+09.00,+09.00\r\n", {HEAVE: 0.5}),
        ("psmca-roll-first", b"$PSMCA,+02.00,+03.00,+00.50,+09.00,+09.00\r\n", MOTION),
        ("psmca-pitch-first", b"$PSMCA,+03.00,+02.00,+00.50,+09.00,+09.00\r\n", MOTION),
        (None, nmea("PSMCC,2,3,9,9,9,0.5,9,9,0.25,9,9,9"), {HEAVE: 0.5, HEAVE_RATE: 0.25}),
        ("psmcc-roll-first", nmea("PSMCCG,2,3,9,9,9,0.5,9,9,0.25,9,9,9"), MOTION | {HEAVE_RATE: 0.25}),
        (None, nmea("PSMCD,2,3,9,0.4,9,9"), TILT | {PITCH_RATE: radians(0.4)}),
        (None, nmea("PSMCE,2,3,9,0.5,9,9"), MOTION),
        (None, nmea("PSMCI,2,3,9,9,0.4,9,9,9,0.5,9,9,0.25,"), MOTION | RATES),
        (None, b"$PSMCJ,2026/06/01,12:00:00.00,2,3,9,9,0.5,9,9,9\r\n", MOTION),
        (None, nmea("PSMCM,2,3,9,9,9,0.5,9,0.4,9,9,9,9"), MOTION | {PITCH_RATE: radians(0.4)}),
        (None, b"$PSMCR,2,3\r\n", TILT),
        (None, b"$PSMCS,2,3,0.5\r\n", MOTION),
        (None, b"$PSMCT,2026/06/01,12:00:00.00,2,3,0.5\r\n", MOTION),
        (None, b"$PSMCT,0000/00/00,00:00:00.00,2,3,0.5\r\n", MOTION),
        (None, gill("Q,090,036.00,K,00,"), {WIND_SPEED: 10, WIND_FROM_BOW: radians(90)}),
        (None, gill("A,,000.02,M,+340.00,+015.00,60,"), {WIND_SPEED: 0.02}),
    ],
)
def test_a_telegram_gives_our_units_and_signs_however_it_is_cut(named, data, expected):
    decoder = new_decoder(format=named)
    (reading,) = [reading for byte in data for reading in decoder.decode(bytes([byte]), NOON_S)]
    assert reading.values == pytest.approx(expected)
    assert not decoder.dropped


@pytest.mark.parametrize(
    ("data", "reason"),
    [
        (b"$PSMCS,+rr.rr,+pp.pp,+hh.hh\r\n", "sensor still settling"),
        (b"$PSMCS,+02.00,+03.00\r\n", "wrong number of fields"),
        (b"$PSMCE,2,3,9,0.5,9,9\r\n", "no checksum"),
        (nmea("PHTRO,-3.00,P,2.00,T"), "value out of range"),
        (nmea("PHTRO,3.00,T,2.00,P"), "unreadable field"),
        (nmea("PSXN,20,0,2,0,2") + nmea("PSXN,24,1,1,1,1"), "sensor flags its data invalid"),
        (gill("Q,090,036.00,K,04,"), "sensor flags its data invalid"),
        (gill("Q,090,036.00,K,00,").replace(b"36", b"37"), "bad checksum"),
        (gill("Q,+001.00,-002.00,M,00,"), "not used: Gill wind as components"),
        (b"$PSMCS," + b"1" * 5000 + b"\r\n", "line over 1,000 characters"),
    ],
)
def test_a_doubtful_telegram_gives_no_value_and_is_counted(data, reason):
    decoder = new_decoder()
    assert not any(reading.values for reading in decoder.decode(data, NOON_S))
    assert decoder.dropped == {reason: 1}


@pytest.mark.parametrize(
    ("status", "left"),
    [
        (0x6000_0000, {HEAVE, ROLL, PITCH}),
        (0b1000, {ROLL, PITCH}),
        (0b110, {HEAVE}),
        (32, set()),
        (512, set()),
    ],
)
def test_the_ixblue_status_rates_the_sentences_after_it(status, left):
    data = nmea(f"PHINF,{status:08X}") + nmea("PHTRO,3.00,P,2.00,T") + nmea("PHLIN,0.1,0.2,0.5")
    assert {name for reading in new_decoder().decode(data, NOON_S) for name in reading.values} == left


def test_an_smc_sentence_keeps_its_own_time():
    (reading,) = new_decoder().decode(b"$PSMCT,2026/06/01,12:00:00.25,2,3,0.5\r\n", NOON_S + 1)
    assert reading.time_s == NOON_S + 0.25


@pytest.mark.parametrize("named", [None, "gga"])
def test_gst_flags_the_fixes_after_it_until_it_improves_or_lapses(named):
    decoder = new_decoder(format=named)

    def fix_after(error_m, second):
        if error_m is not None:
            decoder.decode(nmea(f"GPGST,,0.5,{error_m},,,{error_m},,99"), NOON_S + second)
        (fix,) = decoder.decode(gga.encode(NOON_S + second, 1.0, 0.1), NOON_S + second)
        return "invalid" if LATITUDE in fix.invalid else "reduced" if fix.reduced else "good"

    steps = [(0.3, 0), (4, 1), (25, 2), ("", 3), (0.3, 4), (25, 5), (None, 40)]
    verdicts = [fix_after(*step) for step in steps]
    assert verdicts == ["good", "reduced", "invalid", "invalid", "good", "invalid", "good"]
    assert decoder.dropped["position error over 10 m"] == 3


def test_only_the_named_sources_of_a_shared_group_are_read(bench):
    def heave(metres):
        return b"$PSMCS,0,0,%d\r\n" % metres

    data = (
        (b"UdPbC\0" + tag("s:MR0001,n:1") + heave(1) + tag("s:MR0002") + heave(2))
        + (b"UdPbC\0" + tag("g:1-1-7,s:MR0001") + tag("n:2") + heave(3) + heave(4))
        + (tag("s:MR0009").replace(b"9", b"1", 1) + heave(5))
    )
    values, dropped = bench.decode('sources = ["mr0001"]', *(bytes([byte]) for byte in data))
    assert [found[HEAVE] for found in values] == [1, 3]
    assert dropped == {
        "not used: source MR0002, not in `sources`": 1,
        "not used: telegram with no source, not in `sources`": 2,
    }
    assert len(bench.decode("", data)[0]) == 5
