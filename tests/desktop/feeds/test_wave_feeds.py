import socket
import time
import tracemalloc

import pytest
from hypothesis import given
from hypothesis import strategies as st

from desktop.feeds.decoder import Decoder
from desktop.feeds.formats import nmea, xdr
from desktop.feeds.miros import LONGEST_MESSAGE, MirosDecoder
from desktop.feeds.reader import FeedReader
from estimation.channels import WAVE_ELEVATION
from estimation.readings import FeedState
from storage.feed_settings import FeedSettings
from tests import wave_samples as made
from tests.wave_samples import END_S

STREAM = made.df022(END_S - 120) + made.df037(END_S - 60) + made.df038()
FORMATS = ["Miros DF-022 WM1", "Miros DF-037", "Miros DF-038"]


def formats(decoder, chunks):
    return [reading.format for chunk in chunks for reading in decoder.decode_chunks([chunk], END_S)]


@given(size=st.integers(1, 40) | st.integers(1, 1500))
def test_miros_messages_are_read_however_they_are_cut(size):
    decoder = MirosDecoder("radar")
    assert formats(decoder, [STREAM[at : at + size] for at in range(0, len(STREAM), size)]) == FORMATS
    assert not decoder.dropped


def test_miros_datagrams_need_no_last_line_ending():
    messages = (made.df037(END_S - 120), made.df022(END_S - 60), made.df038())
    assert sorted(formats(MirosDecoder("radar"), map(bytes.rstrip, messages))) == FORMATS


@given(cut=st.integers(0, len(STREAM)), noise=st.binary(max_size=50))
def test_a_miros_feed_recovers_from_any_damage_by_its_next_message(cut, noise):
    decoder = MirosDecoder("radar")
    decoder.decode_chunks([STREAM[:cut], noise], END_S)
    assert decoder.decode_chunks([made.df038(END_S + 60)], END_S)[-1].waves.end_s == END_S + 60


def test_rows_may_follow_one_miros_header_and_bad_ones_are_counted():
    messages = [made.df038(END_S - 60), made.df038(status="8---"), made.df038(), made.df038()]
    decoder = MirosDecoder("radar")
    assert len(formats(decoder, [messages[0], *(m.partition(b"[DATA]")[2] for m in messages[1:])])) == 2
    assert decoder.dropped == {"waves missing, flagged or implausible": 1, "duplicate": 1}


@pytest.mark.parametrize("filler", [b"x" * 50_000, (b"x" * 499 + b"\n") * 100], ids=["line", "message"])
def test_what_never_ends_is_not_held_for_ever(filler):
    decoder = MirosDecoder("radar")
    tracemalloc.start()
    formats(decoder, [b"!!!!\n", *[filler] * 40])
    held, _ = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert held < 2 * LONGEST_MESSAGE


def test_a_miros_feed_stays_live_between_its_messages():
    now_s, readings = END_S, []
    settings = FeedSettings("radar", "udp://127.0.0.1:0", "miros")
    reader = FeedReader(settings, lambda new: not readings.extend(new), lambda: now_s)
    reader.open()
    reader.start()
    try:
        now_s += 600
        assert reader.health().state is FeedState.WAITING
        with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as sender:
            sender.sendto(made.df038(END_S - 60) + made.df038(), ("127.0.0.1", reader.port))
        deadline = time.monotonic() + 10
        while not reader.health().accepted and time.monotonic() < deadline:
            time.sleep(0.005)
        now_s += 1800
        assert (reader.health().state, len(readings)) == (FeedState.LIVE, 2)
        now_s += 7200
        assert reader.health().state is FeedState.SILENT
    finally:
        reader.stop()


@pytest.mark.parametrize(
    "sentence", [xdr.encode(-1.25), nmea.sentence("IIXDR,C,8.5,C,SEA,D,31.0,M,DRAFT,D,-1.25,M,Wave")]
)
def test_xdr_gives_the_waves_elevation(sentence):
    (reading,) = Decoder(FeedSettings("probe", "")).decode(sentence, END_S)
    assert reading.values == {WAVE_ELEVATION: -1.25}


@pytest.mark.parametrize(
    ("groups", "reason"),
    [
        ("D,2.5,M,WAVE_HEIGHT", "not used: XDR"),
        ("D,2.5,F,WAVE", "not used: XDR"),
        ("D,,M,WAVE", nmea.NO_VALUES),
        ("D,-999,M,WAVE", nmea.OUT_OF_RANGE),
    ],
)
def test_other_xdr_groups_give_no_elevation(groups, reason):
    decoder = Decoder(FeedSettings("probe", ""))
    assert decoder.decode(nmea.sentence(f"YXXDR,{groups}"), END_S) == []
    assert decoder.dropped == {reason: 1}
