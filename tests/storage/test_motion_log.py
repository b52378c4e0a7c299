import gzip
import math
from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from storage.errors import InputError
from storage.motion_log import MotionLogSource, is_motion_log

CLEAN = "time_s,heave_m,roll_deg\n0.5,-0.25,90\n1.5,1.125,\n"
SEMICOLONS = CLEAN.replace(",", ";")


@pytest.fixture
def log(tmp_path):
    def save(content):
        path = tmp_path / "log.csv"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return save


def rows(source):
    return [(reading.time_s, reading.values) for reading in source]


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        CLEAN.rstrip(),
        gzip.compress(CLEAN.encode(), mtime=0),
        CLEAN.encode("utf-8-sig"),
        CLEAN.replace(",", "\t").encode("utf-16"),
        CLEAN.encode("utf-16-be"),
        CLEAN.replace("roll_deg", "Roll (°)").encode("cp1252"),
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace("\n", "\n,,\n\n"),
        CLEAN.replace(",", " , ").upper(),
        CLEAN.replace("-0.25", '"-0.25"').replace("1.125,", "1.125,NaN"),
        CLEAN.replace("1.125,", "1.125"),
        CLEAN.replace("deg\n", "deg\n[s],[m],[°]\n"),
        CLEAN.replace("90\n", '90\n# 5," pipe\ntime_s,heave_m,roll_deg\n'),
        "Time, heave and roll of the rig\n\n# " + CLEAN,
        "sep=;\n" + SEMICOLONS.replace(".", ","),
        CLEAN.replace("time_s", "time").replace("0.5", "1970-01-01T00:00:00.5Z"),
    ],
    ids=range(18),
)
def test_a_log_reads_the_same_however_it_was_saved(log, content):
    path = log(content)
    assert is_motion_log(path)
    assert rows(MotionLogSource(path, "log")) == [
        (0.5, {"heave_m": -0.25, "roll_rad": math.pi / 2}),
        (1.5, {"heave_m": 1.125}),
    ]


def test_columns_become_channels_and_the_rest_are_named(log):
    source = MotionLogSource(log('time_s,rotor_rpm,Tension_2_N,Note\n1,30,5e5,"a\nb"\n2,,,\n'), "mru")
    first, empty = source
    assert first.values == pytest.approx({"rotor_radps": math.pi, "load_cell_2_N": 5e5})
    assert (empty.feed, empty.format, empty.time_s, empty.arrived_s, empty.values) == ("mru", "CSV", 2, 2, {})
    assert (source.ignored_columns, source.accepted, source.progress) == (("Note",), {"CSV": 2}, 1)


@pytest.mark.parametrize("last_line", ["2.5,0.1", "2.", "2.5,0.1,1e"])
def test_a_repeated_time_and_a_cut_last_line_are_dropped_and_counted(log, last_line):
    source = MotionLogSource(log(CLEAN + "1.5,9,9\n" + last_line), "log")
    assert [values["heave_m"] for _, values in rows(source)] == [-0.25, 1.125]
    assert source.dropped == {"repeated time": 1, "last line cut short": 1}


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (CLEAN + "1.0,0,0\n", "line 4, column time_s: '1.0' is earlier"),
        (CLEAN + "2,high,0\n", "line 4, column heave_m: 'high' is not a number"),
        (CLEAN + "#DIV/0!,1,0\n", "line 4, column time_s: '#DIV/0!'"),
        (CLEAN + "2,inf,0\n", "'inf' is not a number"),
        (CLEAN + "2,1_0,0\n", "'1_0' is not a number"),
        (CLEAN + ",1,0\n", "line 4, column time_s: an empty cell"),
        (CLEAN + "2,0,5,0,1\n", "line 4: the row has 5 cells"),
        ('time_s,heave_m,note\n1,0,"a\n2,0,b\n3,0,c\n', "line 2: a quotation mark"),
        (CLEAN.replace("deg\n", "deg\ns,ft,deg\n"), "line 2, column heave_m: the unit 'ft'"),
        ("time,heave_m\n01/02/2026 10:00,0\n", "line 2, column time: .* day or the month"),
        ("time,heave_m\n46095.5,0\n46095.5000012,0\n", "spreadsheet's count of days"),
        ("time_s,heave_m,HEAVE_M\n1,2,3\n", "two columns"),
        ("t,z\n1,2\n2,3\n", "no header .* 't,z'"),
        ("t,heave_m\n1,2\n", "none is the time"),
        ("time_s,heave_ft\n1,2\n", "heave_ft, and none is a motion"),
        ("time_s,heave_m\n", "no rows"),
        (gzip.compress(CLEAN.encode(), mtime=0)[:-9], "incomplete gzip"),
        (b"PK\x03\x04\x14\x00", "damaged or incomplete workbook"),
    ],
    ids=range(18),
)
def test_a_bad_table_is_refused_with_its_place_and_cause(log, content, message):
    path = log(content)
    with pytest.raises(InputError, match=f"log.csv.*{message}"):
        assert list(MotionLogSource(path, "log")) if is_motion_log(path) else None


@pytest.mark.parametrize(
    "content",
    [
        "03/15/2021,10:00:00.125,$GPHDT,12.5,T*03\n" * 3,
        "time,sentence\n1.5,$PRDID,1.0,2.0,3.0\n",
        ":0A0010  0012F 0100 -0200\r\n" * 3,
        b"\x90\x90\x01\x00\x02\x00,1,\x03\x00" * 50,
        b"\x90" * 100_000,
        "",
    ],
    ids=range(6),
)
def test_raw_telegrams_are_not_a_table(log, content):
    assert not is_motion_log(log(content))


def test_a_missing_file_is_refused(tmp_path):
    with pytest.raises(InputError, match=r"Cannot read .*none\.csv"):
        is_motion_log(tmp_path / "none.csv")


@given(
    st.sampled_from([b"", CLEAN.encode()]), st.binary() | st.text('0123456789.,;"\n\r-e\0²').map(str.encode)
)
def test_garbage_is_refused_or_read_in_time_order(tmp_path_factory, start, garbage):
    path = tmp_path_factory.getbasetemp() / "garbage.csv"
    path.write_bytes(start + garbage)
    with suppress(InputError):
        is_motion_log(path)
        times = [reading.time_s for reading in MotionLogSource(path, "log")]
        assert times == sorted(set(times))


def test_hinge_angles_are_read_in_radians(log):
    source = MotionLogSource(log("time_s,float_1_deg,float_3_deg\n0,90,-45\n"), "log")
    assert rows(source) == [(0.0, {"float_1_rad": math.pi / 2, "float_3_rad": -math.pi / 4})]


def test_a_bare_number_beside_a_date_is_refused_unless_it_is_named_as_seconds(log):
    cells = "\n2026-03-14,093059,0.1\n2026-03-14,093100,0.2\n"
    with pytest.raises(InputError, match="time of day or a count of seconds"):
        rows(MotionLogSource(log("date,time,heave_m" + cells), "log"))
    assert [at_s for at_s, _ in rows(MotionLogSource(log("date,time_s,heave_m" + cells), "log"))] == [
        93059,
        93100,
    ]
