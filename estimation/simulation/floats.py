"""Floats on hinged arms, as Wavestar's. Each adds a mode: its arm's angle to the hull, rising outboard."""

from dataclasses import dataclass, replace

import numpy as np

from estimation import channels
from estimation.mooring.layout import GRAVITY_MPS2
from estimation.rigid_body import rigid_lever
from estimation.series import FloatArray
from estimation.simulation.floater import DragPoints, Floater
from estimation.simulation.hydrodynamics import RIGID_MODES

_TILTS = [3, 4]


@dataclass(frozen=True, eq=False)
class HingedFloat:
    """It floats at its own weight. The hinge is level, and square to the arm.

    `centre_m` is the centre of gravity, and the inertias are about it. `drag_area_m2` is CdA along x, y, z.
    """

    hinge_m: FloatArray
    centre_m: FloatArray
    mass_kg: float
    tilt_inertia_kgm2: float
    yaw_inertia_kgm2: float
    take_off_Nms_per_rad: float
    drag_area_m2: FloatArray

    @property
    def axis(self) -> FloatArray:
        across = np.cross(self.centre_m - self.hinge_m, (0.0, 0.0, 1.0))
        return np.asarray(across / np.linalg.norm(across))

    def swing_m(self, at_m: FloatArray) -> FloatArray:
        """How far points of the float move per radian."""
        return np.cross(self.axis, at_m - self.hinge_m)


def float_matrices(floats: tuple[HingedFloat, ...]) -> tuple[FloatArray, FloatArray, FloatArray]:
    """Their mass, their take-offs' damping and their weight's stiffness, in the hull's modes and theirs."""
    modes = RIGID_MODES + len(floats)
    mass, damping, stiffness = np.zeros((3, modes, modes))
    for mode, (each, moving) in enumerate(zip(floats, _levers(floats), strict=True), RIGID_MODES):
        turning = np.eye(3, modes, 3)
        turning[:, mode] = each.axis
        inertia = np.diag([each.tilt_inertia_kgm2, each.tilt_inertia_kgm2, each.yaw_inertia_kgm2])
        mass += each.mass_kg * moving.T @ moving + turning.T @ inertia @ turning
        damping[mode, mode] = each.take_off_Nms_per_rad
        # Two pendulums in one: the hinge about the reference point, and the float about the hinge.
        weight_N = each.mass_kg * GRAVITY_MPS2
        stiffness[_TILTS, _TILTS] -= weight_N * each.hinge_m[2]
        stiffness -= weight_N * (each.centre_m - each.hinge_m)[2] * turning[:2].T @ turning[:2]
    return mass, damping, stiffness


def with_floats(floater: Floater, floats: tuple[HingedFloat, ...]) -> Floater:
    """The hull's metacentric heights hold with the floats free to swing, as they are in a slow heel."""
    mass, damping, weight = float_matrices(floats)
    stiffness = floater.stiffness + weight
    coupling, own = stiffness[RIGID_MODES:, _TILTS], stiffness[RIGID_MODES:, RIGID_MODES:]
    given_up = np.diag(coupling.T @ np.linalg.solve(own, coupling))
    stiffness[_TILTS, _TILTS] = floater.stiffness[_TILTS, _TILTS] + given_up
    drag = DragPoints(
        np.vstack([floater.drag.at_m, *(each.centre_m for each in floats)]),
        np.vstack([floater.drag.area_m2, *(each.drag_area_m2 for each in floats)]),
        np.concatenate([floater.drag.lever, _levers(floats)]),
    )
    return replace(
        floater,
        mass=floater.mass + mass,
        damping=floater.damping + damping,
        stiffness=stiffness,
        drag=drag,
        hinges=tuple(channels.float_angle(number) for number in range(1, len(floats) + 1)),
    )


def _levers(floats: tuple[HingedFloat, ...]) -> FloatArray:
    """Of the centres of gravity, as (floats, 3, modes)."""
    swings = np.array([each.swing_m(each.centre_m) for each in floats])
    own = swings[..., None] * np.eye(len(floats))[:, None]
    return np.concatenate([rigid_lever(np.array([each.centre_m for each in floats])), own], axis=2)
