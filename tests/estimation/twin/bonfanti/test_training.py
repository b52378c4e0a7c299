import numpy as np
import pytest

from estimation import channels
from estimation.quality import Quality
from estimation.series import Series
from estimation.twin.bonfanti import FILTER, NETWORK
from estimation.twin.bonfanti.perceptron import fitted
from estimation.twin.bonfanti.sensors import IMU, SETS
from estimation.twin.method import ESTIMATES, TrainingError
from estimation.validation.scoring import estimated, fit
from tests.estimation.twin.bonfanti.iswec import fits, lesson, model, run, sensed, subject

BOTH = pytest.mark.parametrize("method", [FILTER, NETWORK], ids=["filter", "network"])
HEAVE_AND_PITCH = next(each for each in SETS if each.name == "heave and pitch")


def log(**changed):
    """A unit's own: heave and pitch with noise, a wave sensor with an offset, and gaps in both."""
    rows = sensed(lesson(), HEAVE_AND_PITCH, encoders=False)
    columns = {**rows.columns, **{name: lesson()[name].copy() for name in ESTIMATES}}
    columns[channels.WAVE_ELEVATION] += np.random.default_rng(1).normal(12.0, 0.03, len(rows))
    columns[channels.WAVE_ELEVATION][::37] = columns[channels.HEAVE][3000:3100] = np.nan
    return Series(rows.time_s, columns | changed)


@BOTH
def test_a_model_is_a_few_plain_arrays(method):
    assert all(each.dtype == float and np.isfinite(each).all() for each in model(method).values())
    assert sum(each.nbytes for each in model(method).values()) < 100_000


@BOTH
def test_a_log_with_noise_and_gaps_trains_a_method_for_its_sensors(method):
    estimator = method.start(subject(), method.train(subject(), [log()]))
    estimates = estimated(estimator, sensed(run(), HEAVE_AND_PITCH, encoders=False))
    assert fits(run(), estimates, names=ESTIMATES).min() > 0.65


def test_sensors_that_no_network_was_trained_for_are_unavailable():
    estimator = NETWORK.start(subject(), NETWORK.train(subject(), [log()]))
    assert np.isnan(estimator.update(sensed(run(), IMU))[channels.WAVE_ELEVATION]).all()
    assert estimator.report().status.quality is Quality.UNAVAILABLE


@BOTH
def test_runs_that_cannot_serve_are_refused_with_the_reason(method):
    nothing = np.zeros(len(lesson()))
    for runs, reason in (
        ([], "only 0 minutes"),
        ([log().rows(slice(2000))], "only 3 minutes"),
        ([log(wave_elevation_m=nothing * np.nan)], "wave elevation measured"),
        ([log(wave_elevation_m=nothing)], "no waves"),
        ([log(excitation_fz_N=nothing)], "no wave loads"),
    ):
        with pytest.raises(TrainingError, match=reason):
            method.train(subject(), runs)


def test_the_network_refuses_motion_that_is_missing_or_on_another_clock():
    with pytest.raises(TrainingError, match="Heave is the least"):
        NETWORK.train(subject(), [log(heave_m=np.full(len(lesson()), np.nan))])
    with pytest.raises(TrainingError, match="share a clock"):
        NETWORK.train(subject(), [log(**{name: np.roll(lesson()[name], 1500) for name in ESTIMATES})])


def test_the_perceptron_learns_what_no_linear_map_can():
    x = np.random.default_rng(0).uniform(-1, 1, (1500, 2))
    y = np.column_stack([x[:, 0] * np.abs(x[:, 0]), x[:, 0] * x[:, 1]])
    answers = fitted(x[:1000], y[:1000], np.arange(1000) >= 750, seed=0)(x[1000:])
    # The best linear maps fit 0.75 and 0.
    assert min(fit(*pair) for pair in zip(y[1000:].T, answers.T, strict=True)) > 0.85
