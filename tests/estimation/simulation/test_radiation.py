from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose

import storage.presets
from estimation.simulation.hydrodynamics import Hydrodynamics
from estimation.simulation.radiation import fit_radiation
from storage.hydrodynamic_files import read_hydrodynamics

PRESETS = sorted(Path(storage.presets.__file__).parent.glob("*-hydrodynamics.nc"))
OMEGA = np.linspace(0.1, 3, 60)


def synthetic(omega, modes=6, size_m=10.0):
    """Memory s³/(s² + as + b)², whose double poles the fit cannot copy. Yaw makes no waves."""
    random = np.random.default_rng(1)
    arms = np.where(np.arange(modes) < 3, 1, size_m) * np.sqrt(1025 * size_m**3) * (np.arange(modes) != 5)
    s, mass = 1j * omega[:, None, None], np.eye(modes) + 0j
    for natural in np.linspace(0.7, 1.4, modes):
        shape = random.normal(size=modes) / 4
        ring = s**2 + natural * s + natural**2
        mass = mass + np.outer(shape, shape) * natural**2 * (1 / ring + natural * s / ring**2) / 2
    mass = mass * np.outer(arms, arms)
    none = np.zeros((1, len(omega), modes), complex)
    return Hydrodynamics(omega, mass.real, -mass.imag * s.imag, np.zeros(1), none, None, np.diag(arms**2))


def error(fit, hull):
    """The worst in A − iB/ω at wave frequencies, as a share of the added mass."""
    omega = hull.omega_radps[:, None, None]
    off = fit.impedance(hull.omega_radps) - hull.damping + 1j * omega * (fit.added_mass - hull.added_mass)
    size = np.sqrt(hull.added_mass[0].diagonal() + 1)
    return (np.abs(off) / omega / np.outer(size, size))[hull.omega_radps < 2].max()


def assert_passive(fit):
    assert len(fit.poles) <= 10 * len(fit.added_mass)
    assert (fit.poles.real < 0).all()
    size = np.sqrt(fit.added_mass.diagonal() + 1)
    impedance = fit.impedance(np.append(0, np.geomspace(1e-3, 1e3, 1500))) / np.outer(size, size)
    assert np.abs(impedance[0]).max() < 1e-9
    assert np.linalg.eigvalsh(impedance + impedance.conj().mT).min() > -1e-9
    assert np.linalg.eigvalsh(fit.added_mass / np.outer(size, size)).min() > -1e-9


@pytest.fixture(scope="module")
def oc4(shared_data):
    hull = read_hydrodynamics(shared_data / "oc4/wamit/marin_semi.1.gz")
    return hull, fit_radiation(hull)


@pytest.mark.parametrize(("count", "modes", "size_m"), [(30, 6, 6.6), (500, 6, 37.0), (40, 9, 20.0)])
def test_a_known_system_is_recovered_between_its_frequencies(count, modes, size_m):
    hull = synthetic(np.linspace(0.1, 3, count), modes, size_m)
    fit = fit_radiation(hull)
    assert_passive(fit)
    assert error(fit, synthetic(np.linspace(0.02, 2, 333), modes, size_m)) < 0.02
    assert_allclose(fit.added_mass.diagonal(), hull.buoyancy_stiffness.diagonal(), rtol=0.02, atol=1)
    assert fit.misfit < 0.1


def test_a_range_cut_short_at_both_ends_is_still_fitted():
    hull = synthetic(np.linspace(0.35, 1.2, 30))
    fit = fit_radiation(hull)
    assert_passive(fit)
    assert error(fit, synthetic(np.linspace(0.02, 1.2, 99))) < 0.03


def test_spikes_at_irregular_frequencies_are_ignored():
    hull = synthetic(OMEGA)
    damping, added_mass = hull.damping.copy(), hull.added_mass.copy()
    damping[25] *= 20
    damping[33:35] *= -5
    added_mass[30, 2, 2] *= 3
    assert error(fit_radiation(replace(hull, damping=damping, added_mass=added_mass)), hull) < 0.02


def test_damping_of_the_wrong_sign_gives_a_passive_fit_and_a_large_misfit():
    hull = synthetic(OMEGA)
    fit = fit_radiation(replace(hull, damping=-hull.damping))
    assert_passive(fit)
    assert fit.misfit > 0.5


def test_a_hull_that_makes_no_waves_has_no_states():
    hull = synthetic(OMEGA)
    fit = fit_radiation(replace(hull, damping=0 * hull.damping, added_mass=hull.added_mass[[0] * len(OMEGA)]))
    assert len(fit.poles) == 0
    assert not fit.impedance(OMEGA).any()
    assert_allclose(fit.added_mass, hull.added_mass[0], atol=1e-3)


def test_the_states_impulse_response_is_the_cosine_transform_of_the_damping():
    fit, dense = fit_radiation(synthetic(OMEGA)), synthetic(np.linspace(0.01, 40, 4000))
    time_s = np.arange(0.5, 20, 0.5)
    states = np.exp(np.outer(time_s, fit.poles)) * fit.inputs[:, 0]
    cosines = np.cos(np.outer(time_s, dense.omega_radps))
    expected = 2 / np.pi * np.trapezoid(dense.damping[:, 0, 0] * cosines, dense.omega_radps)
    assert_allclose((states @ fit.outputs[0]).real, expected, atol=0.05 * np.abs(expected).max())


def test_oc4_has_wamits_added_mass_at_infinite_and_slow_frequencies(oc4):
    hull, fit = oc4
    assert_passive(fit)
    infinite = 1025 * np.array([6329.2, 6329.2, 14340.3, 7035810, 7035520, 4750372])
    assert_allclose(fit.added_mass.diagonal(), infinite, rtol=0.01)
    slow = (hull.omega_radps > 0.02) & (hull.omega_radps < 0.21)
    omega = hull.omega_radps[slow]
    fitted = fit.added_mass + fit.impedance(omega).imag / omega[:, None, None]
    assert_allclose(fitted.diagonal(0, 1, 2), hull.added_mass[slow].diagonal(0, 1, 2), rtol=0.025)


def test_oc4s_surge_resonance_gains_under_a_thousandth_of_critical_damping(oc4):
    hull, fit = oc4
    omega = hull.omega_radps[5]
    critical = 2 * omega * (14_075_138 + hull.added_mass[5, 0, 0])
    assert 0 < fit.impedance(np.array([omega]))[0, 0, 0].real < 1e-3 * critical


@pytest.mark.parametrize("path", PRESETS, ids=lambda path: path.stem)
def test_each_preset_has_a_close_and_passive_fit(path):
    fit = fit_radiation(read_hydrodynamics(path))
    assert_passive(fit)
    assert fit.misfit < 0.25
