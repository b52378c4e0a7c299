import math

import numpy as np
import pytest

from estimation.series import Series
from estimation.twin.grid import Grid, as_measured_s


def gridded(time_s, measured_s=None, **columns):
    motion = Series(time_s, columns)
    return Grid(time_s[0]).update(motion, Series(time_s, measured_s) if measured_s else as_measured_s(motion))


def test_a_fast_feed_is_averaged_about_each_step():
    time_s = 1.7e9 + 0.02 * np.arange(200)
    rows = gridded(time_s, heave_m=0.02 * np.arange(200))
    assert rows["heave_m"][1:] == pytest.approx(0.1 * np.arange(1, len(rows)))


def test_a_held_value_counts_once_at_the_time_it_was_measured():
    time_s = 0.1 * np.arange(40)
    at_s = np.floor(time_s - 0.35) + 0.2
    rows = gridded(time_s, {"surge_m": at_s}, surge_m=at_s)
    known = np.isfinite(rows["surge_m"]) & (rows.time_s > 0)
    assert rows.time_s[known] == pytest.approx([0.2, 1.2, 2.2, 3.2])
    assert rows["surge_m"][known] == pytest.approx(rows.time_s[known])


def test_a_sample_too_late_for_its_step_is_carried_along_its_slope():
    time_s = np.arange(6.0)
    rows = gridded(time_s, {"surge_m": time_s - 0.8}, surge_m=2 * (time_s - 0.8))
    known = np.isfinite(rows["surge_m"]) & (rows.time_s > 0)
    assert known.sum() == 4
    assert rows["surge_m"][known] == pytest.approx(2 * rows.time_s[known])


def test_angles_are_averaged_the_short_way_round():
    time_s = 0.025 * np.arange(80)
    rows = gridded(time_s, yaw_rad=(math.pi - 0.01) * (-1.0) ** np.arange(80))
    assert np.abs(rows["yaw_rad"]) == pytest.approx(math.pi, abs=0.011)


def test_stored_values_that_repeat_from_rounding_all_count_and_a_slow_sensors_once():
    time_s = 0.1 * np.arange(300)
    rounded = np.round(6 * np.sin(time_s)) / 1e4
    rows = gridded(time_s, roll_rad=np.round(rounded, 3), yaw_rad=rounded, surge_m=np.floor(time_s + 0.01))
    assert np.isfinite(rows["roll_rad"] + rows["yaw_rad"]).all()
    assert np.isfinite(rows["surge_m"]).sum() == 30
