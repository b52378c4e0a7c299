import numpy as np
import pytest

from estimation.twin.yung.bank import FilterBank, Filters
from tests.estimation.twin.yung import trial

TURNS = (0.1, 0.13, 0.3)
VARIANCES = np.array([0.04, 0.09])


def oscillators():
    blocks = [
        [0.99 * np.array([[np.cos(a), np.sin(a)], [-np.sin(a), np.cos(a)]]), 0.9 * np.eye(2)] for a in TURNS
    ]
    shared = (
        0.01 * np.eye(4) + 0.002,
        np.eye(4),
        [[1, 0, 1, 0], [0, 1, 0, 0.5]],
        np.eye(4),
        np.zeros(4),
        np.zeros(4),
    )
    return Filters(np.array(blocks), *(np.array([array] * len(TURNS), dtype=float) for array in shared))


def circling(turn, rows):
    angle = turn * np.arange(rows)
    noise = np.random.default_rng(0).normal(size=(rows, 2)) * np.sqrt(VARIANCES)
    return np.column_stack([np.sin(angle), np.cos(angle)]) + noise


def update(bank, readings):
    return bank.update(readings, np.tile(VARIANCES, (len(readings), 1)))


def test_states_weights_and_deviations_are_those_of_filterpy():
    ours, theirs = FilterBank(oscillators(), haste=1, floor=0), trial.filterpy_bank(oscillators(), VARIANCES)
    for reading in circling(0.11, 60):
        theirs.predict()
        theirs.update(reading)
        blend = update(ours, reading[None])
        assert ours.weights == pytest.approx(theirs.p, abs=1e-9)
        assert blend.mean[0] == pytest.approx(theirs.x, abs=1e-9)
        mixture = theirs.p @ [np.diag(each.P) + (each.x - theirs.x) ** 2 for each in theirs.filters]
        assert blend.deviation[0] ** 2 == pytest.approx(mixture)


def test_the_floor_lets_a_rejected_filter_come_back():
    bank = FilterBank(oscillators(), haste=0.1, floor=0.1)
    update(bank, circling(TURNS[0], 3000))
    assert bank.weights[2] == pytest.approx(0.1, abs=0.01)
    update(bank, circling(TURNS[2], 200))
    assert bank.weights == pytest.approx([0.1, 0.1, 0.8], abs=0.01)
    assert bank.weights.min() >= 0.1
    assert bank.weights.sum() == pytest.approx(1)


def test_with_no_readings_the_weights_stay_and_the_doubt_grows():
    bank = FilterBank(oscillators(), haste=1, floor=0.1)
    update(bank, circling(0.11, 100))
    before = bank.weights.copy()
    blend = update(bank, np.full((50, 2), np.nan))
    assert np.array_equal(bank.weights, before)
    assert np.isnan(blend.misfit).all()
    assert blend.deviation[-1, 0] > 2 * blend.deviation[0, 0]


def test_a_spike_moves_the_estimate_by_less_than_the_noise():
    clean = circling(0.1, 200)
    spiked = clean.copy()
    spiked[100, 0] = 50
    means = [update(FilterBank(oscillators(), 0.1, 0.1), readings).mean for readings in (clean, spiked)]
    assert np.abs(means[0] - means[1]).max() < np.sqrt(VARIANCES[0])
