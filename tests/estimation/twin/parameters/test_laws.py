import numpy as np
import pytest
from scipy.signal import lsim

from estimation.twin.parameters.control_model import Motion, fitted, free_run, published_terms
from estimation.twin.parameters.laws import LAWS, AdaptiveLaw, Tuning

STEP_S = 0.05
TIME_S = np.arange(0, 400, STEP_S)
RICH = np.sin(0.3 * TIME_S) + np.sin(0.7 * TIME_S + 1) + np.sin(1.3 * TIME_S + 2)
STIFFNESS, DAMPING, GAIN = 0.4, 0.2, 1e-7


def oscillator(force):
    system = [[0, 1], [-STIFFNESS, -DAMPING]], [[0], [1]], np.eye(2), np.zeros((2, 1))
    return np.column_stack([lsim(system, force, TIME_S)[1], force / GAIN])


def fed(law, rows):
    for start in range(0, len(rows) - 100, 100):
        law.update(rows[start : start + 101, 1], rows[start : start + 101])
    return law


@pytest.mark.parametrize("name", LAWS)
def test_a_law_finds_an_oscillators_parameters_whatever_their_scale(name):
    law = fed(LAWS[name](np.zeros(3), STEP_S, Tuning(gradient_gain_per_s2=5)), oscillator(RICH))
    assert law.theta == pytest.approx([-STIFFNESS, -DAMPING, GAIN], rel=0.01)


def test_the_adaptive_law_closes_its_error_at_the_rate_of_its_gain():
    law = AdaptiveLaw(np.zeros(1), STEP_S, Tuning(adaptive_gain_per_s=0.2))
    law.update(3 * TIME_S[:101], np.ones((101, 1)))
    assert law.theta[0] == pytest.approx(3 * (1 - np.exp(-0.2 * 5)))


@pytest.mark.parametrize("name", LAWS)
@pytest.mark.parametrize("amplitude", [0.0, 1.0])
def test_a_law_freezes_in_a_calm_or_in_one_regular_wave(name, amplitude):
    steady = oscillator(amplitude * np.sin(0.7 * TIME_S))[4000:]
    law = fed(LAWS[name](np.ones(3), STEP_S, Tuning()), steady)
    assert law.frozen
    assert law.theta.tolist() == [1, 1, 1]


def test_the_hybrid_has_the_33_parameters_of_the_papers_table():
    assert published_terms(6).sum(axis=1).tolist() == [3, 5, 4, 7, 7, 7]


def test_a_fitted_model_predicts_the_motion_under_other_loads():
    def motion(force):
        return Motion(STEP_S, *oscillator(force).T[..., None])

    theta = fitted(motion(RICH), np.ones((1, 4), bool), "adaptive", Tuning())
    other = motion(np.sin(0.5 * TIME_S) ** 3).rows(100, 200)
    assert free_run(theta, other) == pytest.approx(other.position, abs=0.01)
