import numpy as np
import pytest
import rainflow
from hypothesis import given, settings
from hypothesis import strategies as st

from estimation.mooring.fatigue.curves import curve_in, curves_for
from estimation.mooring.fatigue.rainflow import MOST_OPEN, Rainflow
from estimation.mooring.layout import Segment

PLATEAUS = st.lists(st.integers(-3, 3).map(float), max_size=80)
ANY = st.lists(st.floats(1.0, 1e7), max_size=80)


@settings(max_examples=400)
@given(PLATEAUS | ANY, st.lists(st.integers(0, 80), max_size=40))
def test_cycles_equal_the_rainflow_packages_however_the_record_is_cut(values, cuts):
    counter, cycles = Rainflow(), []
    for block in np.split(np.array(values), sorted(cuts)):
        cycles += counter.add(block)
        counter.open_cycles()
    assert cycles + counter.end() == [c[:3] for c in rainflow.extract_cycles(values) if c[0] > 0]


def test_a_swing_that_shrinks_for_ever_is_counted_in_bounded_memory():
    values = np.arange(5000.0, 0, -1) * (-1) ** np.arange(5000)
    counter = Rainflow()
    cycles = counter.add(values)
    assert len(counter.reversals) <= MOST_OPEN
    assert cycles + counter.end() == [c[:3] for c in rainflow.extract_cycles(values)]


def segment(kind, diameter_m=0.084):
    return Segment(100, 140, 0.15, 6e8, 7.208e6, kind=kind, nominal_diameter_m=diameter_m)


def endured(family, kind, range_N, mean_N=1e6):
    return 1 / curve_in(family, segment(kind)).damage(np.array(range_N), np.array(mean_N))


@pytest.mark.parametrize(("family", "cycles"), [("dnv", 653_547), ("api", 432_243)])
def test_84_mm_studless_chain_endures_the_worked_number_of_500_kn_cycles(family, cycles):
    assert endured(family, "studless-chain", 5e5) == pytest.approx(cycles, rel=1e-5)


def test_wire_takes_one_area_under_dnv_and_its_mean_load_under_api():
    assert endured("dnv", "six-strand-wire", 554_177) == pytest.approx(3.4e14 / 100**4, rel=1e-5)
    at_three_tenths = endured("api", "six-strand-wire", 0.1 * 7.208e6, 0.3 * 7.208e6)
    assert at_three_tenths == pytest.approx(231 * 10**4.09, rel=0.002)
    at_three_tenths = endured("api", "spiral-strand-wire", 0.1 * 7.208e6, 0.3 * 7.208e6)
    assert at_three_tenths == pytest.approx(166 * 10**5.05, rel=0.003)


def test_a_missing_curve_is_taken_from_the_other_family_with_a_note():
    found = curves_for((segment("studlink-chain"), segment("polyester")), "dnv")
    assert [curve.name for curve in found.curves] == ["DNV S-N, studlink chain", "ABS T-N, polyester"]
    assert found.complete
    assert "Segment 2 has no DNV curve" in found.note
