import math

import numpy as np
import pytest

from estimation.motion.frozen import FrozenGuard, Stillness
from tests.seas import irregular


def first_frozen_s(time_s, heave_m, roll_rad=0.0, pitch_rad=0.0):
    guard = FrozenGuard()
    columns = (
        np.broadcast_to(column, len(time_s)).tolist() for column in (time_s, heave_m, roll_rad, pitch_rad)
    )
    return next(
        (sample[0] for sample in zip(*columns, strict=True) if guard.judge(*sample) is not Stillness.MOVING),
        None,
    )


def stuck_from(time_s, values, at_s):
    return values[np.minimum(np.arange(len(time_s)), np.searchsorted(time_s, at_s))]


def tilt_rad(time_s, sd_deg, seed):
    return np.radians(irregular(time_s, sd_deg, 9.0, seed).round(2))


@pytest.mark.parametrize("rate_hz", [1, 10])
@pytest.mark.parametrize("at_s", [100, 103, 106, 109])
def test_a_whole_telegram_that_sticks_in_a_seaway_is_caught_within_five_seconds(rate_hz, at_s):
    time_s = np.arange(0, 130, 1 / rate_hz)
    live = irregular(time_s).round(2), tilt_rad(time_s, 0.5, 1), tilt_rad(time_s, 0.5, 2)
    assert at_s < first_frozen_s(time_s, *(stuck_from(time_s, values, at_s) for values in live)) <= at_s + 5


@pytest.mark.parametrize("at_s", range(100, 112))
def test_heave_alone_that_sticks_in_a_seaway_is_caught_within_thirteen_seconds(at_s):
    time_s = np.arange(0, 200, 0.2)
    heave_m = stuck_from(time_s, irregular(time_s, 0.5).round(2), at_s)
    assert at_s < first_frozen_s(time_s, heave_m) <= at_s + 13


def test_heave_that_stops_dead_is_caught_within_five_seconds():
    time_s = np.arange(0, 120, 0.1)
    assert first_frozen_s(time_s, stuck_from(time_s, np.sin(math.tau * time_s / 10).round(2), 100)) <= 105


def test_a_sensor_that_never_moved_is_caught_before_the_warm_up_ends():
    assert first_frozen_s(np.arange(0, 180, 0.5), 0.0) == pytest.approx(120, abs=1)


@pytest.mark.parametrize("sd_m", [0.006, 0.02, 0.06, 0.2, 0.6])
@pytest.mark.parametrize("period_s", [8, 20])
def test_ten_hours_of_a_live_sensor_are_never_called_frozen(sd_m, period_s):
    time_s = np.arange(0, 36_000, 1.0)
    assert first_frozen_s(time_s, irregular(time_s, sd_m, period_s).round(2)) is None


def flicker_m(time_s):
    return np.random.default_rng(0).integers(0, 2, len(time_s)) / 100


def test_a_dead_sensor_whose_last_digit_flickers_is_caught_and_stays_caught():
    time_s = np.arange(0, 900, 0.2)
    heave_m = np.where(
        time_s < 100, irregular(time_s, 0.5).round(2), flicker_m(time_s) + (time_s > 400) / 100
    )
    guard = FrozenGuard()
    judged = np.array([guard.judge(t, x, 0.0, 0.0) for t, x in zip(time_s, heave_m, strict=True)])
    assert (judged[time_s > 113] == Stillness.FROZEN).all()


def test_heave_that_only_ever_flickers_is_frozen_in_a_seaway_and_live_in_a_calm():
    time_s = np.arange(0, 600, 0.5)
    assert first_frozen_s(time_s, flicker_m(time_s), tilt_rad(time_s, 2.0, 1)) < 125
    assert first_frozen_s(time_s, flicker_m(time_s), tilt_rad(time_s, 0.2, 1)) is None
    assert first_frozen_s(time_s, 0.0, tilt_rad(time_s, 0.02, 1)) is None
