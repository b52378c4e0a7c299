import math

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from estimation.motion.smoothing.lag_queue import LagQueue
from estimation.series import Series


def rows(time_s, name="heave_m"):
    time_s = np.array(time_s, dtype=float)
    return Series(time_s, {name: 2 * time_s})


def test_a_row_is_final_when_the_row_three_seconds_later_arrives():
    time_s = np.arange(40) / 10
    due = LagQueue().update(rows(time_s), time_s + 100, 103.9)
    assert due.motion.time_s.tolist() == time_s[:10].tolist()
    np.testing.assert_allclose(due.seen_s, time_s[:10] + 103)


def test_silence_frees_the_waiting_rows_at_its_own_time():
    queue = LagQueue()
    queue.update(rows([0, 1]), np.array([0.0, 1.0]), 1.0)
    assert not queue.has_due(3.9)
    assert queue.update(rows([]), np.empty(0), 50.0).seen_s.tolist() == [4.0, 4.0]
    assert not queue.has_due(60.0)


def test_a_column_that_comes_later_is_unknown_before():
    queue = LagQueue()
    queue.update(rows([1]), np.ones(1), 1.0)
    due = queue.update(rows([2], "surge_m"), np.full(1, 2.0), math.inf)
    np.testing.assert_array_equal([due.motion["heave_m"], due.motion["surge_m"]], [[2, np.nan], [np.nan, 4]])


STEPS = st.sampled_from([0.1, 0.5, 1.0, 3.0, 3.5, 20.0])


@given(st.lists(st.tuples(STEPS, STEPS), min_size=1, max_size=30))
def test_every_row_comes_out_once_at_the_same_time_however_often_we_ask(steps):
    time_s, arrived_s = np.cumsum(steps, axis=0).T
    whole = LagQueue().update(rows(time_s), arrived_s, math.inf)
    queue, parts = LagQueue(), []
    for row, next_s in enumerate([*arrived_s[1:], math.inf]):
        parts.append(queue.update(rows(time_s[row : row + 1]), arrived_s[row : row + 1], arrived_s[row]))
        parts.append(queue.update(rows([]), np.empty(0), next_s))
    assert np.concatenate([p.motion.time_s for p in parts]).tolist() == time_s.tolist()
    assert np.concatenate([p.seen_s for p in parts]).tolist() == whole.seen_s.tolist()
