"""A preset's hull, as its hydrodynamics need it."""

import math
from dataclasses import dataclass
from typing import Literal

import capytaine
import numpy as np

from estimation.mooring.layout import GRAVITY_MPS2
from estimation.rigid_body import mass_matrix, rigid_lever
from estimation.series import FloatArray

RIGID_NAMES = ("Surge", "Sway", "Heave", "Roll", "Pitch", "Yaw")
_SECTORS_DEG = {"quarter": (0, 90), "sixth": (120, 180)}


@dataclass(frozen=True)
class Hull:
    """The origin is amidships at the still water level, with x forward, y to port and z up.

    `panels_m` has four corners to a panel, anticlockwise as seen from the water. Those in the plane z = 0
    are lids, which remove the irregular frequencies. Only the panels in the sector that `symmetry` names
    are used, and none may straddle its edge. A sixth runs from 120° off the bow to the stern.

    The mass and the damping give the motions, on which the RAO and the drift depend. `radii_m` are about
    the centre of gravity. `damping_ratio` is viscous, a share of critical that we assume in heave, roll and
    pitch. In heave it acts in equal parts at `drag_points_m`.
    """

    preset: str
    description: str
    panels_m: FloatArray
    symmetry: Literal["quarter", "sixth"]
    omega_radps: FloatArray
    mass_kg: float
    gravity_height_m: float
    radii_m: tuple[float, float, float]
    damping_ratio: float
    drag_points_m: FloatArray

    @property
    def mode_names(self) -> tuple[str, ...]:
        return RIGID_NAMES

    def mesh(self) -> capytaine.ReflectionSymmetricMesh | capytaine.RotationSymmetricMesh:
        x_m, y_m, _ = self.panels_m.mean(axis=1).T
        bearing_rad = np.arctan2(y_m, x_m)
        low, high = (math.radians(edge) for edge in _SECTORS_DEG[self.symmetry])
        corners = self.panels_m[(low < bearing_rad) & (bearing_rad < high)].reshape(-1, 3)
        sector = capytaine.Mesh(corners, np.arange(len(corners)).reshape(-1, 4).tolist())
        mesh = capytaine.ReflectionSymmetricMesh(sector, plane="xOz")
        if self.symmetry == "quarter":
            return capytaine.ReflectionSymmetricMesh(mesh, plane="yOz")
        return capytaine.RotationSymmetricMesh(mesh, n=3)

    def levers(self, points_m: FloatArray) -> FloatArray:
        """How far each point moves per unit of each mode, as (points, 3, modes)."""
        return rigid_lever(points_m)

    def matrices(self) -> tuple[FloatArray, FloatArray, FloatArray]:
        """Mass, the damping of any power take-off, and the weight's stiffness."""
        mass = mass_matrix(self.mass_kg, self.gravity_height_m, self.radii_m)
        toppling = self.mass_kg * GRAVITY_MPS2 * self.gravity_height_m
        return mass, np.zeros_like(mass), -toppling * np.diag([0.0, 0, 0, 1, 1, 0])
