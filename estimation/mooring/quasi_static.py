"""Line tensions from the unit's pose, with each line taken to be at rest."""

from typing import TYPE_CHECKING

import numpy as np

from estimation import channels
from estimation.mooring.catenary import Pull, Spread
from estimation.mooring.equilibrium import Equilibrium
from estimation.mooring.layout import Mooring
from estimation.rigid_body import rotation
from estimation.series import BoolArray, FloatArray, Series

if TYPE_CHECKING:
    from estimation.mooring.dynamic.afloat import AfloatLine

_ROWS_AT_ONCE = 400
"""Keeps the working arrays in the processor's cache, however long the block."""


class QuasiStaticMooring:
    """A pose is the six `channels.POSE` of the reference point. Nothing is kept between calls."""

    def __init__(self, mooring: Mooring) -> None:
        lines = mooring.lines
        self._mooring = mooring
        self._afloat_lines: dict[int, AfloatLine] = {}
        self._fairleads_m = np.array([line.fairlead_m for line in lines], dtype=float).T
        self._anchors_m = np.array([line.anchor_m for line in lines], dtype=float).T
        self._spread = Spread(lines)
        self._buoyed = [n for n, catenary in enumerate(self._spread.catenaries) if catenary.has_buoy]
        self._equilibrium = Equilibrium(self._spread, self._fairleads_m[2] - self._anchors_m[2])
        self._names = (*(channels.tension(n + 1) for n in range(len(lines))), *channels.MOORING_TOTALS)

    def loads(self, pose: Series) -> Series:
        """Each line's tension at its fairlead, and the lines' total load on the unit.

        The totals are in the site's axes and include pretension; the moment is about the moving
        reference point. A row is NaN if any part of its pose is unknown.
        """
        poses = _table(pose)
        loads = np.empty((len(self._names), len(pose)))
        for start in range(0, len(pose), _ROWS_AT_ONCE):
            rows = slice(start, start + _ROWS_AT_ONCE)
            arm, to_anchor, span, pull = self._pulls(poses[:, rows])
            fx, fz = pull.horizontal_N * _share(to_anchor[0], span), -pull.vertical_N
            loads[:-3, rows] = pull.tension_N
            loads[-3:, rows] = np.array([fx, fz, arm[2] * fx - arm[0] * fz]).sum(axis=1)
        return Series(pose.time_s, dict(zip(self._names, loads, strict=True)))

    def wrenches(self, poses: FloatArray) -> FloatArray:
        """All six components of that total load, for poses as (6, rows)."""
        arm, to_anchor, span, pull = self._pulls(poses)
        force = np.array([*(pull.horizontal_N * _share(to_anchor[:2], span)), -pull.vertical_N])
        total: FloatArray = np.concatenate([force, np.cross(arm, force, axis=0)]).sum(axis=1)
        return total

    def profiles(self, pose: Series) -> tuple[FloatArray, ...]:
        """Each line at the last row, as (points, 3) in the site's axes from fairlead to anchor.

        The points are NaN where the tension would be, and if there is no row.
        """
        last = _table(pose.rows(slice(-1, None))) if len(pose) else np.full((6, 1), np.nan)
        _, to_anchor = self._geometry(last)
        pull = self._equilibrium.pull(np.hypot(to_anchor[0], to_anchor[1]), -to_anchor[2])
        return tuple(self._profile(n, to_anchor[:, n, 0], pull) for n in range(to_anchor.shape[1]))

    def _pulls(self, poses: FloatArray) -> tuple[FloatArray, FloatArray, FloatArray, Pull]:
        """The geometry, each line's span, and its pull."""
        arm, to_anchor = self._geometry(poses)
        span = np.hypot(to_anchor[0], to_anchor[1])
        pull = self._equilibrium.pull(span, -to_anchor[2])
        for line in self._buoyed:
            if (up := self._surfaced(line, pull, -to_anchor[2, line])).any():
                afloat = self._afloat(line).pull(span[line, up], -to_anchor[2, line, up])
                pull.horizontal_N[line, up], pull.vertical_N[line, up] = (
                    afloat.horizontal_N,
                    afloat.vertical_N,
                )
        return arm, to_anchor, span, pull

    def _profile(self, line: int, to_anchor_m: FloatArray, pull: Pull) -> FloatArray:
        catenary = self._spread.catenaries[line]
        span = np.hypot(to_anchor_m[0], to_anchor_m[1])
        if line in self._buoyed and self._surfaced(line, pull, -to_anchor_m[2:])[0]:
            across, down = self._afloat(line).shape_m(span, -to_anchor_m[2]).T
        else:
            across, down = catenary.shape_m(pull.horizontal_N[line, 0], pull.vertical_N[line, 0]).T
        # A slack line's spare length is drawn heaped at the anchor.
        plan = np.outer(np.minimum(across, span), _share(to_anchor_m[:2], span))
        points: FloatArray = self._anchors_m[:, line] - to_anchor_m + np.column_stack([plan, -down])
        return points

    def _surfaced(self, line: int, pull: Pull, height_m: FloatArray) -> BoolArray:
        """The rows in which the catenary has lifted a buoy out of the water."""
        own = Pull(pull.horizontal_N[line], pull.vertical_N[line])
        surfaced: BoolArray = (
            self._spread.catenaries[line].float_depth_m(own) < height_m + self._anchors_m[2, line]
        )
        return surfaced

    def _afloat(self, line: int) -> "AfloatLine":
        # numba is slow to import, and few moorings need it here.
        from estimation.mooring.dynamic.afloat import AfloatLine

        if line not in self._afloat_lines:
            self._afloat_lines[line] = AfloatLine(self._mooring, self._mooring.lines[line])
        return self._afloat_lines[line]

    def _geometry(self, poses: FloatArray) -> tuple[FloatArray, FloatArray]:
        """Reference point to fairlead, and fairlead to anchor: each (3, lines, rows) in the site's axes."""
        arm = (rotation(poses[3], poses[4], poses[5]) @ self._fairleads_m).transpose(1, 2, 0).copy()
        return arm, self._anchors_m[:, :, None] - poses[:3, None, :] - arm


def _table(pose: Series) -> FloatArray:
    """As (6, rows). A pose that is not all finite becomes all NaN, which raises no warning."""
    poses = np.array([pose[name] for name in channels.POSE], dtype=float)
    return np.where(np.isfinite(poses).all(axis=0), poses, np.nan)


def _share(part_m: FloatArray, span_m: FloatArray) -> FloatArray:
    """A direction cosine, which is zero straight above the anchor."""
    return part_m / np.maximum(span_m, 1e-9)
