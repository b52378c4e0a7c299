"""A hull's heave in deep water, by potential flow and linearised drag.

Heave at the origin is solved alone: with two planes of symmetry, or three equal legs, it couples with
no other motion. Complex amplitudes follow Capytaine's exp(−iωt).
"""

import math
from dataclasses import dataclass

import capytaine
import numpy as np
from capytaine.tools.block_circulant_matrices import NestedBlockCirculantMatrix
from hull import Hull
from numpy.typing import NDArray
from scipy.interpolate import CubicSpline
from scipy.optimize import brentq

from estimation.rao.rao import Rao
from estimation.series import FloatArray

DENSITY_KG_PER_M3 = 1025.0
GRAVITY_MPS2 = 9.80665


@dataclass(frozen=True)
class Coefficients:
    """Functions of the angular frequency. The excitation, per metre of wave, has a row per heading."""

    stiffness_n_per_m: float
    added_mass_kg: CubicSpline[np.float64]
    damping_ns_per_m: CubicSpline[np.float64]
    excitation_n_per_m: CubicSpline[np.complex128]


def solve(hull: Hull, omega_radps: FloatArray) -> Coefficients:
    mesh = hull.mesh()
    body = capytaine.FloatingBody(mesh, capytaine.rigid_body_dofs(only=["Heave"]))
    solver = capytaine.BEMSolver(method="direct")
    added_mass, damping, excitation = [], [], []
    for omega in omega_radps:
        sea = {"body": body, "omega": omega, "rho": DENSITY_KG_PER_M3, "g": GRAVITY_MPS2}
        radiation = solver.solve(capytaine.RadiationProblem(radiating_dof="Heave", **sea))
        added_mass.append(radiation.added_mass["Heave"])
        damping.append(radiation.radiation_damping["Heave"])
        waves = [capytaine.DiffractionProblem(wave_direction=b, **sea) for b in np.radians(hull.headings_deg)]
        incident = [capytaine.bem.airy_waves.froude_krylov_force(wave)["Heave"] for wave in waves]
        excitation.append(np.add(incident, [solver.solve(wave).forces["Heave"] for wave in waves]))
        # Capytaine would keep every frequency's matrices: gigabytes.
        NestedBlockCirculantMatrix.to_BlockCirculantMatrix.cache_clear()
    waterplane_m2 = -float(mesh.faces_normals[:, 2] @ mesh.faces_areas)
    return Coefficients(
        DENSITY_KG_PER_M3 * GRAVITY_MPS2 * waterplane_m2,
        CubicSpline(omega_radps, np.array(added_mass, dtype=np.float64)),
        CubicSpline(omega_radps, np.array(damping, dtype=np.float64)),
        CubicSpline(omega_radps, np.array(excitation, dtype=np.complex128).T, axis=1),
    )


def natural_period_s(hull: Hull, coefficients: Coefficients) -> float:
    """Where C = ω² (M + A(ω))."""

    def imbalance(omega: float) -> float:
        inertia_kg = hull.mass_kg + float(coefficients.added_mass_kg(omega))
        return coefficients.stiffness_n_per_m - omega**2 * inertia_kg

    return math.tau / brentq(imbalance, *coefficients.added_mass_kg.x[[0, -1]])


def response(hull: Hull, coefficients: Coefficients, frequency_hz: FloatArray) -> Rao:
    """(C − ω² (M + A) − iω (B + Bv)) X = F − iω Bv ζ, where ζ is the water's own heave at the drag points.

    Drag acts on the motion relative to the water, so it also fills the notch where F cancels.
    The phase is heave's lead over the wave at the origin, as in WAMIT.
    """
    omega, stiffness = math.tau * frequency_hz, coefficients.stiffness_n_per_m
    viscous = hull.heave_damping_ratio * stiffness * natural_period_s(hull, coefficients) / math.pi
    force = coefficients.excitation_n_per_m(omega) - 1j * omega * viscous * _water_heave(hull, omega)
    inertia = hull.mass_kg + coefficients.added_mass_kg(omega)
    heave = force / (
        stiffness - omega**2 * inertia - 1j * omega * (coefficients.damping_ns_per_m(omega) + viscous)
    )
    return Rao(frequency_hz, np.abs(heave), np.radians(hull.headings_deg), -np.angle(heave))


def _water_heave(hull: Hull, omega_radps: FloatArray) -> NDArray[np.complex128]:
    """The mean of exp(k (z + i (x cos β + y sin β))) over the drag points, with k = ω² / g."""
    x_m, y_m, z_m = hull.drag_points_m.T
    heading_rad = np.radians(hull.headings_deg)[:, np.newaxis]
    path_m = z_m + 1j * (x_m * np.cos(heading_rad) + y_m * np.sin(heading_rad))
    return np.asarray(np.exp(np.multiply.outer(path_m, omega_radps**2 / GRAVITY_MPS2)).mean(axis=1))
