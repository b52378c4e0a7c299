"""Radiation and diffraction in deep water, by Capytaine's direct boundary integral equation.

Complex amplitudes follow Capytaine's exp(−iωt), and normals point into the water.
"""

import math
from dataclasses import dataclass

import capytaine
import numpy as np
from capytaine.tools.block_circulant_matrices import NestedBlockCirculantMatrix, lu_decompose
from hull import Hull

from estimation.mooring.layout import GRAVITY_MPS2
from estimation.series import ComplexArray, FloatArray

DENSITY_KG_PER_M3 = 1025.0
HEADINGS_RAD = np.radians(np.arange(0.0, 360, 15))
BEARINGS_RAD = np.radians(np.arange(0.0, 360, 2.5))
"""Where the far field is found. Every heading is among them."""


@dataclass(frozen=True)
class Flow:
    """Every array but the stiffness has frequency as its first axis. Loads are per metre of wave."""

    omega_radps: FloatArray
    added_mass: FloatArray
    damping: FloatArray
    excitation: ComplexArray
    """(frequencies, headings, modes)."""
    kochin: ComplexArray
    """(frequencies, modes and then headings, bearings): the waves that each of them sends out."""
    buoyancy_stiffness: FloatArray


def solve(hull: Hull) -> Flow:
    """The Kochin function is ∫ (ψ ∂φ/∂n − φ ∂ψ/∂n) dS / 4π, where ψ is a wave from the far field."""
    mesh, engine = hull.mesh(), capytaine.DefaultMatrixEngine()
    centres_m, normals = mesh.faces_centers, mesh.faces_normals
    wetted = centres_m[:, 2] < -1e-6
    areas_m2 = mesh.faces_areas * wetted
    levers = hull.levers(centres_m)
    outward = np.einsum("pk,pkm->mp", normals, levers) * wetted
    modes = len(outward)
    radiation, excitation, kochin = [], [], []
    for omega in hull.omega_radps:
        wavenumber = omega**2 / GRAVITY_MPS2
        single, double = engine.build_matrices(
            mesh,
            mesh,
            free_surface=0.0,
            water_depth=np.inf,
            wavenumber=wavenumber,
            adjoint_double_layer=False,
        )
        wave, slope = _waves(wavenumber, HEADINGS_RAD, centres_m, normals)
        scale = -1j * GRAVITY_MPS2 / omega
        velocity = np.concatenate([-1j * omega * outward, -scale * slope * wetted])
        factors = lu_decompose(double)
        potential = np.array([factors.solve(single @ each) for each in velocity])
        to_load = -1j * omega * DENSITY_KG_PER_M3 * (outward * areas_m2).T
        radiation.append((potential[:modes] @ to_load).T)
        excitation.append((potential[modes:] + scale * wave) @ to_load)
        wave, slope = _waves(wavenumber, BEARINGS_RAD + math.pi, centres_m, normals)
        kochin.append((velocity @ (wave * areas_m2).T - potential @ (slope * areas_m2).T) / (4 * math.pi))
        # Capytaine would keep every frequency's matrices: gigabytes.
        NestedBlockCirculantMatrix.to_BlockCirculantMatrix.cache_clear()
    # The exact matrices are symmetric, so the mean of the two halves is the better estimate.
    load = (np.array(radiation) + np.swapaxes(radiation, 1, 2)) / 2
    omega = hull.omega_radps[:, np.newaxis, np.newaxis]
    stiffness = _buoyancy_stiffness(outward * areas_m2, levers[:, 2])
    return Flow(
        hull.omega_radps,
        load.real / omega**2,
        load.imag / omega,
        np.array(excitation),
        np.array(kochin),
        stiffness,
    )


def _waves(
    wavenumber: float, towards_rad: FloatArray, points_m: FloatArray, normals: FloatArray
) -> tuple[ComplexArray, ComplexArray]:
    """exp(k (z + i (x cos β + y sin β))) and its normal derivative, as (directions, points)."""
    gradient = wavenumber * np.stack(
        [1j * np.cos(towards_rad), 1j * np.sin(towards_rad), towards_rad**0], axis=1
    )
    wave = np.exp(gradient @ points_m.T)
    return wave, wave * (gradient @ normals.T)


def _buoyancy_stiffness(swept_m2: FloatArray, rise: FloatArray) -> FloatArray:
    """C_ij = −ρg ∫ n_i w_j dS for i ≥ j, where w is a panel's rise. Level motions have none."""
    lower = np.tril(-DENSITY_KG_PER_M3 * GRAVITY_MPS2 * swept_m2 @ rise)
    lower[[0, 1, 5]] = 0
    return np.asarray(lower + np.tril(lower, -1).T)
