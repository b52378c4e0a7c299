"""A preset's hull, as its hydrodynamics need it."""

from dataclasses import dataclass

import capytaine
import numpy as np

from estimation.series import FloatArray


@dataclass(frozen=True)
class Hull:
    """The origin is amidships at the still water level, with x forward, y to port and z up.

    `panels_m` is the wetted surface on the positive side of each of `symmetry_planes`: four corners to
    a panel, anticlockwise as seen from the water. Viscous heave damping, a share of critical that we
    assume, acts in equal parts at `drag_points_m`.
    """

    preset: str
    description: str
    panels_m: FloatArray
    symmetry_planes: tuple[str, ...]
    mass_kg: float
    heave_damping_ratio: float
    drag_points_m: FloatArray

    @property
    def headings_deg(self) -> FloatArray:
        """As much of the circle as the symmetry leaves to compute."""
        return np.arange(0.0, 360 / 2 ** len(self.symmetry_planes) + 1, 15.0)

    def mesh(self) -> capytaine.ReflectionSymmetricMesh:
        corners = self.panels_m.reshape(-1, 3)
        mesh = capytaine.Mesh(corners, np.arange(len(corners)).reshape(-1, 4).tolist())
        for plane in self.symmetry_planes:
            mesh = capytaine.ReflectionSymmetricMesh(mesh, plane=plane)
        return mesh
