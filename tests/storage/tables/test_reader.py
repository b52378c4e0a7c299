import gzip
import math

import pytest

from storage.errors import InputError
from storage.forecast_files import read_forecast
from storage.motion_log import MotionLogSource
from storage.rao_files import read_rao
from storage.tables.limits import Limits
from storage.wave_files import read_waves
from tests.wave_samples import END_S

HEADER = "time_s,heave_m\n"


@pytest.fixture
def saved(tmp_path):
    def save(content):
        (tmp_path / "table").write_bytes(content.encode() if isinstance(content, str) else content)
        return tmp_path / "table"

    return save


def read_log(path, *limits):
    return [(reading.time_s, reading.values) for reading in MotionLogSource(path, "log", *limits)]


@pytest.mark.parametrize(
    "content",
    [
        "Time;Heave;Roll\nUTC;m;°\n14.03.2026 09:30;1,5;90\n",
        "Timestamp,Heave (metres),Roll (degrees)\n2026-03-14 09:30,1.5,90\n",
        "Date,Time,heave_m,roll_deg\n3/14/2026,9:30:00 AM,1.5,90\n",
        "time,heave_m,roll_deg\n2026-03-14T09:30Z,\uff11\uff0e\uff15,90\n",
        "time,heave,roll\ns,m,deg\n2026-03-14T09:30Z,1.5,90\nTIME,HEAVE,ROLL\ns,m,deg\n",
    ],
    ids=range(5),
)
def test_units_and_times_may_be_spread_over_cells(saved, content):
    assert read_log(saved(content)) == [(END_S, {"heave_m": 1.5, "roll_rad": math.pi / 2})]


@pytest.mark.parametrize(
    ("read", "content", "message"),
    [
        (read_log, "date,time,heave_m\n03/04/2026,09:30,1\n", "column date: .* day or the month"),
        (read_log, "time,heave_m\nms,m\n100,1\n", "column time: the unit 'ms'"),
        (read_rao, "period_s,amplitude_m_per_m\nHz,m/m\n9,1\n", "the unit 'Hz'"),
        (lambda path: read_forecast(path, None), "time,hs,tp\n,ft,s\n2026-03-14,9,9\n", "hs: the unit 'ft'"),
        (read_waves, "time,hs_m,tp_s\n46095.5,3,10\n46095.625,3,10\n", "count hours or days"),
    ],
    ids=range(5),
)
def test_what_would_be_misread_is_refused(saved, read, content, message):
    with pytest.raises(InputError, match=message):
        read(saved(content))


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
@pytest.mark.parametrize(
    ("limits", "message"), [(Limits(1_000_000, 10**6), "over 1 MB"), (Limits(10**7, 500), "over 500 rows")]
)
def test_a_file_is_refused_past_its_limits_packed_or_not(saved, pack, limits, message):
    rows = "".join(f"{n},1,{'x' * 1000}\n" for n in range(1300))
    path = saved(pack(f"time_s,heave_m,note\n{rows}".encode()))
    assert len(read_log(path)) == 1300
    with pytest.raises(InputError, match=message):
        read_log(path, limits)


def test_too_many_rows_are_refused_before_any_is_read(saved):
    with pytest.raises(InputError, match="over 5,000,000 rows"):
        read_rao(saved("period_s,amplitude_m_per_m\nwrong,1\n" + "\n" * 5_000_000))


def test_a_gzip_of_endless_repeats_is_refused(saved):
    with pytest.raises(InputError, match="over 300 times its size"):
        read_log(saved(gzip.compress((HEADER + f"1,{' ' * 5000}1\n" * 1000).encode())))


def test_lines_and_columns_are_read_up_to_their_limits_and_no_further(saved):
    assert read_log(saved(HEADER + "1,2".ljust(65_535) + "\n"))
    with pytest.raises(InputError, match="line 2: the line has over 65,535 characters"):
        read_log(saved(HEADER + "1,2".ljust(65_536) + "\n"))
    assert read_log(saved("time_s,heave_m" + ",x" * 1998 + "\n1,2\n"))
    with pytest.raises(InputError, match="line 1: there are over 2,000 columns"):
        read_log(saved("time_s,heave_m" + ",x" * 1999 + "\n1,2\n"))
