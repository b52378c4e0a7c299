import numpy as np

from estimation.mooring.watch import CLEAR_AFTER_S, LimitWatch
from estimation.records import Priority

TIME_S = np.arange(0, 2000, 0.5)


def events(values, time_s=TIME_S):
    watch = LimitWatch("high", Priority.HIGH)
    return [(condition.time_s, condition.active) for condition in watch.update(time_s, values / 100, str)]


def test_one_sample_at_the_limit_raises_at_once_and_clears_after_the_quiet_time():
    assert events(np.where(TIME_S == 50, 100.0, 60.0)) == [(50, True), (50 + CLEAR_AFTER_S, False)]


def test_a_storm_whose_every_wave_passes_the_limit_is_one_alarm():
    assert [active for _, active in events(80 + 30 * np.sin(TIME_S / 2))] == [True]


def test_unknown_values_never_clear_an_alarm():
    assert events(np.where(TIME_S == 0, 120.0, np.nan)) == [(0, True)]


def test_a_gap_does_not_count_as_quiet_time():
    assert events(np.array([120.0, 10.0, 10.0]), np.array([0.0, 5000.0, 5001.0])) == [(0, True)]
