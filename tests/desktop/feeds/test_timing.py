from collections import defaultdict

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from desktop.feeds.formats import gga, hdt, psxn, tss1, zda
from tests.desktop.feeds.telegrams import NOON_S, em3000, km_binary, new_decoder


def fix(after_s):
    return gga.encode(NOON_S + after_s, 1.0, 0.1)


def times(stream, name, decoder=None):
    decoder = decoder or new_decoder()
    readings = [r for data, after_s in stream for r in decoder.decode(data, NOON_S + after_s)]
    return [round(r.time_s - NOON_S, 5) for r in readings if r.format == name]


@pytest.mark.parametrize(
    ("clock_error_s", "expected_s"),
    [(-0.25, -0.25), (1.5, 1.5), (-2.5, 0), (1700, 0), (-1024 * 7 * 86_400, 0)],
)
def test_a_clock_is_used_only_when_near_the_arrival_time(clock_error_s, expected_s):
    assert times([(km_binary(NOON_S + clock_error_s), 0)], "km-binary") == [expected_s]


def test_a_time_of_day_falls_on_the_nearest_day():
    assert times([(fix(43_199.9), 43_200.2)], "gga") == [43_199.9]


def test_a_clock_that_runs_backwards_gives_way_to_arrival_time():
    assert times([(fix(0), 0.1), (fix(-0.5), 1.1), (fix(2), 2.1)], "gga") == [0, 1, 2]


def test_yesterdays_date_at_midnight_moves_nothing():
    stream = [
        (zda.encode(NOON_S + 43_200), 43_200.1),
        (zda.encode(NOON_S - 43_200), 43_200.2),
        (hdt.encode(1), 43_200.3),
    ]
    assert times(stream, "hdt") == [43_200]


def test_motion_sent_once_per_fix_takes_the_time_of_the_fix():
    stream = []
    for second, delay_s in enumerate([0.3, 0.45, 0.25]):
        stream += [(fix(second), second + 0.1), (psxn.encode_quality() + psxn.encode(1), second + delay_s)]
    assert times(stream, "psxn") == [0, 1, 2]


def test_motion_faster_than_the_fix_takes_arrival_time_less_the_offset():
    stream = []
    for tenth in range(40):
        if tenth % 10 == 0:
            stream.append((fix(tenth / 10), tenth / 10 + 0.3))
        stream.append((psxn.encode(1), tenth / 10 + 0.32))
    assert times(stream, "psxn")[1:] == pytest.approx(np.arange(1, 40) / 10 + 0.02)


def test_a_new_offset_does_not_pile_samples_up():
    stream = [
        (tss1.encode(0) + (fix(n / 10 - 1.5) if n >= 20 and n % 10 == 0 else b""), n / 10) for n in range(80)
    ]
    found = times(stream, "tss1")
    assert np.diff(found).min() > 0.049
    assert found[-1] == pytest.approx(7.9 - 1.5)


def test_telegrams_in_one_datagram_are_spread_at_their_rate_even_after_an_outage():
    found = times([(tss1.encode(0) * 5, t) for t in (0, 0.1, 0.2, 0.3, 30)], "tss1")
    assert found[4:] == pytest.approx([*np.arange(16) * 0.02, 29.92, 29.94, 29.96, 29.98, 30])


def test_frames_held_while_locking_on_keep_their_own_arrival_times():
    assert times([(em3000(), n) for n in range(6)], "em3000") == [0, 1, 2, 3, 4, 5]


def test_a_repeated_datagram_is_dropped_but_a_flat_calm_is_not():
    decoder = new_decoder()
    stream = [(fix(n) + psxn.encode(0), n + delay_s) for n in range(3) for delay_s in (0.1, 0.11)]
    assert times(stream, "psxn", decoder) == [0, 1, 2]
    assert decoder.dropped == {"duplicate": 6}


@given(
    st.lists(
        st.tuples(st.sampled_from([0, 0.01, 1, 20, -5]), st.floats(-3, 3), st.integers(0, 3), st.booleans())
    )
)
def test_times_strictly_increase_whatever_the_clocks_do(steps):
    decoder, now_s, found = new_decoder(), 0.0, defaultdict(list)
    for step_s, error_s, count, with_fix in steps:
        now_s += step_s
        data = fix(now_s + error_s) * with_fix + (psxn.encode(error_s) + tss1.encode(0)) * count
        for reading in decoder.decode(data, NOON_S + now_s):
            found[reading.format].append(reading.time_s)
    assert all((np.diff(times_s) > 0).all() for times_s in found.values())
