import numpy as np
import pytest
from scipy.spatial.distance import cdist

from estimation.simulation.coherence import disc_shares
from estimation.simulation.synthesis import Synthesis
from estimation.simulation.turbine.models import TURBINE_MODELS
from estimation.simulation.wind import kaimal_wind, recorded_wind
from tests.estimation.simulation.turbine.stand import forcing_of, nrel, run

LONG = Synthesis.covering(200_000, 0.5)


def gusts(mean_mps, towards_rad=0.0):
    return kaimal_wind(LONG, mean_mps, towards_rad, 63.0, np.random.default_rng(3))


@pytest.mark.parametrize("hz", [0.001, 0.01, 0.04])
def test_a_discs_shares_are_those_of_iec_coherence_summed_over_a_grid(hz):
    side_m = np.linspace(-63, 63, 44)
    points_m = np.array([(y, z) for y in side_m for z in side_m if np.hypot(y, z) < 63])
    decay_per_m = 12 * np.hypot(hz / 10, 0.12 / 340.2)
    coherence = np.exp(-decay_per_m * cdist(points_m, points_m))
    slope = points_m[:, 0] / (points_m[:, 0] ** 2).sum()
    shares = disc_shares(np.array([hz]), 10.0, 63.0)
    assert shares.mean == pytest.approx(coherence.mean(), rel=0.02)
    assert shares.with_centre == pytest.approx(np.exp(-decay_per_m * np.hypot(*points_m.T)).mean(), rel=0.02)
    assert shares.slope_per_m2 == pytest.approx(slope @ coherence @ slope, rel=0.03)


def test_an_anemometer_feels_kaimals_variance_along_and_across_the_wind():
    wind = gusts(12.0, 1.0).at_point_mps * np.exp(-1j)
    sd_mps = 0.12 * (0.75 * 12 + 5.6)
    assert wind.mean() == pytest.approx(12)
    for values, share, eddy_m in ((wind.real, 1.0, 340.2), (wind.imag, 0.8, 113.4)):
        held = 1 - (1 + 6 * LONG.frequency_hz[-1] * eddy_m / 12) ** (-2 / 3)
        assert values.std() == pytest.approx(share * sd_mps * np.sqrt(held), rel=0.03)


def test_the_estimate_from_one_anemometer_leaves_an_error_that_the_record_cannot_explain():
    wind = gusts(12.0)
    record, truth = wind.at_point_mps.real, wind.overall_mps.real
    estimate = recorded_wind(record, 0.5, 63.0).overall_mps.real
    assert abs(np.corrcoef(truth - estimate, record)[0, 1]) < 0.04
    assert (truth - estimate).std() < 0.6 * (truth - record).std()


def test_a_calm_stays_calm():
    for wind in (gusts(0.0), recorded_wind(np.zeros(5), 0.1, 63.0), recorded_wind(np.zeros(1), 0.1, 63.0)):
        assert not any(field.any() for field in (wind.at_point_mps, wind.overall_mps, wind.gradient_per_s))


@pytest.mark.parametrize("name", ["fixed_u8", "fixed_u18"])
def test_the_estimate_gives_openfasts_thrust_far_better_than_the_anemometer_itself(shared_data, name):
    theirs = np.genfromtxt(shared_data / "oc4" / f"{name}.csv.gz", delimiter=",", names=True)

    def error_N(radius_m):
        forcing = forcing_of(recorded_wind(theirs["wind_mps"], 0.1, radius_m), 0.1)
        return run(TURBINE_MODELS["loads"](nrel()), forcing)["thrust_N"] - theirs["thrust_N"]

    assert abs(error_N(63.0).mean()) < 0.06 * theirs["thrust_N"].mean()
    assert error_N(63.0).std() < 0.6 * error_N(0.01).std()
