import numpy as np
import pandas as pd
import pytest
from nfoursid.nfoursid import NFourSID
from scipy import linalg, signal

from estimation.twin.yung.modal import modal
from estimation.twin.yung.n4sid import StateSpace, hankel_moments, n4sid

POLES = np.array([0.95 * np.exp(0.4j), 0.9 * np.exp(1.1j)])
TRANSITION = linalg.block_diag(*([[p.real, p.imag], [-p.imag, p.real]] for p in POLES))
PLANT = StateSpace(TRANSITION, 0.1 * np.eye(4), np.array([[1, 0, 0.5, 0], [0, 0.7, 0, -1]]), np.zeros(2))


@pytest.fixture(scope="module")
def record():
    random = np.random.default_rng(0)
    system = (TRANSITION, np.sqrt(PLANT.process), PLANT.output, np.zeros((2, 4)), 1)
    return signal.dlsim(system, random.normal(size=(20_000, 4)))[1] + random.normal(0, 0.3, (20_000, 2))


def identified(record):
    return n4sid(hankel_moments(record, 8, 1)[0], 2, 4)


def poles(transition):
    return np.sort_complex(np.linalg.eigvals(transition))


def covariance(model, steps):
    states = linalg.solve_discrete_lyapunov(model.transition, model.process)
    return model.output @ np.linalg.matrix_power(model.transition, steps) @ states @ model.output.T


def test_the_poles_are_the_plant_s(record):
    assert poles(identified(record).transition) == pytest.approx(poles(TRANSITION), abs=0.01)


def test_poles_and_noise_agree_with_nfoursid(record):
    # Its memory grows with the square of the length. At this length a pole is uncertain by 0.01.
    record = record[:1500]
    oracle = NFourSID(pd.DataFrame(record, columns=["a", "b"]), ["a", "b"], num_block_rows=8)
    oracle.subspace_identification()
    theirs, noise = oracle.system_identification(rank=4)
    ours = identified(record)
    assert poles(ours.transition) == pytest.approx(poles(theirs.a), abs=0.01)
    assert ours.rest == pytest.approx(np.diag(noise)[:2], rel=0.01)
    their_model = StateSpace(theirs.a, noise[2:, 2:], theirs.c, np.zeros(2))
    assert covariance(ours, 3) == pytest.approx(covariance(their_model, 3), abs=0.02)


def test_gaps_leave_out_only_the_windows_that_they_touch(record):
    broken = record.copy()
    broken[500::1000, 0] = np.nan
    assert hankel_moments(broken, 8, 1)[1] == len(record) - 16 - 20 * 17
    assert poles(identified(broken).transition) == pytest.approx(poles(TRANSITION), abs=0.01)


def test_a_pure_tone_needs_two_states():
    tone = np.sin(0.5 * np.arange(3000.0))[:, None]
    model = n4sid(hankel_moments(tone, 8, 1)[0], 1, 6)
    assert poles(model.transition) == pytest.approx(np.exp([-0.5j, 0.5j]), abs=0.001)


def test_a_shorter_step_keeps_the_covariances():
    mixing = np.random.default_rng(1).normal(size=(4, 4))
    back = np.linalg.inv(mixing)
    mixed = StateSpace(
        mixing @ TRANSITION @ back, mixing @ PLANT.process @ mixing.T, PLANT.output @ back, PLANT.rest
    )
    fine = modal(mixed, 5, 6, 0.0)
    assert not fine.transition[np.kron(np.eye(3), np.ones((2, 2))) == 0].any()
    for steps in (0, 1, 4):
        assert covariance(fine, 5 * steps) == pytest.approx(covariance(PLANT, steps), abs=0.01)
