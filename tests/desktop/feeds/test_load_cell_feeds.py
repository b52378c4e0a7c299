import pytest

from desktop.feeds.decoder import Decoder
from desktop.feeds.formats import nmea
from storage.feed_settings import FeedSettings


def decoded(data):
    decoder = Decoder(FeedSettings("Cells", "udp://127.0.0.1:5602"))
    values = {}
    for reading in decoder.decode(data, 1.8e9):
        values |= reading.values
    return values, decoder.dropped


def test_twelve_tensions_come_from_several_sentences():
    groups = [f"N,{1e7 + n:.0f},N,LINE{n}" for n in range(1, 13)]
    data = b"".join(
        nmea.sentence(",".join(["YXXDR", *groups[first : first + 3]])) for first in range(0, 12, 3)
    )
    assert decoded(data)[0] == {f"load_cell_{n}_N": 1e7 + n for n in range(1, 13)}


@pytest.mark.parametrize("name", ["LINE4", "Line 04", "TENSION_4", "LOAD_CELL_4", "loadcell#4"])
def test_a_force_is_found_by_its_name_beside_other_groups(name):
    values, _ = decoded(nmea.sentence(f"IIXDR,N,5,N,HOOK,N,,N,LINE1,N,812345.5,N,{name},D,0.5,M,WAVE"))
    assert values == {"load_cell_4_N": 812345.5, "wave_elevation_m": 0.5}


@pytest.mark.parametrize(
    ("group", "reason"),
    [
        ("N,800,K,LINE1", "not used: XDR"),
        ("N,800,N,LINE0", "not used: XDR"),
        ("N,800,N,LINE1_SPEED", "not used: XDR"),
        ("N,,N,LINE1", nmea.NO_VALUES),
        ("N,nan,N,LINE1", nmea.BAD_FIELD),
        ("N,999999999,N,LINE1", nmea.OUT_OF_RANGE),
    ],
)
def test_other_forces_give_no_tension(group, reason):
    assert decoded(nmea.sentence(f"YXXDR,{group}")) == ({}, {reason: 1})
