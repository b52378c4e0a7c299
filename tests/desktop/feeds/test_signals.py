"""Formats whose meaning the site file gives."""

from math import radians

import pytest

from estimation.channels import HEAVE, PITCH, ROLL, WIND_SPEED, load_cell
from storage.errors import InputError
from tests.desktop.feeds.bench import UDP
from tests.desktop.feeds.telegrams import lci90, nmea

SLOTS = """psxn_token = 19
signals = [{quantity = "heave", slot = 1}, {quantity = "pitch", slot = 2}, {quantity = "roll", slot = 4}]"""
WINCHES = """signals = [
    {quantity = "tension_1", winch = 2, unit = "lbf"},
    {quantity = "tension_2", winch_name = "Port fwd", unit = "tonnes"},
    {quantity = "tension_3", winch = 0, unit = "kN"},
]"""
COLUMNS = """columns = 3
signals = [
    {quantity = "heave", column = 2, unit = "cm", positive = "down"},
    {quantity = "pitch", column = 3, unit = "deg", positive = "bow-up", scale = 0.1, offset = 1},
]
"""
FROM_COLUMNS = pytest.approx({HEAVE: -0.505, PITCH: radians(-3)})


def test_mru_slots_are_read_by_the_map_with_heave_down_and_bow_up(bench):
    sent = [nmea(f"PSXN,{head},1.5e+0,2.0e-2,,-3.0e-2,,") for head in ("10,019", "10,020", "11,019")]
    values, dropped = bench.decode(SLOTS, *sent, nmea("PSXN,10,019,1,2"))
    assert values == [{HEAVE: -1.5, PITCH: -0.02, ROLL: -0.03}, {}]
    assert dropped.keys() == {
        "not used: PSXN with another token",
        "sensor flags its data invalid",
        "wrong number of fields",
    }


@pytest.mark.parametrize("data", [nmea("PSXN,10,1,0.1,0.2,0.3"), lci90("RD,100,0,0,")])
def test_what_the_site_file_does_not_describe_is_not_guessed(bench, data):
    values, (reason,) = bench.decode("", data)
    assert not values
    assert "`signals`" in reason


def test_winches_are_told_apart_by_number_or_name(bench):
    data = (
        lci90("02RD,2026-06-01T12:31:00.000,AFT,00001000,000000.0,-00034.0,")
        + lci90("02RD,2026-06-01T12:31:00.050,PORT FWD,-0002.,00000000,-0000000,")
        + lci90("RD,00850.5,0,0,", start=b"")
        + lci90("02RD,2026-06-01T12:31:00.100,AFT,00001000,0,0,").replace(b"1000", b"9000")
    )
    values, dropped = bench.decode(WINCHES, *(bytes([byte]) for byte in data))
    expected = [{load_cell(1): 4448.2216}, {load_cell(2): -19_613.3}, {load_cell(3): 850_500}]
    assert values == [pytest.approx(found) for found in expected]
    assert (values, dropped) == bench.decode(WINCHES, data)
    assert dropped == {"bad checksum": 1}


def test_a_named_transducer_takes_the_unit_of_the_site_file(bench):
    feed = 'signals = [{quantity = "tension_4", transducer = "LINE1", unit = "kips"}]'
    (values,), _ = bench.decode(feed, nmea("YXXDR,N,100,N,LINE1,N,5000,N,LINE2"))
    assert values == pytest.approx({load_cell(4): 444_822.16, load_cell(2): 5000})


@pytest.mark.parametrize(
    ("keys", "data"),
    [
        ("", b"x,50.5,20\r\n"),
        ('delimiter = "space"', b" x \t +50.5  2e1\r"),
        ('delimiter = "semicolon"\ndecimal_comma = true', b"x;50,5;20\n"),
        ('prefix = "$PABC"', nmea("PXYZ,1,1") + nmea("PABC,50.5,20")),
        ("one_per_datagram = true", b"x,50.5,20"),
    ],
)
def test_a_delimited_line_takes_its_units_and_signs_from_the_site_file(bench, keys, data):
    assert bench.decode(COLUMNS + keys, data)[0] == [FROM_COLUMNS]


def test_a_damaged_line_gives_no_wrong_value(bench):
    lines = [b"x,50\n", b"x,1,2x,1,2\n", nmea("PABC,1,2").replace(b"1,", b"7,"), b"x,nan,1_0\n", b"9" * 9000]
    values, dropped = bench.decode(COLUMNS, *lines, b",1,2\nx,50.5,20\nx,1e9,20\n")
    assert values == [FROM_COLUMNS, pytest.approx({PITCH: radians(-3)})]
    assert dropped == {
        "wrong number of fields": 2,
        "bad checksum": 1,
        "unreadable field": 1,
        "line over 1,000 characters": 1,
        "value out of range": 1,
    }


def test_a_loggers_copy_of_a_delimited_feed_replays_when_its_feed_is_named(bench, heavewatch):
    bench.unit(UDP + COLUMNS)
    (log := bench.folder / "mru.log").write_text("".join(f"{1780315200 + n} 7,{n},20\n" for n in range(9)))
    status, printed = heavewatch("replay", log, "--site", bench.site, "--feed", "Feed 1")
    assert (status, "9 motion samples" in printed) == (0, True)


def test_wind_in_knots_becomes_metres_a_second(bench):
    feed = 'columns = 1\nsignals = [{quantity = "wind_speed", column = 1, unit = "knots"}]'
    assert bench.decode(feed, b"36\n")[0] == [pytest.approx({WIND_SPEED: 18.52})]


MODBUS = 'url = "modbus://127.0.0.1:1"\n'
CELL = 'quantity = "tension_1", unit = "kN"'


@pytest.mark.parametrize(
    ("feed", "message"),
    [
        (
            UDP + 'signals = [{quantity = "heave", column = 1, unit = "m"}]',
            r"signals\[1\].positive is missing",
        ),
        (UDP + 'signals = [{quantity = "tension_1", winch = 1}]', "unit is missing.*lbf"),
        (UDP + 'signals = [{quantity = "tension_1", winch = 1, unit = "kn"}]', "Did you mean kN"),
        (UDP + 'signals = [{quantity = "heeve", slot = 1}]', "Did you mean heave"),
        (UDP + 'signals = [{quantity = "heave"}]', "exactly one of: slot"),
        (
            UDP + 'signals = [{quantity = "heave", slot = 1}, {quantity = "roll", slot = 1}]',
            "also in signal 1",
        ),
        (UDP + f"signals = [{{{CELL}, column = 2}}]", "columns is missing"),
        (UDP + f"columns = 1\nsignals = [{{{CELL}, column = 2}}]", "too few"),
        (UDP + COLUMNS + "decimal_comma = true", "another `delimiter`"),
        (UDP + COLUMNS + 'format = "tss1"', "does not suit"),
        (UDP + 'delimiter = "tab"', "only for a feed whose signals"),
        (UDP + 'format = "delimited"', "its `column`"),
        (UDP + 'senders = ["HE0001"]', "not an IPv4 address.*`sources`"),
        (UDP + "senders = []", "too few"),
        (UDP + f'signals = [{{{CELL}, address = 0, table = "input", type = "int16"}}]', "has no registers"),
        ('url = "serial://COM3"\nsenders = ["127.0.0.1"]', "only for a udp"),
        (MODBUS, "its `address`"),
        (MODBUS + f'signals = [{{{CELL}, address = 0, type = "int16"}}]', "table is missing"),
        (
            MODBUS + f'signals = [{{{CELL}, address = 0, table = "input", type = "int32"}}]',
            "word_order is miss",
        ),
    ],
)
def test_a_feed_that_leaves_a_doubt_is_refused_with_its_key(bench, feed, message):
    with pytest.raises(InputError, match=rf"feeds\[1\].*{message}"):
        bench.unit(feed)
