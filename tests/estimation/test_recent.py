import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from estimation.recent import RecentPeaks, RecentRows
from estimation.series import Series

TIME_S = np.arange(0, 100, 0.1)
WHOLE = Series(TIME_S, {"x": np.random.default_rng(0).normal(size=len(TIME_S))})
cuts = st.lists(st.integers(0, len(TIME_S)), max_size=30).map(sorted)


def fill(recent, edges):
    for start, end in zip([0, *edges], [*edges, len(TIME_S)], strict=True):
        recent.add(WHOLE.rows(slice(start, end)))
    return recent.series


@given(cuts)
def test_recent_rows_are_the_last_span_however_they_came(edges):
    kept = fill(RecentRows(["x"], 19.95), edges)
    np.testing.assert_array_equal(kept["x"], WHOLE["x"][-200:])


@given(cuts)
def test_recent_peaks_are_each_seconds_largest_however_they_came(edges):
    kept = fill(RecentPeaks(["x"], 1000), edges)
    np.testing.assert_array_equal(kept["x"], WHOLE["x"].reshape(100, 10).max(axis=1))


def test_rows_handed_out_do_not_change_when_more_are_added():
    recent = RecentRows(["x"], 5)
    recent.add(WHOLE.rows(slice(10)))
    handed_out = recent.series
    for start in range(10, 1000, 10):
        recent.add(WHOLE.rows(slice(start, start + 10)))
    np.testing.assert_array_equal(handed_out["x"], WHOLE["x"][:10])
