"""Cummins's equation in surge, heave and pitch, as a small state-space model."""

from collections.abc import Iterator

import numpy as np
from scipy.linalg import solve_continuous_lyapunov

from estimation.series import FloatArray
from estimation.simulation.linear import LinearFloater
from estimation.twin.bonfanti.response import PLANE

_NEGLIGIBLE = 0.01
"""Damping per unit of mass, as a share of the waves' frequency."""

_System = tuple[FloatArray, FloatArray, FloatArray, FloatArray]


def planar_model(linear: LinearFloater, waves_radps: float) -> tuple[FloatArray, FloatArray]:
    """A and B of ẋ = A·x + B·load, for x = (pose, velocity, radiation). Hinged floats are held still."""
    mass, damping, stiffness = (m[PLANE, PLANE] for m in (linear.mass, linear.damping, linear.stiffness))
    inverse = np.linalg.inv(mass)
    for a, b, c, d in _memories(linear, _NEGLIGIBLE * waves_radps):
        dynamics = np.zeros((6 + len(a),) * 2)
        dynamics[:3, 3:6] = np.eye(3)
        dynamics[3:6] = -inverse @ np.hstack([stiffness, damping + d, c])
        dynamics[6:, 3:] = np.hstack([b, a])
        # An axis with no sensor runs free, so a shortened memory must not feed it energy.
        if np.linalg.eigvals(dynamics).real.max() < 0:
            break
    inputs = np.zeros((len(dynamics), 3))
    inputs[3:6] = inverse
    return dynamics, inputs


def _memories(linear: LinearFloater, negligible_per_s: float) -> Iterator[_System]:
    """The radiation states, balanced and cut ever longer. Each is exact at zero frequency."""
    radiation, root = linear.radiation, np.sqrt(linear.mass.diagonal()[PLANE])
    real, imaginary = np.diag(radiation.poles.real), np.diag(radiation.poles.imag)
    a = np.block([[real, -imaginary], [imaginary, real]])
    b = np.vstack([radiation.inputs.real, radiation.inputs.imag])[:, PLANE] / root
    c = np.hstack([radiation.outputs.real, -radiation.outputs.imag])[PLANE] / root[:, None]
    reach, sight = _gramian_root(a, b), _gramian_root(a.T, c.T)
    u, hankel, vt = np.linalg.svd(sight.T @ reach)
    order = int((hankel > 1e-3 * negligible_per_s).sum())
    left = (sight @ u[:, :order] / np.sqrt(hankel[:order])).T
    right = reach @ vt[:order].T / np.sqrt(hankel[:order])
    whole = np.block([[np.zeros((3, 3)), root[:, None] * c @ right], [left @ b * root, left @ a @ right]])
    for kept in range(3 + int((hankel > negligible_per_s).sum()), 4 + order):
        cut = whole[:kept, :kept] - whole[:kept, kept:] @ np.linalg.solve(
            whole[kept:, kept:], whole[kept:, :kept]
        )
        yield cut[3:, 3:], cut[3:, :3] / root.min(), cut[:3, 3:] * root.min(), cut[:3, :3]


def _gramian_root(a: FloatArray, b: FloatArray) -> FloatArray:
    sizes, directions = np.linalg.eigh(solve_continuous_lyapunov(a, -b @ b.T))
    return np.asarray(directions * np.sqrt(sizes.clip(0)))
