import math
from dataclasses import replace

import numpy as np
import pytest

from estimation.motion.geodesy import SiteFrame
from estimation.motion.merger import MotionMerger
from estimation.readings import Reading
from estimation.unit import Mount, Position
from storage.site import load_preset
from tests.seas import in_arrival_order, irregular, readings

SITE = Position(math.radians(61), math.radians(2))
RIG = load_preset("drilling-semi")
PLACED = replace(RIG, position=SITE, heading_rad=math.radians(90))
TIME_S = np.arange(0, 30, 0.1)
HEAVE_M = irregular(TIME_S)


def merge(unit, *streams, until_s=None):
    merged = in_arrival_order(*streams)
    return MotionMerger(unit, 0.0).merge(merged, merged[-1].arrived_s if until_s is None else until_s)


def events(merged):
    return [(round(c.time_s, 1), c.tag, c.active) for c in merged.conditions]


def fixes(time_s, x_m, y_m):
    frame = SiteFrame(SITE, PLACED.heading_rad)
    positions = [frame.position(x, y) for x, y in np.broadcast(x_m, y_m + 0 * time_s)]
    latitude, longitude = np.array([(p.latitude_rad, p.longitude_rad) for p in positions]).T
    return readings(time_s, "GNSS", "gga", latitude_rad=latitude, longitude_rad=longitude)


def test_each_heave_sample_makes_one_row_with_the_slower_sensors_newest_values():
    slow_s = np.arange(-0.05, 30, 1.0)
    merged = merge(PLACED, readings(TIME_S, heave_m=HEAVE_M), fixes(slow_s, np.arange(len(slow_s)) / 10, 2.0))
    np.testing.assert_array_equal(merged.motion["heave_m"], HEAVE_M)
    np.testing.assert_allclose(merged.motion["surge_m"], np.floor(TIME_S + 0.01) / 10, atol=1e-6)
    np.testing.assert_allclose(merged.motion["sway_m"], 2.0)


def test_an_inertial_sensor_with_no_heave_or_position_makes_rows():
    merged = merge(RIG, readings(TIME_S, pitch_rad=HEAVE_M / 100, heave_acc_mps2=HEAVE_M / 3))
    late = merged.motion.rows(merged.motion.time_s > 5)
    np.testing.assert_array_equal(late["heave_acc_mps2"], HEAVE_M[TIME_S > 5] / 3)


def test_heave_acceleration_from_the_end_of_a_lever_arm_is_not_used():
    stream = readings(TIME_S, "MRU", heave_m=HEAVE_M, roll_rad=0.0, pitch_rad=0.0, heave_acc_mps2=HEAVE_M)
    for arm_m, used in (((0.0, 0.0, 20.0), True), ((30.0, 0.0, 20.0), False)):
        merged = merge(replace(RIG, mounts={"MRU": Mount(motion_sensor_m=arm_m)}), stream)
        assert ("heave_acc_mps2" in merged.motion.columns) == used


def test_a_heading_to_starboard_of_the_sites_is_negative_yaw_even_across_north():
    unit = replace(PLACED, heading_rad=math.radians(359))
    merged = merge(unit, readings([0.0], heave_m=0.0, heading_rad=math.radians(2)))
    assert merged.motion["yaw_rad"] == pytest.approx([math.radians(-3)])


def test_a_lever_arm_moves_heave_to_the_reference_point_and_the_well_centre():
    unit = replace(
        RIG, well_centre_m=(0.0, 10.0, 0.0), mounts={"MRU": Mount(motion_sensor_m=(20.0, 0.0, 0.0))}
    )
    roll, pitch = math.radians(1), math.radians(2)
    motion = merge(unit, readings([0.0], heave_m=0.0, roll_rad=roll, pitch_rad=pitch)).motion
    # The bow is down and the sensor, forward, has not moved: so the middle has risen. Port is up.
    assert motion["heave_m"] == pytest.approx([20 * math.sin(pitch)])
    assert motion["well_heave_m"] - motion["heave_m"] == pytest.approx(
        [10 * math.sin(roll) * math.cos(pitch)]
    )


def test_a_high_antenna_that_swings_with_the_pitch_gives_no_offset():
    unit = replace(PLACED, mounts={"GNSS": Mount(antenna_m=(0.0, 0.0, 50.0))})
    motion = merge(
        unit,
        readings([0.0, 0.2], heave_m=0.0, roll_rad=0.0, pitch_rad=0.04),
        fixes(np.array([0.1]), 50 * math.sin(0.04), 0.0),
    ).motion
    assert motion["surge_m"][-1] == pytest.approx(0, abs=1e-6)


def test_a_lever_arm_without_roll_and_pitch_gives_no_heave_and_an_alarm():
    merged = merge(replace(RIG, well_centre_m=(10.0, 0.0, 0.0)), readings(TIME_S, heave_m=HEAVE_M))
    assert not merged.trusted.any()
    assert events(merged) == [(3.0, "attitude_stale", True)]


def test_wind_from_the_bow_becomes_true_by_the_heading():
    motion = merge(
        RIG,
        readings([0.0, 0.2], heave_m=0.0, heading_rad=math.radians(350)),
        readings([0.1], "Mast", "mwv", wind_mps=9.0, wind_from_bow_rad=math.radians(30)),
    ).motion
    assert motion["wind_from_rad"][-1] == pytest.approx(math.radians(20))


def test_silence_raises_an_alarm_after_three_seconds_and_three_samples_clear_it():
    heard = (TIME_S <= 10) | (TIME_S >= 20)
    merged = merge(RIG, readings(TIME_S[heard], heave_m=HEAVE_M[heard]))
    assert events(merged) == [(13.0, "feed_stale", True), (20.2, "feed_stale", False)]


def test_a_feed_that_never_speaks_raises_an_alarm():
    merged = MotionMerger(PLACED, 100.0).merge([], 105.0)
    assert events(merged) == [(103.0, "feed_stale", True), (104.0, "position_stale", True)]


def test_heave_that_the_sensor_flags_invalid_raises_its_own_alarm():
    flagged = [Reading("MRU", "tss1", t, t, {}, invalid=frozenset({"heave_m"})) for t in TIME_S[100:]]
    merged = merge(RIG, readings(TIME_S[:100], heave_m=HEAVE_M[:100]), flagged)
    assert events(merged) == [(12.9, "heave_invalid", True)]
    assert not merged.trusted[100:].any()


@pytest.mark.parametrize("spike_m", [3.0, -50.0])
def test_a_lone_spike_costs_one_sample_and_no_alarm(spike_m):
    merged = merge(RIG, readings(TIME_S, heave_m=np.where(np.arange(300) == 100, spike_m, HEAVE_M)))
    assert np.flatnonzero(~merged.trusted[50:]).tolist() == [50]
    assert np.isnan(merged.motion["heave_m"][100])
    assert merged.conditions == ()


def test_noise_in_place_of_heave_is_refused_within_five_seconds_and_recovers():
    noisy = (TIME_S >= 10) & (TIME_S < 20)
    noise_m = np.random.default_rng(0).uniform(-9, 9, 300)
    merged = merge(RIG, readings(TIME_S, heave_m=np.where(noisy, noise_m, HEAVE_M)))
    (raised_s, tag, _), (cleared_s, _, active) = events(merged)
    assert (tag, active) == ("heave_implausible", False)
    assert raised_s <= 15 < 20 < cleared_s < 26
    assert not merged.trusted[noisy][2:].any()


def test_positions_go_on_making_rows_when_the_heave_sensor_dies():
    motion = merge(
        PLACED, readings(TIME_S[:50], heave_m=HEAVE_M[:50]), fixes(np.arange(30.0), 4.0, 0.0)
    ).motion
    assert motion.time_s[-1] == 29
    assert np.isnan(motion["heave_m"][-1])
    assert motion["surge_m"][-1] == pytest.approx(4.0)


def test_an_old_position_becomes_unknown_and_raises_an_alarm():
    merged = merge(PLACED, readings(TIME_S, heave_m=HEAVE_M), fixes(np.arange(11.0), 4.0, 0.0))
    assert np.isnan(merged.motion["surge_m"][TIME_S > 14.05]).all()
    assert events(merged) == [(14.0, "position_stale", True)]


def test_one_wild_fix_does_not_move_the_unit():
    x_m = np.where(np.arange(30) == 15, 80.0, 1.0)
    motion = merge(PLACED, readings(TIME_S + 0.01, heave_m=HEAVE_M), fixes(np.arange(30.0), x_m, 0.0)).motion
    np.testing.assert_allclose(motion["surge_m"], 1.0)


@pytest.mark.parametrize(("channel", "wild_deg"), [("heading_rad", 180), ("yaw_rad", -999), ("roll_rad", 41)])
def test_one_wild_angle_does_not_turn_the_unit(channel, wild_deg):
    steady_rad = PLACED.heading_rad if channel == "heading_rad" else 0.0
    angle_rad = np.where(np.arange(300) == 100, math.radians(wild_deg), steady_rad)
    motion = merge(PLACED, readings(TIME_S, heave_m=HEAVE_M, **{channel: angle_rad})).motion
    np.testing.assert_allclose(motion[channel.replace("heading", "yaw")], 0.0, atol=1e-12)
