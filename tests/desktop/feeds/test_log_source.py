import gzip
from itertools import pairwise

import numpy as np
import pynmea2
import pytest

from desktop.feeds.formats import gga, psxn, tss1, zda
from desktop.feeds.formats.nmea import time_field
from desktop.feeds.log_source import RawLogSource
from estimation.channels import HEAVE
from storage.errors import InputError
from storage.feed_settings import FeedSettings
from tests.desktop.feeds.telegrams import NOON_S, em3000, km_binary, nmea

SETTINGS = FeedSettings("log", "")


def read(path, rate_hz=None):
    source = RawLogSource(path, SETTINGS, rate_hz)
    readings = list(source)
    assert all(a.arrived_s <= b.arrived_s for a, b in pairwise(readings))
    assert source.progress == 1
    return readings


@pytest.fixture
def heave_times(tmp_path):
    def replay(lines, rate_hz=None, since_s=NOON_S):
        (tmp_path / "log").write_bytes(b"".join(lines))
        return [round(r.time_s - since_s, 4) for r in read(tmp_path / "log", rate_hz) if HEAVE in r.values]

    return replay


def fix(after_s):
    return gga.encode(NOON_S + after_s, 1.0, 0.1)


def logged(after_s):
    return b"%.3f %b" % (NOON_S + after_s, tss1.encode(0.1))


def test_lines_with_one_logger_time_are_spread(heave_times):
    assert heave_times(logged(n // 4) for n in range(12))[3:] == pytest.approx(np.arange(9) / 4)


def test_one_wild_logger_time_costs_one_line(heave_times):
    assert heave_times(map(logged, [0, 1, 90_000, 3, -500, 5])) == [0, 1, 3, 5]


def test_untimed_telegrams_are_spread_between_fixes_and_wait_for_the_date(heave_times):
    lines = [tss1.encode(0)] * 2
    for second in range(43_198, 43_202):
        lines += [fix(second), zda.encode(NOON_S + second) * (second == 43_201), tss1.encode(0) * 5]
    assert heave_times(lines) == pytest.approx(43_198 + np.arange(-2, 20) / 5, abs=1e-3)


def test_a_gap_in_the_log_stays_a_gap(heave_times):
    seconds = [0, 1, 2, 600, 601, 200_000, 200_001]
    found = heave_times(zda.encode(NOON_S + n) + fix(n) + tss1.encode(0) * 2 for n in seconds)
    assert found == [n + half for n in seconds for half in (0, 0.5)]


def test_one_wild_time_or_date_does_not_move_the_clock(heave_times):
    wild = {2: zda.encode(NOON_S + 2 - 86_400), 3: fix(9_000)}
    assert heave_times(zda.encode(NOON_S + n) + wild.get(n, b"") + psxn.encode(n) for n in range(6)) == list(
        range(6)
    )


def test_a_log_with_no_date_counts_from_midnight(heave_times):
    assert heave_times((fix(n) + psxn.encode(n) for n in range(3)), since_s=43_200) == [0, 1, 2]


def test_a_clock_that_steps_back_is_refused(heave_times):
    with pytest.raises(InputError, match="steps backwards"):
        heave_times(km_binary(NOON_S + n) for n in [0, 1, 2, -900, -899, -898])


@pytest.mark.parametrize("telegram", [tss1.encode(0.1), em3000(0x0A23, 0x0D0A)])
def test_a_log_with_no_clock_needs_a_rate(heave_times, telegram):
    assert heave_times([telegram] * 3000, 25, since_s=0) == pytest.approx(np.arange(3000) / 25)
    with pytest.raises(InputError, match="--rate"):
        heave_times([telegram] * 10)
    with pytest.raises(InputError, match="above zero"):
        heave_times([telegram], 0)


@pytest.mark.parametrize(
    ("line", "held"),
    [
        (nmea("SDDPT,12.0,0.0"), r"not used: DPT \(3\)"),
        (b"shopping list\n", "unrecognised data"),
        (tss1.encode(0, status="u"), "still settling"),
        (zda.encode(NOON_S), "zda"),
    ],
)
def test_a_log_with_nothing_usable_says_what_it_holds(heave_times, line, held):
    with pytest.raises(InputError, match=f"no usable telegram.*{held}"):
        heave_times([line] * 3)


@pytest.mark.parametrize("keep_logger_times", [True, False])
@pytest.mark.parametrize(
    ("name", "count", "first_s"),
    [
        ("LMG1903_lsep", 2000, 1_553_594_755.17),
        ("NBP1406_seap", 714, 1_406_851_200.70),
        ("SKQ201822S_ins_seapath", 500, 1_544_054_399.69),
    ],
)
def test_seapath_logs_give_every_heave_with_its_time_and_sign(
    shared_data, tmp_path, name, count, first_s, keep_logger_times
):
    (path,) = shared_data.glob(f"sensors/*/{name}*")
    lines = [line[line.index("$") :] for line in gzip.decompress(path.read_bytes()).decode().splitlines()]
    if not keep_logger_times:
        path = tmp_path / "bare"
        path.write_text("\n".join(lines))
    heave = [r for r in read(path) if HEAVE in r.values]
    assert len(heave) == count
    assert heave[0].time_s == pytest.approx(first_s, abs=1e-3)
    assert np.diff([r.time_s for r in heave]) == pytest.approx(1, abs=0.011)
    altitude_m = {line[7:16]: pynmea2.parse(line).altitude for line in lines if line[3:6] == "GGA"}
    pairs = [(r.values[HEAVE], altitude_m[key]) for r in heave if (key := time_field(r.time_s)) in altitude_m]
    assert len(pairs) >= count - 1
    # The Sikuliaq log has a centimetre of heave, near the resolution of the altitude.
    assert np.corrcoef(np.diff(pairs, axis=0).T)[0, 1] > (0.1 if count == 500 else 0.95)


@pytest.mark.parametrize(
    ("name", "kind", "count"),
    [
        ("-7271", "km-binary", 204),
        ("-3302", "km-binary", 102),
        ("-6133", "km-binary", 612),
        ("rst39", "pashr", 100),
        ("skytraq", "ths", 9),
        ("bundg", "mwd", 150),
    ],
)
def test_captures_give_all_their_records(shared_data, name, kind, count):
    (path,) = shared_data.glob(f"sensors/*/{name}*")
    formats = [r.format for r in read(path)]
    assert formats.count(kind) == count
    assert "em3000" not in formats
