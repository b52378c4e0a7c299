import numpy as np
import pytest

from estimation import channels
from estimation.mooring.quasi_static import QuasiStaticMooring
from estimation.series import Series
from storage.errors import InputError
from storage.site import load_preset, preset_names


def loads_at(mooring, surge_m):
    pose = dict.fromkeys(channels.POSE, 0.0) | {channels.SURGE: surge_m}
    return QuasiStaticMooring(mooring).loads(Series.from_rows([0.0], [pose]))


def shares_at(mooring, surge_m):
    loads = loads_at(mooring, surge_m)
    return [loads[channels.tension(n)][0] / line.breaking_load_N for n, line in enumerate(mooring.lines, 1)]


@pytest.mark.parametrize("name", preset_names())
def test_a_preset_is_a_balanced_example_with_no_position(name):
    unit = load_preset(name)
    assert (unit.name, unit.position) == (name, None)
    assert unit.example_note == f"Example mooring from preset {name}: not this unit's own"
    assert abs(loads_at(unit.mooring, 0.0)["mooring_fx_N"][0]) < 1e3


def test_an_unknown_preset_is_refused_with_the_choices():
    with pytest.raises(InputError, match=r"Did you mean oc4-turbine\?.*drilling-semi"):
        load_preset("oc4-turb")


def test_the_rig_has_eight_lines_at_a_usual_pretension():
    shares = shares_at(load_preset("drilling-semi").mooring, 0.0)
    assert len(shares) == 8
    assert 0.15 < min(shares) <= max(shares) < 0.20


def test_the_rigs_tension_warning_comes_soon_after_its_offset_alarm():
    mooring = load_preset("drilling-semi").mooring
    assert max(shares_at(mooring, mooring.offset_warning_m)) < mooring.warning_share
    assert max(shares_at(mooring, 1.3 * mooring.offset_alarm_m)) > mooring.warning_share


def test_the_turbines_chain_has_openfasts_coefficients():
    (chain,) = load_preset("oc4-turbine").mooring.lines[0].segments
    assert chain.diameter_m == pytest.approx(0.0766, abs=5e-5)
    assert (chain.drag_across, chain.added_mass_across) == (2.0, 0.8)
    assert (chain.drag_along, chain.added_mass_along) == (0.4, 0.25)
    assert (chain.mass_kg_per_m, chain.axial_stiffness_N, chain.breaking_load_N) == (113.35, 753.6e6, 4955e3)


def test_the_turbine_has_openfasts_still_water_loads():
    loads = loads_at(load_preset("oc4-turbine").mooring, 0.0)
    assert [loads[channels.tension(n)][0] for n in (1, 2, 3)] == pytest.approx([1.104e6] * 3, rel=0.005)
    assert loads["mooring_fz_N"][0] == pytest.approx(-1.89e6, rel=0.005)


@pytest.mark.parametrize("run", ["operating_u8_hs2.1_tp9.74", "operating_u18_hs4.44_tp10.66"])
def test_a_producing_turbine_has_openfasts_mean_loads_and_no_warning(shared_data, run):
    record = np.genfromtxt(shared_data / "oc4" / f"{run}.csv.gz", delimiter=",", names=True)
    pose = {name: record[name] for name in channels.POSE[:3]}
    pose |= {name: np.radians(record[name.replace("_rad", "_deg")]) for name in channels.POSE[3:]}
    mooring = load_preset("oc4-turbine").mooring
    loads = QuasiStaticMooring(mooring).loads(Series(record["time_s"], pose))
    for name, column in loads.columns.items():
        assert column.mean() == pytest.approx(record[name].mean(), rel=0.03), name
    assert loads["tension_2_N"].max() < mooring.warning_share * mooring.lines[1].breaking_load_N
    assert np.hypot(record["surge_m"], record["sway_m"]).max() < mooring.offset_warning_m
