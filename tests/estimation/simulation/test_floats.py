import math

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from estimation.mooring.layout import GRAVITY_MPS2, SEA_WATER_KG_PER_M3
from estimation.simulation.floats import HingedFloat, float_matrices
from storage.site import load_preset

FLOAT = HingedFloat(np.array([3.0, 4, 5]), np.array([9.0, 12, -1]), 2000.0, 7e3, 11e3, 5e4, np.zeros(3))
MOTIONS = np.random.default_rng(1).normal(size=(5, 7))


def placed(pose):
    """The float's centre and attitude, by exact rotations."""
    hull, arm = Rotation.from_rotvec(pose[3:6]), Rotation.from_rotvec(pose[6] * FLOAT.axis)
    return pose[:3] + hull.apply(FLOAT.hinge_m + arm.apply(FLOAT.centre_m - FLOAT.hinge_m)), hull * arm


def test_a_positive_angle_lifts_the_float_by_its_arm():
    assert FLOAT.swing_m(FLOAT.centre_m)[2] == pytest.approx(10)


@pytest.mark.parametrize("rates", MOTIONS)
def test_the_mass_matrix_gives_the_floats_kinetic_energy(rates):
    centre_m, attitude = placed(1e-6 * rates)
    speed, spin = 1e6 * (centre_m - FLOAT.centre_m), 1e6 * attitude.as_rotvec()
    twice_J = 2000 * speed @ speed + spin**2 @ (7e3, 7e3, 11e3)
    assert rates @ float_matrices((FLOAT,))[0] @ rates == pytest.approx(twice_J, rel=1e-4)


@pytest.mark.parametrize("motion", MOTIONS)
def test_the_weights_stiffness_is_the_curvature_of_its_potential_energy(motion):
    pose = motion * (np.arange(7) != 5)
    low, level, high = (placed(share * pose)[0][2] for share in (-1e-3, 0, 1e-3))
    curvature_J = 2000 * GRAVITY_MPS2 * (low - 2 * level + high) / 1e-6
    assert pose @ float_matrices((FLOAT,))[2] @ pose == pytest.approx(curvature_J, rel=1e-4)


def test_free_floats_stay_at_the_surface_and_leave_the_platform_as_stiff_as_it_was():
    hybrid, alone = (load_preset(name).floater for name in ("oc4-hybrid", "oc4-turbine"))
    held, load = np.ix_(*[[2, 3, 4, 6, 7, 8]] * 2), np.array([1e6, 2e7, 3e7, 0, 0, 0])
    pose = np.linalg.solve(hybrid.stiffness[held], load)
    # Only nearly: the waterplane of a tilted float adds a moment of its own.
    assert pose[:3] == pytest.approx(np.linalg.solve(alone.stiffness[2:5, 2:5], load[:3]), rel=0.01)
    rises_m = hybrid.drag.lever[-3:, 2][:, [2, 3, 4, 6, 7, 8]]
    assert np.abs(rises_m @ pose).max() < 0.03 * np.abs(rises_m[:, :3] @ pose[:3]).max()


def test_the_presets_arms_are_those_for_which_its_hydrodynamics_were_computed():
    hybrid = load_preset("oc4-hybrid").floater
    waterplane_N_per_m = SEA_WATER_KG_PER_M3 * GRAVITY_MPS2 * math.pi * 4.9**2
    for row, rise_m in enumerate(hybrid.drag.lever[-3:, 2], 6):
        expected = waterplane_N_per_m * rise_m[row] * rise_m[2:5]
        assert hybrid.stiffness[row, 2:5] == pytest.approx(expected, rel=0.01, abs=1e3)
