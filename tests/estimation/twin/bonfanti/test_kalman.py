import numpy as np
import pytest
from filterpy.kalman import KalmanFilter

from estimation.twin.bonfanti import FILTER
from estimation.twin.bonfanti.cummins import planar_model
from estimation.twin.bonfanti.harmonics import state_space
from estimation.twin.bonfanti.kalman import Belief, advance
from estimation.twin.bonfanti.response import PLANE, Response
from estimation.twin.bonfanti.sensors import MOTIONS, MRU
from estimation.twin.bonfanti.survey import Survey
from tests.estimation.twin.bonfanti.iswec import model, run, sensed, subject


def test_the_short_state_space_moves_as_the_whole_cummins_model_does():
    response = Response(subject(), model(FILTER))
    dynamics, inputs = planar_model(response.linear, response.middle_radps)
    assert len(dynamics) < 30
    for omega in (0.7, 1.0, 1.4, 2.0):
        short = np.linalg.solve(1j * omega * np.eye(len(dynamics)) - dynamics, inputs)[:3]
        whole = np.linalg.inv(response.linear.impedance(np.array([omega]))[0, PLANE, PLANE])
        np.testing.assert_allclose(short.diagonal(), whole.diagonal(), rtol=0.05)


def test_loads_now_and_a_step_ago_are_those_of_filterpy():
    space, steps = state_space(Response(subject(), model(FILTER)), model(FILTER)), 40
    n, noise = len(space.transition), MRU.deviations**2
    values = np.column_stack([sensed(run(), MRU)[name][:steps] for name in MOTIONS])
    covariance = np.hstack([space.first_covariance, np.zeros((n, 6))])
    belief = Belief(np.zeros(n + 6), covariance, np.ones(6), np.ones(8), np.zeros(8), np.zeros(1))
    heard, out = np.array(np.broadcast_arrays(values, noise, 1.0), order="C"), np.empty((2, steps, 6))
    advance(space, belief, heard, np.zeros(steps), np.ones((steps, 3), bool), 1.0, 1.0, out)

    oracle = KalmanFilter(n + 3, len(MOTIONS))
    oracle.F = np.hstack([np.vstack([space.transition, space.loads]), np.zeros((n + 3, 3))])
    oracle.H, oracle.R = np.pad(space.sensing, ((0, 0), (0, 3))), np.diag(noise + space.least_variance)
    oracle.Q = np.diag(np.pad(space.wander + (space.waves + space.slow).sum(axis=0), (0, 3)))
    oracle.P = np.pad(space.first_covariance, (0, 3))
    for row in values:
        oracle.predict()
        oracle.update(row)
    loads = np.vstack([np.pad(space.loads, ((0, 0), (0, 3))), np.eye(3, n + 3, n)])
    np.testing.assert_allclose(out[0, -1], (loads @ oracle.x).ravel(), rtol=1e-5)
    np.testing.assert_allclose(out[1, -1], (loads @ oracle.P @ loads.T).diagonal(), rtol=1e-5)


@pytest.mark.parametrize("every", [1, 10])
def test_a_channels_noise_and_rate_are_learnt_through_its_waves(every):
    values, steps = np.full((6000, 11), np.nan), np.arange(0, 6000, every)
    values[steps, 0] = np.sin(0.05 * steps) + np.random.default_rng(0).normal(0, 0.05, len(steps))
    heard = Survey().hear(values)
    assert np.sqrt(heard.variance[-1, 0]) == pytest.approx(0.05, rel=0.2)
    assert heard.interval[-1, 0] == pytest.approx(every)
