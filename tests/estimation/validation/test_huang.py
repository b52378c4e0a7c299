import numpy as np
import pytest

from estimation.mooring.quasi_static import QuasiStaticMooring
from estimation.simulation.lines.catenary import CatenaryLines
from estimation.validation.comparison import Bench
from estimation.validation.faults import softened
from estimation.validation.huang import experiment
from storage.site import load_preset
from tests.estimation.twin.parameters.voyage import paid_out


def test_the_adaptive_law_meets_the_published_bounds_and_follows_a_step():
    given, known, step = experiment(Bench(load_preset, lambda items: items, quick=True))
    for name, published, adaptive, _, default in given.rows:
        assert max(adaptive, default) < published if "MAPE" in name else min(adaptive, default) > published
    assert max(row[3] for row in given.rows) > 5, "gradient descent does not converge in one regular wave"
    assert all(row[4] < row[2] for row in known.rows[1:3])
    assert step.rows[0][2] == pytest.approx(80, abs=3)


@pytest.mark.parametrize("fault", [softened, paid_out])
def test_a_fault_takes_the_stiffness_that_it_is_asked_to(fault):
    mooring = load_preset("oc4-turbine").mooring
    before, after = (CatenaryLines(each).stiffness()[0, 0] for each in (mooring, fault(mooring, 0.8)))
    assert after / before == pytest.approx(0.8, abs=0.01)


def test_the_six_loads_of_the_lines_are_those_of_the_simulator():
    mooring, pose = load_preset("oc4-turbine").mooring, np.array([5.0, -3.0, 0.5, 0.02, 0.05, 0.0])
    expected = CatenaryLines(mooring).load(pose, np.ones(3))
    assert QuasiStaticMooring(mooring).wrenches(pose[:, None])[:, 0] == pytest.approx(expected, rel=0.02)
