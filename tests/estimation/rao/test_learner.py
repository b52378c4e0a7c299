import json
from dataclasses import replace

import numpy as np
import pytest

from estimation.quality import Quality
from estimation.rao.learner import RaoLearner, check_method
from estimation.rao.rao import Rao
from estimation.series import Series
from estimation.waves.forecast import HS, TP, Forecast
from estimation.waves.spectrum import FREQUENCY_HZ, Spectrum
from tests.estimation.rao.hulls import SEA, radar, realise, semi, unit

TIME_S = np.arange(14_401.0)
UNKNOWN = np.full(len(TIME_S), np.nan)


def hull(frequency_hz):
    return 1.2 * semi(frequency_hz, 20.0)


RANDOM = np.random.default_rng(1)
HEAVE_M, ELEVATION_M = (record[: len(TIME_S)] for record in realise(SEA, hull, 14_402, RANDOM))
RADAR = [radar(SEA, 1200.0 * period, RANDOM) for period in range(1, 13)]


def learnt(waves=RADAR, elevation_m=UNKNOWN, **changes):
    learner = RaoLearner(unit(**changes))
    for measured in waves:
        learner.add_waves(measured)
    learner.add_motion(TIME_S, HEAVE_M, elevation_m)
    return learner


def heave_ratio(rao):
    """Significant heave over the true hull's."""
    gains = rao.amplitudes_at(FREQUENCY_HZ)[0], hull(FREQUENCY_HZ)
    ours, true = (np.trapezoid(gain**2 * SEA.density_m2_per_hz, FREQUENCY_HZ) for gain in gains)
    return np.sqrt(ours / true)


@pytest.mark.parametrize(
    ("method", "within"), [("pooled", 0.06), ("mean", 0.15), ("last", 0.2), ("arx", 0.2)]
)
def test_each_method_finds_a_hull_that_differs_from_its_design(method, within):
    assert heave_ratio(unit().design_rao) < 0.8
    assert heave_ratio(learnt(method=method).rao) == pytest.approx(1, abs=within)


def test_the_band_holds_the_truth_and_is_narrowest_where_there_were_waves():
    curve = learnt().learning().learnt
    inside = np.abs(curve.amplitude_m_per_m - hull(FREQUENCY_HZ)) < 2 * curve.uncertainty_m_per_m
    assert inside[FREQUENCY_HZ < 0.15].mean() > 0.85
    share = np.interp([1 / 13, 1 / 24], FREQUENCY_HZ, curve.uncertainty_m_per_m / curve.amplitude_m_per_m)
    assert share[0] < share[1] / 2


def test_elevation_is_trusted_before_a_radar_and_needs_no_design():
    learner = learnt(elevation_m=ELEVATION_M, design_rao=None)
    assert "elevation" in learner.learning().source
    assert heave_ratio(learner.rao) == pytest.approx(1, abs=0.03)


def test_a_fast_feed_with_jitter_and_gaps_gives_the_same_response():
    random = np.random.default_rng(2)
    heave_m, elevation_m = realise(SEA, hull, 3600, random, rate_hz=10)
    time_s = np.arange(36_000) / 10 + random.uniform(0, 0.03, 36_000)
    kept = time_s % 400 > 15
    learner = RaoLearner(unit())
    learner.add_motion(time_s[kept], heave_m[kept], elevation_m[kept])
    assert heave_ratio(learner.rao) == pytest.approx(1, abs=0.04)


@pytest.mark.parametrize(("period", "factor"), [(0, 0.01), (5, 20), (11, 0.02), (3, np.nan)])
def test_one_wild_spectrum_does_not_spoil_it(period, factor):
    waves, spectrum = list(RADAR), RADAR[period].spectrum
    wild = Spectrum(spectrum.frequency_hz, factor * spectrum.density_m2_per_hz)
    waves[period] = replace(waves[period], spectrum=wild)
    assert heave_ratio(learnt(waves).rao) == pytest.approx(1, abs=0.06)


def test_small_blocks_and_late_or_repeated_waves_change_nothing():
    learner = RaoLearner(unit())
    for rows in np.array_split(np.arange(len(TIME_S)), 997):
        learner.add_motion(TIME_S[rows], HEAVE_M[rows], UNKNOWN[rows])
        for measured in RADAR:
            if 900 < TIME_S[rows[-1]] - measured.end_s < 960:
                learner.add_waves(measured)
    learner.add_waves(RADAR[-1])
    assert learner.take_state() == learnt().take_state()


def test_overlapping_reports_count_each_stretch_of_heave_once():
    waves = [replace(RADAR[0], end_s=60.0 * minute) for minute in range(1, 241)]
    assert learnt(waves, method="last").learning().hours_learnt == pytest.approx(4, abs=0.01)


def test_a_restart_keeps_what_was_learnt_and_counts_nothing_twice():
    before = learnt(elevation_m=ELEVATION_M)
    text = json.dumps(before.take_state(), allow_nan=False)
    assert len(text) < 20_000
    assert before.take_state() is None
    after = RaoLearner(unit())
    after.restore(json.loads(text))
    after.add_motion(TIME_S[-2401:], HEAVE_M[-2401:], ELEVATION_M[-2401:])
    assert after.take_state() is None
    np.testing.assert_allclose(after.rao.amplitude_m_per_m, before.rao.amplitude_m_per_m, rtol=1e-3)


@pytest.mark.parametrize("damage", [{"version": 2}, {"recent": [{}]}, {"seconds": "x"}, {"pools": 3}])
def test_a_damaged_state_leaves_the_design(damage):
    rig = unit()
    learner = RaoLearner(rig)
    learner.restore(learnt().take_state() | damage)
    assert learner.rao is rig.design_rao


def test_a_reset_forgets_the_heave_before_it():
    learner = learnt(method="last")
    learner.reset(TIME_S[-1])
    learner.add_motion(TIME_S, HEAVE_M, ELEVATION_M)
    assert learner.learning().learnt is None
    assert learner.take_state()["recent"] == []


def test_without_a_sensor_it_learns_from_the_forecast_and_says_so():
    hours = Series(np.arange(6) * 3600.0, {HS: np.full(6, 4.0), TP: np.full(6, 13.0)})
    learner = RaoLearner(unit())
    learner.set_forecast(Forecast("test", 0.0, hours))
    learner.add_motion(TIME_S, HEAVE_M, UNKNOWN)
    learning = learner.learning()
    assert "forecast" in learning.source
    assert learning.status.quality is Quality.DEGRADED
    assert heave_ratio(learner.rao) == pytest.approx(1, abs=0.15)


def test_the_designs_headings_stay_only_where_directions_are_known():
    design = Rao(FREQUENCY_HZ, np.outer([1, 1.5, 1, 1.5], semi(FREQUENCY_HZ)), np.arange(4) * np.pi / 2)
    waves = [replace(measured, from_rad=0.0) for measured in RADAR]
    rows = learnt(waves, design_rao=design, heading_rad=0.0).rao.amplitudes_at(np.array([0.08]))
    assert rows[1] / rows[0] == pytest.approx(1.5, rel=0.01)
    assert learnt(design_rao=design, heading_rad=0.0).rao.heading_rad is None


@pytest.mark.parametrize("name", ["", "mean-0", "mean-13", "Pooled"])
def test_an_unknown_method_is_refused(name):
    with pytest.raises(ValueError, match="mean-N"):
        check_method(name)


def test_a_lasting_change_of_response_is_warned_of():
    learner = learnt(elevation_m=ELEVATION_M)
    assert learner.learning().warning == ""
    learner.add_motion(TIME_S[:7201] + 14_400, 2.2 * HEAVE_M[:7201], ELEVATION_M[:7201])
    assert "draught" in learner.learning().warning
