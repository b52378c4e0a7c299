"""Lines at rest, by look-up."""

import math
from functools import lru_cache, partial
from typing import NamedTuple

import numpy as np

from estimation.compiler import kernel
from estimation.mooring.catenary import Spread
from estimation.mooring.dynamic.fairleads import trace
from estimation.mooring.equilibrium import Equilibrium
from estimation.mooring.layout import Mooring
from estimation.rigid_body import rotation
from estimation.series import FloatArray
from estimation.simulation.balance import tangent
from estimation.simulation.forcing import Forcing
from estimation.simulation.lines.rigging import Rigging, apply_pulls, place_fairleads, rig
from estimation.simulation.part import Moment

_SPANS, _HEIGHTS = 321, 9
_NEAR_SHARE = 0.01
"""Of a line's length. Spans are evenly spaced this near the one at rest, and ever wider beyond."""
_MOST_RISE_M = 12.0


class Table(NamedTuple):
    """Per line. `pull_N` is (lines, spans, heights, 2): horizontal and vertical."""

    anchors_m: FloatArray
    spans_m: FloatArray
    heights_m: FloatArray
    pull_N: FloatArray


class HangingLines(NamedTuple):
    rigging: Rigging
    table: Table

    def act(self, now: Moment) -> None:
        place_fairleads(self.rigging, now)
        look_up(self.table, self.rigging.paths, self.rigging.pulls_N)
        apply_pulls(self.rigging, now)

    def columns(self) -> dict[str, FloatArray]:
        return self.rigging.columns()


class CatenaryLines:
    def __init__(self, mooring: Mooring) -> None:
        self.mooring = mooring
        self._table = _table(mooring)
        self._still = rig(mooring, np.ones((len(mooring.lines), 0)))

    def part(self, forcing: Forcing) -> HangingLines:
        return HangingLines(rig(self.mooring, forcing.holding), self._table)

    def steady_load(self, pose: FloatArray, forcing: Forcing) -> FloatArray:
        return self.load(pose, forcing.holding[:, 0])

    def stiffness(self) -> FloatArray:
        """Of all the lines at rest, as (6, 6)."""
        return tangent(partial(self.load, holding=np.ones(len(self.mooring.lines))), np.zeros(6))

    def load(self, pose: FloatArray, holding: FloatArray) -> FloatArray:
        """Of the lines for which `holding` is one, in the hull's level axes."""
        still = self._still
        still.pose[0] = pose[:6]
        trace(still.fairleads_m, still.pose, still.rate, still.paths)
        look_up(self._table, still.paths, still.pulls_N)
        pulls_N = still.pulls_N[:, 0] * holding[:, None]
        outer = (still.paths[:, 0, :3] - pose[:3]).T @ pulls_N
        moment_Nm = (outer - outer.T)[(1, 2, 0), (2, 0, 1)]
        load: FloatArray = np.array([pulls_N.sum(axis=0), moment_Nm]) @ rotation(0.0, 0.0, pose[5])
        return load.ravel()


@kernel
def look_up(table: Table, paths: FloatArray, pulls_N: FloatArray) -> None:
    """Bilinear in span and height, and straight on beyond the table."""
    for line in range(len(paths)):
        at, anchor = paths[line, 0], table.anchors_m[line]
        dx, dy = anchor[0] - at[0], anchor[1] - at[1]
        span_m = math.sqrt(dx * dx + dy * dy + 1e-12)
        i, u = _between(table.spans_m[line], span_m)
        j, v = _between(table.heights_m[line], at[2] - anchor[2])
        for k in range(2):
            near = (1 - v) * table.pull_N[line, i, j, k] + v * table.pull_N[line, i, j + 1, k]
            far = (1 - v) * table.pull_N[line, i + 1, j, k] + v * table.pull_N[line, i + 1, j + 1, k]
            pulls_N[line, 0, 2 * k] = (1 - u) * near + u * far
        level = pulls_N[line, 0, 0] / span_m
        pulls_N[line, 0, 0], pulls_N[line, 0, 1] = level * dx, level * dy
        pulls_N[line, 0, 2] = -pulls_N[line, 0, 2]


@kernel
def _between(grid: FloatArray, value: float) -> tuple[int, float]:
    low, high = 0, len(grid) - 1
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if value >= grid[middle] else (low, middle)
    return low, (value - grid[low]) / (grid[high] - grid[low])


@lru_cache(maxsize=16)
def _table(mooring: Mooring) -> Table:
    anchors_m = np.array([line.anchor_m for line in mooring.lines], dtype=float)
    reach_m = np.array([line.fairlead_m for line in mooring.lines]) - anchors_m
    rest_m, height_m = np.hypot(reach_m[:, 0], reach_m[:, 1]), reach_m[:, 2]
    length_m = np.array([line.length_m for line in mooring.lines])
    near_m = _NEAR_SHARE * length_m
    ends = np.arcsinh(-rest_m / near_m), np.arcsinh((1.3 * length_m - rest_m) / near_m)
    spans_m = np.abs(rest_m + near_m * np.sinh(np.linspace(*ends, _SPANS))).T.copy()
    rises = np.linspace(-1, 1, _HEIGHTS)
    heights_m = height_m[:, None] + np.outer(np.minimum(_MOST_RISE_M, 0.3 * height_m), rises * np.abs(rises))
    pull = Equilibrium(Spread(mooring.lines), height_m).pull(
        np.repeat(spans_m, _HEIGHTS, axis=1), np.tile(heights_m, _SPANS)
    )
    pull_N = np.stack([pull.horizontal_N, pull.vertical_N], axis=-1).reshape(-1, _SPANS, _HEIGHTS, 2)
    return Table(anchors_m, spans_m, heights_m, pull_N)
