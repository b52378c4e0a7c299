import math
from dataclasses import replace

import numpy as np
import pytest

from estimation import channels
from estimation.motion.smoothing.lag_queue import LagQueue
from estimation.motion.smoothing.smoother import MotionSmoother
from estimation.series import Series
from tests.estimation.mooring.tension.trial import METRES, Sensors, hull, merge

DURATION_S = 300
SHIP = Sensors(25, 0.01, 1, 0.02, gnss_after_s=0.03)


def smooth(merged):
    due = LagQueue().update(merged.motion, merged.arrived_s, math.inf)
    return MotionSmoother().update(merged.motion, merged.measured_s, due.motion.time_s, due.taken)


def errors(motion, pose):
    """Of pose and rate, in metres and degrees, once the noise is learnt."""
    rows = (motion.time_s > 60) & (motion.time_s < DURATION_S - 3)
    time_s = motion.time_s[rows]
    return (motion.pose[rows] - pose(time_s)) / METRES, (motion.rate[rows] - pose(time_s, 1)) / METRES


@pytest.mark.parametrize(
    ("sensors", "most"),
    [
        (Sensors(), 0.02),
        (Sensors(10, 0, 10, 0, 0), 0.003),
        (Sensors(10, 0, 10, 0, 0, resolution=0.01), 0.004),
        (SHIP, 0.04),
        (replace(SHIP, mru_hz=100), 0.04),
        (Sensors(1, 0.02, 1, 0.02, resolution=0.01), 0.04),
    ],
)
def test_pose_and_rate_come_from_any_usual_sensors(sensors, most):
    pose = hull(DURATION_S)
    for error in errors(smooth(merge(sensors.readings(pose, DURATION_S))), pose):
        assert error.std(axis=0).max() < most


@pytest.mark.parametrize(("sd", "period_s", "noise"), [(0.05, 12, 0.02), (0.3, 5, 0.05), (1.5, 15, 0.2)])
def test_noise_is_learnt_and_the_stated_errors_are_about_right_on_any_hull(sd, period_s, noise):
    pose = hull(DURATION_S, sd, period_s)
    motion = smooth(merge(Sensors(10, noise, 10, noise, noise).readings(pose, DURATION_S)))
    np.testing.assert_allclose(motion.scatter[-1] / METRES, noise, rtol=0.2)
    for error, stated in zip(errors(motion, pose), (motion.pose_sd, motion.rate_sd), strict=True):
        ratio = error.std(axis=0) / (stated[600:-30] / METRES).mean(axis=0)
        assert ratio.min() > 0.5
        assert ratio.max() < 1.7


def surge_rate_error(spoil):
    pose = hull(DURATION_S)
    merged = merge(Sensors(acceleration_noise_mps2=0.001).readings(pose, DURATION_S))
    columns = {
        **merged.motion.columns,
        channels.SURGE_ACCELERATION: spoil(merged.motion[channels.SURGE_ACCELERATION]),
    }
    return errors(smooth(replace(merged, motion=Series(merged.motion.time_s, columns))), pose)[1][:, 0].std()


def test_an_accelerometer_sharpens_the_rate_in_spite_of_a_bias():
    assert surge_rate_error(lambda felt: felt + 0.1) < 0.4 * surge_rate_error(lambda felt: felt * np.nan)


@pytest.mark.parametrize("gain", [0.0, -1.0, 0.7])
def test_an_accelerometer_that_is_dead_reversed_or_out_of_scale_is_left_out(gain):
    assert surge_rate_error(lambda felt: gain * felt) < 2 * surge_rate_error(lambda felt: felt * np.nan)


def test_a_heading_that_wraps_turns_smoothly():
    def about_south(time_s, pose):
        pose[:, 5] = (pose[:, 5] + math.tau) % math.tau - math.pi
        return pose

    pose = hull(DURATION_S)
    merged = merge(Sensors().readings(pose, DURATION_S, fault=about_south))
    assert np.ptp(merged.motion[channels.YAW]) > 6
    assert np.abs(errors(smooth(merged), pose)[1][:, 5]).max() < 0.05


@pytest.mark.parametrize("sensors", [Sensors(), Sensors(10, 0, 10, 0, 0), SHIP])
def test_a_sudden_real_drift_is_not_taken_for_a_jump(sensors):
    def adrift(time_s, pose):
        pose[:, 0] += 0.05 * np.clip(time_s - 100, 0, None) ** 2
        return pose

    motion = smooth(merge(sensors.readings(hull(120, sd=0.01), 120, fault=adrift)))
    rows = motion.time_s < 116
    assert np.abs(motion.pose[:, 0] - 0.05 * np.clip(motion.time_s - 100, 0, None) ** 2)[rows].max() < 0.25
    assert not motion.withheld.any()


def test_a_jump_that_stays_is_let_in_at_a_creep():
    def jumped(time_s, pose):
        pose[time_s > 80, 0] += 2
        return pose

    pose = hull(DURATION_S)
    position_m, rate_mps = errors(smooth(merge(Sensors().readings(pose, DURATION_S, fault=jumped))), pose)
    assert np.abs(position_m[:450, 0]).max() < 0.1
    assert position_m[-1, 0] == pytest.approx(2, abs=0.05)
    assert np.abs(rate_mps[:, 0]).max() < 0.08
