"""The attitude and inertia of a rigid body."""

import numpy as np
from numpy.typing import ArrayLike

from estimation.series import FloatArray


def rotation(roll_rad: ArrayLike, pitch_rad: ArrayLike, yaw_rad: ArrayLike) -> FloatArray:
    """Rz(yaw)·Ry(pitch)·Rx(roll), of shape (..., 3, 3): it takes the unit's axes to the site's."""
    cr, sr = np.cos(roll_rad), np.sin(roll_rad)
    cp, sp = np.cos(pitch_rad), np.sin(pitch_rad)
    cy, sy = np.cos(yaw_rad), np.sin(yaw_rad)
    sp_sr, sp_cr = sp * sr, sp * cr
    matrix = np.empty((*np.broadcast(cr, cp, cy).shape, 3, 3))
    matrix[..., 0, 0] = cy * cp
    matrix[..., 0, 1] = cy * sp_sr - sy * cr
    matrix[..., 0, 2] = cy * sp_cr + sy * sr
    matrix[..., 1, 0] = sy * cp
    matrix[..., 1, 1] = sy * sp_sr + cy * cr
    matrix[..., 1, 2] = sy * sp_cr - cy * sr
    matrix[..., 2, 0] = -sp
    matrix[..., 2, 1] = cp * sr
    matrix[..., 2, 2] = cp * cr
    return matrix


def rigid_lever(at_m: FloatArray) -> FloatArray:
    """The velocity of points (..., 3) per unit of each of six rates, as (..., 3, 6).

    Its transpose carries a force there to the reference point.
    """
    axes = np.broadcast_to(np.eye(3), (*at_m.shape, 3))
    return np.concatenate([axes, np.cross(at_m[..., None, :], axes)], axis=-1)


def mass_matrix(mass_kg: float, gravity_height_m: float, radii_m: ArrayLike) -> FloatArray:
    """About the reference point. The three radii of gyration are about the centre of gravity, above it."""
    lever = rigid_lever(np.array([0.0, 0.0, gravity_height_m]))
    return np.asarray(mass_kg * (lever.T @ lever + np.diag(np.pad(np.square(radii_m), (3, 0)))))
