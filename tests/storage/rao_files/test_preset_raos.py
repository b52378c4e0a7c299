import numpy as np
import pytest

from estimation.rao.sparsity import sparsity_warning
from storage.rao_files import read_rao
from tests.benchmarks.bench_preset_raos import PRESETS, against_openfast, against_wamit


@pytest.mark.parametrize(("preset", "natural_period_s"), [("drilling-semi", 22.0), ("oc4-turbine", 17.3)])
def test_a_preset_resonates_at_its_published_period_and_rides_long_waves(preset, natural_period_s):
    rao = read_rao(PRESETS / f"{preset}-rao.csv")
    assert np.degrees(rao.heading_rad) == pytest.approx(range(0, 360, 15))
    assert 1 / rao.frequency_hz[rao.amplitude_m_per_m.argmax(axis=1)] == pytest.approx(
        natural_period_s, rel=0.05
    )
    assert rao.amplitude_m_per_m[:, 0] == pytest.approx(1, abs=0.02)
    assert rao.amplitude_m_per_m[:, -1] == pytest.approx(0, abs=0.02)
    assert sparsity_warning(rao) == ""


def test_the_turbines_three_legs_show_in_its_headings():
    amplitude = read_rao(PRESETS / "oc4-turbine-rao.csv").amplitude_m_per_m
    assert amplitude == pytest.approx(np.roll(amplitude, 8, axis=0), abs=0.005)


@pytest.mark.usefixtures("shared_data")
@pytest.mark.parametrize("heading_deg", [0, 90])
def test_the_rig_heaves_like_a_published_one_of_its_size(heading_deg):
    assert against_wamit(heading_deg, tp_s=12) == pytest.approx(1, abs=0.15)


def test_the_turbine_heaves_as_in_openfast(shared_data):
    assert against_openfast(shared_data / "oc4" / "parked_hs3_tp10.2.csv.gz") == pytest.approx(1, abs=0.1)
