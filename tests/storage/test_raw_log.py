import gzip
import random
from datetime import UTC, datetime

import pytest

from storage.errors import InputError
from storage.raw_log import LogEntry, RawLog

TIME_S = datetime(2026, 2, 3, 4, 5, 6, 250_000, tzinfo=UTC).timestamp()
PAYLOAD = ":000000  0050F 0000  0300\r\n"


@pytest.fixture
def entries(tmp_path):
    def read(data):
        (tmp_path / "sensor.log").write_bytes(data)
        return list(RawLog(tmp_path / "sensor.log"))

    return read


@pytest.mark.parametrize(
    "prefix",
    [
        "2026-02-03T04:05:06.250000Z ",
        "mru 2026-02-03T04:05:06.25Z ",
        "2026-02-03:04:05:06.250000 ",
        "2026-02-03T05:05:06.25+01:00 ",
        "26+034:04:05:06.250 ",
        "02/03/2026,04:05:06.250,",
        "mru\t2026:034:04:05:06.2500\t",
        "mru_1\t2026-02-03T04:05:06.2500Z\t",
        "mru-2  2026-02-03T04:05:06.2500Z  ",
        "MRU 2026/02/03 04:05:06.250 AFT ",
        f"{TIME_S:.3f} ",
    ],
)
def test_logger_prefixes_give_the_arrival_time(entries, prefix):
    assert entries((prefix + PAYLOAD).encode()) == [LogEntry(TIME_S, PAYLOAD.encode())]


def test_an_impossible_date_is_no_time(entries):
    assert entries(f"2026-02-30T04:05:06Z {PAYLOAD}".encode())[0].arrived_s is None


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
@pytest.mark.parametrize("ending", ["\r\n", "\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be"])
def test_encodings_endings_comments_and_gzip_make_no_difference(entries, pack, ending, encoding):
    line = PAYLOAD.strip() + ending
    text = f"# Tromsø{ending}" + f"{TIME_S} {line}" * 1000
    assert entries(pack(text.encode(encoding))) == [LogEntry(TIME_S, line.encode())] * 1000


@pytest.mark.parametrize(
    "data", [b"\xff\xfe\n#" + random.Random(0).randbytes(200_000), b"x" * 200_000], ids=["binary", "endless"]
)
def test_binary_captures_and_endless_lines_come_unchanged_in_small_pieces(entries, data):
    found = entries(data)
    assert b"".join(entry.data for entry in found) == data
    assert max(len(entry.data) for entry in found) < 40_000


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "empty"),
        (gzip.compress(b"", mtime=0), "empty"),
        (gzip.compress(PAYLOAD.encode() * 99, mtime=0)[:-12], "cut short"),
    ],
)
def test_a_broken_file_is_refused_by_name(entries, data, cause):
    with pytest.raises(InputError, match=f"sensor.log.*{cause}"):
        entries(data)


def test_a_missing_file_is_refused_by_name(tmp_path):
    with pytest.raises(InputError, match=r"Cannot read.*absent"):
        list(RawLog(tmp_path / "absent"))
