import numpy as np
import pytest

from estimation import channels
from estimation.twin.method import TrainingError
from estimation.twin.yung.method import METHOD
from estimation.validation.scoring import correlation
from tests.estimation.twin.yung import trial


def test_the_model_is_small_and_plain_and_names_its_seas():
    model = trial.model()
    assert all(array.dtype == np.float64 and np.isfinite(array).all() for array in model.values())
    assert sum(array.nbytes for array in model.values()) < 2 * 25_000
    assert model["sea"][:, 0] == pytest.approx([2, 5], rel=0.15)
    assert model["sea"][:, 1] == pytest.approx([8.93, 11.8], rel=0.05)


def test_a_noisy_log_with_gaps_and_slow_positions_trains_all_but_the_excitation():
    logs = []
    for run in trial.lessons():
        noisy = trial.sensed(run)
        elevation_m = run[channels.WAVE_ELEVATION] + 1.5 + np.random.default_rng(3).normal(0, 0.1, len(run))
        elevation_m[3000:3300] = elevation_m[::97] = np.nan
        totals = {name: run[name] for name in channels.MOORING_TOTALS}
        logs.append(
            trial.changed(
                noisy, surge_m=trial.at_1_hz(noisy["surge_m"]), wave_elevation_m=elevation_m, **totals
            )
        )
    truth = trial.run((3.5, 10.68), 3, 600)
    estimator = METHOD.start(trial.subject(), METHOD.train(trial.subject(), logs))
    truth, ours = trial.scored(estimator, trial.sensed(truth), truth)
    assert correlation(truth[channels.WAVE_ELEVATION], ours[channels.WAVE_ELEVATION]) > 0.95
    assert abs(ours[channels.WAVE_ELEVATION].mean()) < 0.05
    assert not set(channels.EXCITATION) & set(ours.columns)


def test_runs_in_the_same_sea_keep_a_weight_each():
    model = METHOD.train(trial.subject(), trial.lessons()[:1] * 2)
    assert list(METHOD.start(trial.subject(), model).report().weights.values()) == [0.5, 0.5]


@pytest.mark.parametrize(
    ("spoil", "reason"),
    [
        (lambda run: trial.changed(run, wave_elevation_m=None), "has no wave_elevation_m"),
        (lambda run: trial.changed(run, surge_m=None), "has no surge_m"),
        (lambda run: trial.changed(run, mooring_fz_N=None), "has no mooring_fz_N"),
        (lambda run: trial.changed(run, pitch_rad=np.zeros(len(run))), "pitch_rad that never changes"),
        (lambda run: trial.changed(run, wave_elevation_m=run["wave_elevation_m"] / 100), "too calm"),
        (lambda run: trial.changed(run, wave_elevation_m=run["wave_elevation_m"][::-1]), "does not follow"),
        (
            lambda run: trial.changed(run, heave_m=np.where(run.time_s % 20 < 3, np.nan, run["heave_m"])),
            "gaps",
        ),
        (lambda run: run.rows(slice(2500)), "too short"),
        (lambda run: run.rows(slice(100)), "only 10 s"),
    ],
)
def test_a_run_that_cannot_serve_is_named_with_the_reason(spoil, reason):
    good, other = trial.lessons()
    with pytest.raises(TrainingError, match=f"Run 2 .*{reason}"):
        METHOD.train(trial.subject(), [good, spoil(other)])


def test_no_runs_are_refused():
    with pytest.raises(TrainingError, match="not 0"):
        METHOD.train(trial.subject(), [])
