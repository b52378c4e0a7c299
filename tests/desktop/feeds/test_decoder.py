import math
import random
import tracemalloc
from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from desktop.feeds.formats import gga, hdt, mwd, psxn, tss1, zda
from estimation.channels import HEAVE, PITCH, ROLL, WIND_SPEED
from storage.errors import InputError
from tests.desktop.feeds.telegrams import NOON_S, em3000, km_binary, new_decoder, nmea

TEXT = [
    tss1.encode(0.4, 0.01, 0.02),
    psxn.encode(-0.3),
    psxn.encode_quality(1),
    hdt.encode(2.0),
    mwd.encode(9, 1),
    gga.encode(NOON_S, 1.0, 0.1),
    zda.encode(NOON_S),
    b"$PRDID,1.0,2.0,3.0\r\n",
    b"UdPbC\0\\s:GY0007,n:12*00\\" + hdt.encode(1.0),
]
TELEGRAMS = [*TEXT, km_binary(), em3000() * 5]


def values_of(chunks, decoder=None):
    decoder = decoder or new_decoder()
    return [(r.format, r.values) for chunk in chunks for r in decoder.decode(chunk, NOON_S)]


@given(st.permutations(TELEGRAMS), st.lists(st.integers(0, 600)))
def test_any_chunking_gives_the_same_values(telegrams, cuts):
    data = b"".join(telegrams)
    decoder = new_decoder()
    found = values_of((data[a:b] for a, b in pairwise([0, *sorted(cuts), None])), decoder)
    assert found == values_of(telegrams) == values_of(bytes([byte]) for byte in data)
    assert len(found) == 13
    assert not decoder.dropped


@given(
    st.lists(
        st.binary(max_size=40)
        | st.builds(lambda t, n: t[:n], st.sampled_from(TELEGRAMS), st.integers(0, 140))
    )
)
def test_a_feed_recovers_from_any_bytes(chunks):
    found = values_of([*chunks, b"\r\n" * 300, tss1.encode(1.23)])
    assert found[-1][1][HEAVE] == 1.23


@given(
    st.sampled_from(
        [
            "PSXN,23",
            "PSXN,20",
            "PASHR",
            "PRDID",
            *(f"GP{kind}" for kind in ("GGA", "RMC", "ZDA", "GST", "GLL", "HDT", "THS", "MWV", "MWD")),
        ]
    ),
    st.randoms(use_true_random=True),
)
def test_corrupt_fields_under_a_good_checksum_never_raise_or_give_nan(header, rng):
    fields = [
        "",
        "",
        "1",
        "2",
        "A",
        "T",
        "N",
        "E",
        "M",
        "R",
        "120000",
        "010626",
        "-",
        "nan",
        "9" * 30,
        "12.5",
    ]
    data = [nmea(",".join([header, *rng.choices(fields, k=rng.randrange(16))])) for _ in range(100)]
    decoder = new_decoder()
    assert all(math.isfinite(v) for _, values in values_of(data, decoder) for v in values.values())
    assert decoder.accepted.total() + decoder.dropped.total() == 100


def test_datagrams_need_no_line_ending():
    decoder = new_decoder()
    assert len(decoder.decode(psxn.encode(1).strip(), 1.0) + decoder.decode(tss1.encode(1).strip(), 2.0)) == 2
    assert decoder.decode(b"$PRDID,1.0,2.0,3.0", 3.0) == []
    assert len(decoder.decode(b"$PRDID,1.0,2.0,4.0", 4.0)) == 1


def test_a_checksum_may_lack_its_leading_zero():
    data = next(line for n in range(999) if b"*0" in (line := nmea(f"GPHDT,{n}.25,T")))
    assert len(values_of([data.replace(b"*0", b"*")])) == 1


def test_a_cut_telegram_does_not_take_the_next_with_it():
    decoder = new_decoder()
    found = values_of(
        [b"$PRDID,1.0,2.0,3" + psxn.encode(1) + km_binary()[:70] + km_binary(heave=-2)], decoder
    )
    assert [values[HEAVE] for _, values in found] == [1, 2]
    assert decoder.dropped["cut short or garbled"] == 1


def test_file_transfers_are_not_read():
    assert values_of([b"RaUdP\0" + psxn.encode(1)]) == []


def test_random_bytes_and_other_formats_are_not_taken_for_em3000():
    assert values_of([random.Random(1).randbytes(1_000_000), em3000() * 4, b"noise" * 9]) == []
    records = b"".join(km_binary(NOON_S + n / 100, n / 50) for n in range(200))
    assert {name for name, _ in values_of([records[7:], *TEXT])}.isdisjoint({"em3000"})


@pytest.mark.parametrize("skipped", range(1, 10))
@pytest.mark.parametrize("frame", [em3000(0x90, 0x90, 0x90, 0x90), em3000(3, 2, 1, 0)])
def test_em3000_locks_on_the_true_frame_from_any_byte(frame, skipped):
    assert values_of([(frame * 12)[skipped:]]) == values_of([frame * 11])


def test_em3000_loses_only_the_frame_with_a_slipped_byte():
    frame = em3000()
    found = values_of([frame * 6 + frame[:4] + frame[5:] + frame * 6])
    assert found == values_of([frame * 12])


def test_memory_and_reasons_stay_bounded():
    decoder = new_decoder()
    values_of((nmea(f"PX{n:04d},1") for n in range(500)), decoder)
    assert len(decoder.dropped) < 70
    tracemalloc.start()
    values_of([b"$GPGGA,", *[b"1" * 1000] * 2000], decoder)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 200_000


def test_a_named_format_shuts_out_the_others():
    decoder = new_decoder(format="tss1")
    assert [name for name, _ in values_of([psxn.encode(1), tss1.encode(1)], decoder)] == ["tss1"]
    assert decoder.dropped == {"not used: PSXN": 1}


def test_wrong_settings_list_the_choices():
    with pytest.raises(InputError, match=r"tss2.*tss1, psxn"):
        new_decoder(format="tss2")
    with pytest.raises(InputError, match="heave, roll, pitch"):
        new_decoder(invert=frozenset({"yaw"}))


def test_invert_flips_only_the_named_signs():
    ((_, values),) = values_of([psxn.encode(1, 0.1, 0.2)], new_decoder(invert=frozenset({"heave", "pitch"})))
    assert [values[name] for name in (HEAVE, ROLL, PITCH)] == pytest.approx([-1, 0.1, -0.2], abs=1e-3)


def test_apparent_wind_is_used_only_while_true_wind_is_missing():
    decoder, apparent = new_decoder(), nmea("WIMWV,10,R,20,M,A")
    stream = [
        (mwd.encode(8, 0), 0),
        (apparent, 1),
        (nmea("WIMWV,10,T,9,M,A"), 2),
        (apparent, 3),
        (apparent, 20),
    ]
    assert [r.values[WIND_SPEED] for data, t in stream for r in decoder.decode(data, t)] == [8, 9, 20]
