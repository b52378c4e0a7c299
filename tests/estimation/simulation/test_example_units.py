import math

import numpy as np
import pytest

from estimation import channels
from estimation.mooring.layout import GRAVITY_MPS2, SEA_WATER_KG_PER_M3
from estimation.simulation.runs import Run
from estimation.simulation.weather import Weather
from storage.site import load_preset, preset_names
from tests.benchmarks.bench_presets import STORMS, largest_share, natural_periods_s, storm


def at(hydrodynamics, omega_radps):
    return int(np.abs(hydrodynamics.omega_radps - omega_radps).argmin())


@pytest.mark.parametrize("name", preset_names())
def test_damping_and_excitation_obey_haskinds_relation(name):
    known = load_preset(name).floater.hydrodynamics
    omega = known.omega_radps[:, None]
    squared = np.mean(np.abs(known.excitation) ** 2, axis=0)
    radiated = omega**3 * squared / (2 * SEA_WATER_KG_PER_M3 * GRAVITY_MPS2**3)
    damping = np.einsum("fii->fi", known.damping)
    # Headings 15° apart do not resolve shorter waves' patterns.
    assert (np.abs(radiated - damping)[: at(known, 1.1)] < 0.06 * damping.max(axis=0)).all()


@pytest.mark.parametrize("name", preset_names())
def test_long_waves_lift_a_hull_as_a_rise_of_the_water_would(name):
    known = load_preset(name).floater.hydrodynamics
    assert known.excitation[:, 0, 2].real == pytest.approx(known.buoyancy_stiffness[2, 2], rel=0.25)


def test_short_waves_push_a_wall_nearly_as_hard_as_if_wholly_reflected():
    known = load_preset("iswec").floater.hydrodynamics
    reflected_N_per_m2 = SEA_WATER_KG_PER_M3 * GRAVITY_MPS2 / 2 * 15
    abeam = known.drift[6, at(known, 3.0)] / reflected_N_per_m2
    assert abeam == pytest.approx([0, 0.9, 0], abs=0.1)


def test_windmoors_periods_are_within_a_tenth_of_kvittems_and_near_the_quoted_ones():
    periods_s = natural_periods_s(load_preset("windmoor-turbine"))
    assert periods_s[[0, 1, 5]] == pytest.approx([266.7, 265.2, 258.7], rel=0.1)
    assert periods_s[2:5] == pytest.approx([16.3, 29.5, 31.4], rel=0.05)


def test_iswec_pitches_in_the_seas_of_its_site():
    assert 4.0 <= natural_periods_s(load_preset("iswec"))[4] <= 6.75


@pytest.mark.parametrize("name", STORMS)
def test_a_unit_rests_in_still_water_with_no_slack_line(name):
    unit = load_preset(name)
    rows = Run(unit.floater, unit.mooring).whole(Weather(), 30, 0)
    assert max(np.abs(rows[each]).max() for each in channels.POSE[:3]) < 0.05
    assert max(np.abs(rows[each]).max() for each in (*channels.POSE[3:], *unit.floater.hinges)) < 0.002
    for number, line in enumerate(unit.mooring.lines, 1):
        assert rows[channels.tension(number)].min() > unit.mooring.slack_share * line.breaking_load_N


@pytest.mark.parametrize("name", STORMS)
def test_a_unit_rides_out_its_storm(name):
    rows = storm(name, 300)
    assert all(np.isfinite(column).all() for column in rows.columns.values())
    assert 0.1 < rows[channels.HEAVE].std() / rows[channels.WAVE_ELEVATION].std() < 1.2
    assert np.hypot(rows[channels.ROLL], rows[channels.PITCH]).max() < math.radians(30)
    assert largest_share(rows, load_preset(name).mooring) < 1
