import numpy as np
import pytest

from estimation.validation.bonfanti import experiment, goodness, sea
from estimation.validation.comparison import Bench
from storage.site import load_preset


def test_the_papers_fit_is_taken_about_zero():
    assert goodness(np.array([3.0, 4.0]), np.array([3.0, 3.0])) == pytest.approx(0.8)


def test_the_third_sea_has_the_power_of_the_papers_table_1():
    spectrum = sea(1.75, 5.85).waves[0].spectrum
    assert 1025 * 9.81**2 / (4 * np.pi) * spectrum.moment(-1) == pytest.approx(8870, rel=0.03)


def test_the_quick_experiment_reaches_the_published_fits_and_a_changed_plant_costs_fit():
    by_set, no_lag, changed = experiment(Bench(load_preset, iter, quick=True))
    assert all(len(row) == len(each.headings) for each in (by_set, no_lag, changed) for row in each.rows)
    fits = np.array([row[1:] for row in by_set.rows])
    assert (fits[:, [1, 3]] > fits[:, [0, 2]]).all()
    assert all(row[2] < same for row, same in zip(changed.rows, fits[:, 1], strict=True))
