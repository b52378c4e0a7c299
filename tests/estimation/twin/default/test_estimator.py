import math
from dataclasses import replace

import numpy as np
import pytest

from estimation import channels
from estimation.quality import Quality
from estimation.rigid_body import rotation
from estimation.simulation.weather import Change, Events, RegularWave, Spell, Weather, jonswap_sea
from estimation.twin.outlook import Correction
from tests.estimation.twin.voyages import (
    ACCELERATIONS,
    GNSS,
    HEAVE,
    MRU,
    POSE,
    changed,
    held,
    last,
    oblique_sea,
    scores,
    sensed,
    simulated,
    subject_of,
    watched,
)


def qualities(outlooks, from_s, to_s=math.inf):
    return {each.report.status.quality for time_s, each in outlooks.items() if from_s <= time_s < to_s}


@pytest.mark.parametrize(
    ("feed", "least_correlation", "least_fit"),
    [
        (lambda truth: sensed(truth, POSE), 0.95, 0.8),
        (lambda truth: sensed(truth, ACCELERATIONS), 0.95, 0.88),
        (lambda truth: held(sensed(truth, POSE), GNSS, 10), 0.93, 0.75),
        (lambda truth: sensed(truth, MRU), 0.92, 0.7),
        (lambda truth: sensed(truth, POSE).rows(slice(None, None, 10)), 0.92, 0.7),
    ],
    ids=["pose", "accelerations", "slow GNSS", "MRU", "1 Hz log"],
)
def test_follows_a_spread_sea_under_a_working_rotor_with_honest_deviations(
    feed, least_correlation, least_fit
):
    estimates, outlooks = watched(feed(oblique_sea()))
    correlation, fits, errors = scores(oblique_sea(), estimates)
    assert correlation > least_correlation
    assert fits.min() > least_fit
    assert errors == pytest.approx(1, abs=0.5)
    assert qualities(outlooks, 0, 100) == {Quality.WARMING_UP}
    assert qualities(outlooks, 180) == {Quality.GOOD}


def test_tells_the_sea_state_and_where_it_comes_from():
    sea = last(watched(sensed(oblique_sea(), POSE))[1]).sea
    assert abs(sea.hs_m - 4) < 2 * sea.hs_sd_m < 1
    assert abs(sea.tp_s - 10) < 2 * sea.tp_sd_s < 1.5
    assert math.degrees(sea.from_bow_rad) == pytest.approx(140, abs=8)
    assert not sea.caveat


def test_heave_alone_gives_no_direction_and_owns_up_to_knowing_no_surge_load():
    estimates, outlooks = watched(sensed(oblique_sea(), HEAVE))
    correlation, _, errors = scores(oblique_sea(), estimates)
    assert correlation > 0.75
    assert errors == pytest.approx(1, abs=0.5)
    assert last(outlooks).sea.from_bow_rad is None


def test_beats_yungs_correlation_in_a_regular_wave():
    truth = simulated("oc4-turbine", Weather(RegularWave(2.5, 9.63)), 300)
    assert scores(truth, watched(sensed(truth, POSE))[0])[0] > 0.9845


def test_a_sea_too_short_to_feel_comes_with_a_caveat():
    truth = simulated("oc4-turbine", Weather(jonswap_sea(0.4, 3.2)), 300)
    outlook = last(watched(sensed(truth, POSE))[1])
    assert "hardly moves" in outlook.sea.caveat
    assert outlook.report.status.quality is Quality.DEGRADED


def test_a_hull_turned_and_far_from_home_feels_the_same_sea():
    motion = sensed(oblique_sea().rows(slice(3000)), POSE)
    x_m, y_m = rotation(0, 0, 1.0)[:2, :2] @ [motion[channels.SURGE], motion[channels.SWAY]]
    turned = changed(motion, surge_m=x_m + 300, sway_m=y_m, yaw_rad=motion[channels.YAW] + 1.0)
    (here, _), (there, outlooks) = watched(motion), watched(turned)
    assert np.std((here[channels.WAVE_ELEVATION] - there[channels.WAVE_ELEVATION])[1200:]) < 0.06
    assert math.degrees(last(outlooks).sea.from_bow_rad) == pytest.approx(140, abs=8)


def test_spikes_and_a_gnss_jump_make_no_false_wave_and_the_jump_is_reported():
    motion = sensed(oblique_sea(), POSE)
    spikes_m, jump_m = 2.0 * (np.arange(len(motion)) % 703 == 0), 3.0 * (motion.time_s > 300.2)
    faulty = changed(
        motion, heave_m=motion[channels.HEAVE] + spikes_m, surge_m=motion[channels.SURGE] + jump_m
    )
    (clean, _), (estimates, outlooks) = watched(motion), watched(faulty)
    false_m = np.abs(estimates[channels.WAVE_ELEVATION] - clean[channels.WAVE_ELEVATION])
    assert (false_m / estimates[channels.deviation(channels.WAVE_ELEVATION)])[1200:].max() < 3
    assert qualities(outlooks, 305, 355) == {Quality.DEGRADED}
    assert qualities(outlooks, 180, 300) == qualities(outlooks, 380) == {Quality.GOOD}


def test_goes_on_without_gnss_and_takes_it_up_again():
    motion = sensed(oblique_sea(), POSE)
    lost = (motion.time_s > 200) & (motion.time_s < 350)
    estimates, outlooks = watched(changed(motion, **{n: np.where(lost, np.nan, motion[n]) for n in GNSS}))
    stated_N = estimates[channels.deviation(channels.EXCITATION[0])]
    assert scores(oblique_sea(), estimates, 200, 350)[0] > 0.92
    assert stated_N[lost].mean() > 1.3 * stated_N[4000:4900].mean()
    assert {each.report.sensors for t, each in outlooks.items() if 210 < t < 350} == {"heave, roll, pitch"}
    assert "surge" in last(outlooks).report.sensors


def test_a_wrong_sign_is_reported_as_a_misfit():
    motion = sensed(oblique_sea(), POSE)
    report = last(watched(changed(motion, pitch_rad=-motion[channels.PITCH]))[1]).report
    assert report.status.quality is Quality.DEGRADED
    assert "does not fit" in report.status.reason


@pytest.mark.parametrize(("ratio", "word"), [(0.6, "heavier"), (1.6, "lighter"), (1.0, "")])
def test_a_wrong_mass_is_named(ratio, word):
    truth = simulated("oc4-turbine", Weather(jonswap_sea(6, 13, 0.3, 8)), 800)
    subject = replace(subject_of(), correction=Correction(mass=ratio))
    reason = last(watched(sensed(truth, POSE), subject)[1]).report.status.reason
    assert word in reason if word else not reason


def test_a_sea_that_rises_fivefold_in_minutes_is_not_refused_as_spikes():
    storm = Change(Spell(250, 150), Weather(jonswap_sea(5, 10, 1.5, 6)))
    truth = simulated("oc4-turbine", Weather(jonswap_sea(1, 7)), 800, 3, Events(storm))
    estimates, outlooks = watched(sensed(truth, POSE))
    assert scores(truth, estimates, 550)[0] > 0.93
    assert last(outlooks).report.status.quality is Quality.GOOD
