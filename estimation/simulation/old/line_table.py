"""Catenary pulls by look-up, quick enough to be asked at every step of a simulation."""

import numpy as np

from estimation.mooring.catenary import Spread
from estimation.mooring.equilibrium import Equilibrium
from estimation.mooring.layout import Mooring
from estimation.series import FloatArray
from estimation.simulation.old.forcing import ComplexArray


class LineTable:
    """Linear in the span between entries, and in the fairlead's rise. The hull's tilt is taken as small."""

    def __init__(self, mooring: Mooring) -> None:
        lines = mooring.lines
        self._fairleads_m = np.array([complex(*line.fairlead_m[:2]) for line in lines])
        self._fairlead_z_m = np.array([line.fairlead_m[2] for line in lines])
        self._anchors_m = np.array([complex(*line.anchor_m[:2]) for line in lines])
        height_m = self._fairlead_z_m - [line.anchor_m[2] for line in lines]
        length_m = np.array([line.length_m for line in lines])[:, None]
        span_m = length_m * np.concatenate([[0.0], np.linspace(0.5, 1.2, 1200)])
        equilibrium = Equilibrium(Spread(lines), height_m)
        low, high = (equilibrium.pull(span_m, (height_m + rise_m)[:, None] + 0 * span_m) for rise_m in (0, 1))
        # The lines' tables lie end to end, and H + iV is one number, so that one look-up serves.
        self._shift_m = 10 * length_m.max() * np.arange(len(lines))
        self._key_m = (span_m + self._shift_m[:, None]).ravel()
        self._pull_N = (low.horizontal_N + 1j * low.vertical_N).ravel()
        self._pull_N_per_m = (high.horizontal_N + 1j * high.vertical_N).ravel() - self._pull_N

    def loads(self, pose: FloatArray, holding: FloatArray) -> FloatArray:
        """The six components of the load of the lines for which `holding` is one."""
        arm_m, arm_z_m, towards, pull_N = self._solve(*pose.tolist())
        level_N, down_N = pull_N.real * holding * towards, pull_N.imag * holding
        force_N = level_N.sum()
        tilt_Nm = 1j * (arm_z_m @ level_N + down_N @ arm_m)
        yaw_Nm = np.vdot(arm_m, level_N).imag
        return np.array([force_N.real, force_N.imag, -down_N.sum(), tilt_Nm.real, tilt_Nm.imag, yaw_Nm])

    def tensions_N(self, poses: FloatArray) -> FloatArray:
        """From poses of shape (6, times), as (times, lines)."""
        return np.abs(self._solve(*poses[..., None])[3])

    def _solve(
        self, *pose: float | FloatArray
    ) -> tuple[ComplexArray, FloatArray, ComplexArray, ComplexArray]:
        x, y, z, roll, pitch, yaw = pose
        lift_m = roll * self._fairleads_m.imag - pitch * self._fairleads_m.real
        arm_m = (self._fairleads_m + self._fairlead_z_m * (pitch - 1j * roll)) * np.exp(1j * yaw)
        to_anchor_m = self._anchors_m - (x + 1j * y) - arm_m
        span_m = np.abs(to_anchor_m)
        key_m = span_m + self._shift_m
        pull_N = np.interp(key_m, self._key_m, self._pull_N)
        pull_N += (z + lift_m) * np.interp(key_m, self._key_m, self._pull_N_per_m)
        return arm_m, self._fairlead_z_m + lift_m, to_anchor_m / span_m, pull_N
