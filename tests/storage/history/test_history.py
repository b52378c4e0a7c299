import json
import sqlite3
import struct
import zlib
from contextlib import closing

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_array_equal

from estimation.records import Action, AlarmEvent, Priority, Records
from estimation.series import Series
from storage.history import History, HistoryError, Run
from storage.history.chunks import PLAIN, SHUFFLED, decode, encode


def block(time_s, stream="motion", unit="Rig", **columns):
    arrays = {name: np.array(values, float) for name, values in columns.items()}
    return Records(unit, {stream: Series(np.array(time_s, float), arrays)})


def query(path, sql):
    with closing(sqlite3.connect(path, isolation_level=None)) as connection:
        return connection.execute(sql).fetchall()


@pytest.fixture
def path(tmp_path):
    return tmp_path / "rig #1 100%?.db"


@pytest.fixture
def history(path):
    with History.open(path) as opened:
        yield opened


@given(st.lists(st.floats(), min_size=1, max_size=200), st.floats(-1e3, 2e9))
def test_chunks_keep_every_bit_and_stay_within_a_minute(values, start_s):
    series = Series(start_s + 0.7 * np.arange(len(values)), {"x": np.array(values)})
    chunks = list(encode(series))
    back = Series.concatenate([decode(["x"], c.row_count, c.encoding, c.data) for c in chunks])
    assert back["x"].tobytes() == series["x"].tobytes()
    assert_array_equal(back.time_s, series.time_s)
    assert all(c.first_s // 60 == c.last_s // 60 for c in chunks)


def test_the_documented_encodings_are_read():
    plain = struct.pack("<4d", 1.0, 2.0, 0.25, -0.5)
    shuffled = b"".join(plain[k::8] for k in range(8))
    assert (PLAIN, SHUFFLED) == ("f8le-zlib", "f8le-shuffle-zlib")
    for encoding, data in ((PLAIN, plain), (SHUFFLED, shuffled)):
        series = decode(["heave_m"], 2, encoding, zlib.compress(data))
        assert (series.time_s.tolist(), series["heave_m"].tolist()) == ([1, 2], [0.25, -0.5])


@pytest.mark.parametrize("rows_at_once", [7, 500, 4000])
def test_a_range_reads_the_same_however_it_was_appended(history, rows_at_once):
    time_s = -100 + 0.5 * np.arange(4000)
    for start in range(0, len(time_s), rows_at_once):
        part = time_s[start : start + rows_at_once]
        history.append([block(part, heave_m=np.sin(part))])
    assert history.span("Rig") == (-100, 1899.5)
    for from_s, to_s in [(-np.inf, np.inf), (-60, 60), (59.5, 1500.25), (600, 600), (5000, 6000)]:
        expected = time_s[(time_s >= from_s) & (time_s <= to_s)]
        read = history.read("Rig", "motion", from_s, to_s)
        assert_array_equal(read.time_s, expected)
        assert_array_equal(read["heave_m"], np.sin(expected))
        assert history.count("Rig", "motion", from_s, to_s) == len(expected)


def test_each_finished_minute_becomes_one_chunk(history, path):
    for second in range(121):
        history.append([block([second], heave_m=[0]), block([second + 0.5], heave_m=[1])])
    assert query(path, "select row_count from chunks order by first_s") == [(120,), (120,), (2,)]


def test_a_reader_sees_each_row_once_while_chunks_are_merged(history, path):
    for time_s in range(0, 720, 10):
        history.append([block([time_s], heave_m=[0])])
    with History.open_existing(path) as reader:
        blocks = reader.blocks("Rig", "motion")
        first = next(blocks)
        history.append([block([720], heave_m=[0])])
        assert query(path, "pragma wal_checkpoint(truncate)") == [(0, 0, 0)]
        assert Series.concatenate([first, *blocks]).time_s.tolist() == list(range(0, 730, 10))


def test_a_new_column_is_unknown_before_it_began(history):
    history.append([block([1], heave_m=[0.1])])
    history.append([block([2], heave_m=[0.2], roll_rad=[0.3])])
    assert_array_equal(history.read("Rig", "motion")["roll_rad"], [np.nan, 0.3])
    assert history.streams("Rig") == {"motion": ["heave_m", "roll_rad"]}


def test_rows_come_in_time_order_after_the_clock_steps_back(history):
    for time_s in ([100, 130], [110, 5], [1e300], [np.nan]):
        history.append([block(time_s, heave_m=time_s)])
    assert history.read("Rig", "motion")["heave_m"].tolist() == [5, 100, 110, 130, 1e300]


def test_late_estimates_join_the_samples_of_their_own_run(history):
    history.begin_run(0, "replay", "1")
    history.append([block([1, 2], heave_m=[10, 20])])
    history.begin_run(9, "replay", "1")
    history.append([block([1, 2, 2], heave_m=[11, 21, 22])])
    history.append([block([2, 2], "heave", decision=[1, 3], heave_m=[7, 8])])
    (joined,) = history.samples("Rig")
    assert_array_equal(joined["heave_m"], [10, 11, 20, 21, 22])
    assert_array_equal(joined["decision"], [np.nan, np.nan, np.nan, 1, 3])
    assert_array_equal(joined["estimated_heave_m"][-2:], [7, 8])


def test_events_states_and_runs_outlive_a_restart_and_stay_with_their_unit(path):
    unit = "Rig'; drop table units; --"
    alarm = AlarmEvent(5.0, "feed_stale", "raised", Priority.HIGH, "No motion – Ø")
    action = Action(6.0, "limit", "Limit set to 2 m")
    with History.open(path) as history:
        history.begin_run(1.0, "simulated", "0.1.0")
        history.append([Records(unit, alarms=(alarm,), actions=(action,), states={"limit": 1, "k": [1]})])
        history.append([Records(unit, states={"limit": {"m": 2}}), block([1], unit="T1", heave_m=[0])])
    with History.open_existing(path) as history:
        assert history.units() == [unit, "T1"]
        assert history.runs() == [Run(1.0, "simulated", "0.1.0")]
        assert (history.alarms(unit), history.actions(unit)) == ([alarm], [action])
        assert history.states(unit) == {"limit": {"m": 2}, "k": [1]}
        assert (history.alarms(unit, 5.1), history.alarms("T1"), history.states("T1")) == ([], [], {})
        assert history.span(unit) is None
    assert list(path.parent.iterdir()) == [path]


def test_a_failed_append_stores_nothing_and_the_next_one_works(history, path):
    with pytest.raises(TypeError):
        history.append([block([1], heave_m=[1]), Records("Rig", states={"bad": object()})])
    assert history.units() == []
    history.append([block([2], heave_m=[2])])
    assert history.read("Rig", "motion").time_s.tolist() == [2]
    assert json.loads(query(path, "select column_names from series")[0][0]) == ["heave_m"]


def test_a_damaged_chunk_is_reported_and_not_misread(history, path):
    history.append([block([1, 2], heave_m=[1, 2])])
    query(path, "update chunks set data = substr(data, 1, 12)")
    with pytest.raises(HistoryError, match="damaged"):
        history.read("Rig", "motion")
