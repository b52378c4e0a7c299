"""A free hull's motions in waves, with linearised drag. Complex amplitudes follow exp(−iωt)."""

import math

import numpy as np
from hull import Hull
from potential_flow import HEADINGS_RAD, Flow
from scipy.interpolate import CubicSpline
from scipy.optimize import brentq

from estimation.mooring.layout import GRAVITY_MPS2
from estimation.series import ComplexArray, FloatArray
from estimation.simulation.hydrodynamics import RIGID_MODES

HEAVE, ROLL, PITCH = 2, 3, 4


def _slow_shape(stiffness: FloatArray, mode: int) -> FloatArray:
    """One of the hull's modes, with any hinges left to swing."""
    shape, hinges = np.eye(len(stiffness))[mode], slice(RIGID_MODES, None)
    shape[hinges] = -np.linalg.solve(stiffness[hinges, hinges], stiffness[hinges, mode])
    return np.asarray(shape)


def natural_period_s(hull: Hull, flow: Flow, mode: int) -> float:
    """Where C = ω² (M + A(ω)), with the hull's other modes held."""
    mass, _, weight = hull.matrices()
    stiffness = flow.buoyancy_stiffness + weight
    shape = _slow_shape(stiffness, mode)
    inertia = CubicSpline(flow.omega_radps, shape @ (mass + flow.added_mass) @ shape)
    return math.tau / brentq(
        lambda w: stiffness[mode] @ shape - w**2 * inertia(w), *flow.omega_radps[[0, -1]]
    )


def response(hull: Hull, flow: Flow, omega_radps: FloatArray) -> ComplexArray:
    """(C − ω² (M + A) − iω (B + Bv)) X = F − iω Bv ζ, as (frequencies, headings, modes).

    ζ is the water's own heave at the drag points. Drag acts on the motion relative to the water, so it
    also fills the notch where F cancels. The coefficients are smooth, and are interpolated. X is not.
    """
    mass, take_off, weight = hull.matrices()
    stiffness, viscous = flow.buoyancy_stiffness + weight, np.zeros_like(mass)
    for mode in (HEAVE, ROLL, PITCH):
        restoring = stiffness[mode] @ _slow_shape(stiffness, mode)
        viscous[mode, mode] = hull.damping_ratio * restoring * natural_period_s(hull, flow, mode) / math.pi
    added_mass = CubicSpline(flow.omega_radps, flow.added_mass)(omega_radps)
    damping = CubicSpline(flow.omega_radps, flow.damping)(omega_radps) + viscous + take_off
    force = CubicSpline(flow.omega_radps, flow.excitation)(omega_radps)
    force[..., HEAVE] -= (1j * omega_radps * viscous[HEAVE, HEAVE] * _water_heave(hull, omega_radps)).T
    omega = omega_radps[:, np.newaxis, np.newaxis]
    impedance = stiffness - omega**2 * (mass + added_mass) - 1j * omega * damping
    return np.asarray(np.linalg.solve(impedance, force.swapaxes(1, 2)).swapaxes(1, 2), dtype=complex)


def _water_heave(hull: Hull, omega_radps: FloatArray) -> ComplexArray:
    """The mean of exp(k (z + i (x cos β + y sin β))) over the drag points, with k = ω² / g."""
    x_m, y_m, z_m = hull.drag_points_m.T
    heading_rad = HEADINGS_RAD[:, np.newaxis]
    path_m = z_m + 1j * (x_m * np.cos(heading_rad) + y_m * np.sin(heading_rad))
    return np.asarray(np.exp(np.multiply.outer(path_m, omega_radps**2 / GRAVITY_MPS2)).mean(axis=1))
