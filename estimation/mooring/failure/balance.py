"""The loads on the hull, as (Fx, Fy, Mx, My, Mz) in the site's axes about the moving reference point.

The vertical force is left out: a motion sensor filters a lasting change of heave away.
"""

from dataclasses import dataclass

import numpy as np

from estimation import channels
from estimation.hull import Hull
from estimation.mooring.catenary import Spread
from estimation.mooring.equilibrium import Equilibrium
from estimation.mooring.layout import Mooring
from estimation.rigid_body import rotation
from estimation.series import FloatArray, Series


@dataclass(frozen=True)
class Loads:
    """`needed` is M·ẍ + K·x, as (seconds, 5). `lines` is each line's load, as (seconds, lines, 5)."""

    needed: FloatArray
    lines: FloatArray


class Balance:
    """Takes a pose a second. Loads are those of the second before, on which the acceleration is centred."""

    def __init__(self, mooring: Mooring, hull: Hull) -> None:
        self._inertia = hull.inertia
        self._stiffness = np.array([0.0, 0.0, *hull.tilt_stiffness_Nm_per_rad, 0.0])
        self._fairleads_m = np.array([line.fairlead_m for line in mooring.lines], dtype=float).T
        self._anchors_m = np.array([line.anchor_m for line in mooring.lines], dtype=float).T
        self._equilibrium = Equilibrium(Spread(mooring.lines), self._fairleads_m[2] - self._anchors_m[2])
        self._earlier = np.full((6, 2), np.nan)

    def update(self, pose: Series) -> Loads:
        poses = np.hstack([self._earlier, [pose[name] for name in channels.POSE]])
        self._earlier = poses[:, -2:]
        x, y, _, roll, pitch, yaw = poses
        cos, sin = np.cos(yaw), np.sin(yaw)
        place = np.column_stack([x, y, roll * cos - pitch * sin, roll * sin + pitch * cos, yaw])
        needed = np.diff(place, 2, axis=0) @ self._inertia + place[1:-1] * self._stiffness
        return Loads(needed, self._line_loads(poses[:, 1:-1]))

    def _line_loads(self, poses: FloatArray) -> FloatArray:
        # The lines hardly feel heave, so the watch goes on without it.
        origin = np.array([poses[0], poses[1], np.nan_to_num(poses[2])])
        arm = (rotation(poses[3], poses[4], poses[5]) @ self._fairleads_m).transpose(1, 2, 0)
        to_anchor = self._anchors_m[:, :, None] - origin[:, None, :] - arm
        span = np.maximum(np.hypot(to_anchor[0], to_anchor[1]), 1e-9)
        pull = self._equilibrium.pull(span, -to_anchor[2])
        (fx, fy), fz = pull.horizontal_N * to_anchor[:2] / span, -pull.vertical_N
        x, y, z = arm
        return np.array([fx, fy, y * fz - z * fy, z * fx - x * fz, x * fy - y * fx]).T
