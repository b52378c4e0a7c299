"""Where the top of an elastic line lies for a given pull, over a flat seabed without friction.

The horizontal tension H is the same all along the line. Where the wet weight of line up to the
fairlead is W, the vertical tension is v = max(V, m) − W: V is the vertical pull at the fairlead and
m is the pull that would just lift that point off the seabed. For a line that sinks, m = W.

With T = √(H² + v²), a segment of wet weight w and unstretched length L covers

    across  L·(1 + H/EA) + [H·asinh(v/H) − v] / w
    down    [T + v²/2EA] / w

where [ ] is the value at its upper end less that at its lower end. This integrates
dx/ds = H/T + H/EA and dz/ds = v/T + v/EA, and holds whichever part of it lies on the seabed.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from estimation.mooring.layout import Line
from estimation.series import FloatArray

SLACK_N = 0.01
"""The horizontal tension of a slack line. The equations divide by it, so it cannot be zero."""

LEAST_WEIGHT_N_PER_M = 1e-3
"""Given to a neutral segment, for the same reason: one newton a kilometre."""

_ATTACHMENT_SHARE = 1e-4
"""A buoy's lift or a clump's weight is spread over this last part of its segment."""

_ARCH_TENSIONS_N = np.geomspace(SLACK_N, 1e10, 600)
_POINTS_PER_SEGMENT = 48


@dataclass(frozen=True)
class Pull:
    """What holds the top of a line: away from the anchor, and up."""

    horizontal_N: FloatArray
    vertical_N: FloatArray

    @property
    def tension_N(self) -> FloatArray:
        return np.hypot(self.horizontal_N, self.vertical_N)


@dataclass(frozen=True)
class Reach:
    """The top of a line from its anchor, and the symmetric matrix of its derivatives by the pull."""

    span_m: FloatArray
    height_m: FloatArray
    horizontal_m_per_N: FloatArray
    coupling_m_per_N: FloatArray
    vertical_m_per_N: FloatArray


class Catenary:
    """One line. Its joints are the fairlead, the ends between segments, and the anchor."""

    def __init__(self, line: Line) -> None:
        self.length_m, weight, self.stiffness_N = np.array(list(_stretches(line)), dtype=float).T
        self.weight_N_per_m = np.where(np.abs(weight) < LEAST_WEIGHT_N_PER_M, LEAST_WEIGHT_N_PER_M, weight)
        self.weight_above_N = np.concatenate([[0.0], np.cumsum(self.weight_N_per_m * self.length_m)])
        self.has_buoy = any(s.attachment and s.attachment.wet_weight_N < 0 for s in line.segments[:-1])
        self.floats = bool((self.weight_N_per_m < 0).any())
        self._arch_lift_off_N = self._search_lift_off(_ARCH_TENSIONS_N) if self.floats else None

    def lift_off_N(self, horizontal_N: FloatArray) -> FloatArray:
        """The m of each joint, as (joints, tensions)."""
        if self._arch_lift_off_N is None:
            return np.repeat(self.weight_above_N[:, None], len(horizontal_N), axis=1)
        return np.array([np.interp(horizontal_N, _ARCH_TENSIONS_N, m) for m in self._arch_lift_off_N])

    def float_depth_m(self, pull: Pull) -> FloatArray:
        """How far the highest buoyant part lies below the fairlead."""
        v = np.maximum(pull.vertical_N, self.lift_off_N(pull.horizontal_N)) - self.weight_above_N[:, None]
        weight, stiffness = self.weight_N_per_m[:, None], self.stiffness_N[:, None]
        fall = np.diff(np.hypot(pull.horizontal_N, v), axis=0) + np.diff(v**2, axis=0) / (2 * stiffness)
        depth_m: FloatArray = np.cumsum(-fall / weight, axis=0)[self.weight_N_per_m < 0].min(
            axis=0, initial=np.inf
        )
        return depth_m

    def shape_m(self, horizontal_N: float, vertical_N: float) -> FloatArray:
        """Points along the line as (across, down) from the fairlead."""
        lift_off = self.lift_off_N(np.array([horizontal_N]))
        along = self.length_m[:, None] * np.linspace(0, 1, _POINTS_PER_SEGMENT + 1)
        weight, stiffness = self.weight_N_per_m[:, None], self.stiffness_N[:, None]
        above = self.weight_above_N[:-1, None] + weight * along
        v = np.maximum(vertical_N, np.clip(above, lift_off[:-1], lift_off[1:])) - above
        sag = (horizontal_N * np.arcsinh(v / horizontal_N) - v) / weight
        across = np.diff(along * (1 + horizontal_N / stiffness) - sag)
        down = -np.diff((np.hypot(horizontal_N, v) + v**2 / (2 * stiffness)) / weight)
        steps = np.column_stack([across.ravel(), down.ravel()])
        return np.vstack([np.zeros(2), np.cumsum(steps, axis=0)])

    def _search_lift_off(self, horizontal_N: FloatArray) -> FloatArray:
        """A buoyant segment holds an arch of line off the seabed, so that m differs from W.

        A line first meets the seabed at the lowest point that it would have if it hung free. So a
        joint's m is the least pull that puts that lowest point beyond the joint.
        """
        joints = np.arange(len(self.weight_above_N))[:, None]
        low = np.full((len(joints), len(horizontal_N)), self.weight_above_N.min())
        high = np.full_like(low, self.weight_above_N.max())
        for _ in range(48):
            middle = (low + high) / 2
            lifted = self._lowest_place(horizontal_N, middle) > joints
            low, high = np.where(lifted, low, middle), np.where(lifted, middle, high)
        return high

    def _lowest_place(self, horizontal_N: FloatArray, vertical_N: FloatArray) -> FloatArray:
        """Of a free-hanging line: 0 for the fairlead, then each segment's number, then the anchor."""
        weight, stiffness = self.weight_N_per_m[:, None, None], self.stiffness_N[:, None, None]
        v = vertical_N - self.weight_above_N[:, None, None]

        def above_level_m(v: FloatArray) -> FloatArray:
            height: FloatArray = (np.hypot(horizontal_N, v) - horizontal_N + v**2 / (2 * stiffness)) / weight
            return height

        upper = above_level_m(v[:-1])
        drop = upper - above_level_m(v[1:])
        depth = np.cumsum(drop, axis=0)
        candidates = [
            np.where(v[:1] <= 0, 0.0, -np.inf),
            np.where((v[:-1] > 0) & (v[1:] <= 0), depth - drop + upper, -np.inf),
            np.where(v[-1:] > 0, depth[-1:], -np.inf),
        ]
        place: FloatArray = np.concatenate(candidates).argmax(axis=0)
        return place


class Spread:
    """Several lines, evaluated together on arrays of (lines, rows).

    The sums over segments are regrouped as sums over joints, so each joint is evaluated once.
    """

    def __init__(self, lines: Sequence[Line]) -> None:
        self.catenaries = tuple(Catenary(line) for line in lines)
        each = self.catenaries
        self.length_m = np.array([[c.length_m.sum()] for c in each])
        self.stretch_m_per_N = np.array([[(c.length_m / c.stiffness_N).sum()] for c in each])
        self.weight_above_N = _by_joint([c.weight_above_N for c in each])
        self._sag = _by_joint([_steps(1 / c.weight_N_per_m) for c in each])
        self._stretch = _by_joint([_steps(1 / (c.weight_N_per_m * c.stiffness_N)) for c in each])
        # A neutral segment's [T]/w is the difference of two huge terms, and is rounded as they are.
        self.rounding_m_per_N = 4 * np.finfo(float).eps * _total(np.abs(self._sag))
        self._floating = [(index, c) for index, c in enumerate(each) if c.floats]

    def lift_off_N(self, horizontal_N: FloatArray) -> FloatArray:
        """The m of each joint. It broadcasts to (joints, lines, rows)."""
        if not self._floating:
            return self.weight_above_N
        lift_off = np.repeat(self.weight_above_N, horizontal_N.shape[1], axis=2)
        for index, catenary in self._floating:
            lift_off[: len(catenary.weight_above_N), index] = catenary.lift_off_N(horizontal_N[index])
        return lift_off

    def height_m(self, pull: Pull) -> FloatArray:
        v = np.maximum(pull.vertical_N, self.lift_off_N(pull.horizontal_N)) - self.weight_above_N
        square = v * v
        return _total(self._sag * np.sqrt(pull.horizontal_N**2 + square) + 0.5 * self._stretch * square)

    def reach(self, pull: Pull) -> Reach:
        """The derivatives leave out how an arch's m moves with H, which only slows a search a little."""
        h = pull.horizontal_N
        lift_off = self.lift_off_N(h)
        lifted = pull.vertical_N > lift_off
        v = np.maximum(pull.vertical_N, lift_off) - self.weight_above_N
        tension = np.sqrt(h * h + v * v)
        sag_v, stretch_v = self._sag * v, self._stretch * v
        sag_sine = sag_v / tension
        across_m_per_N = _total(self._sag * np.arcsinh(v / h)) + self.stretch_m_per_N
        return Reach(
            span_m=self.length_m + h * across_m_per_N - _total(sag_v),
            height_m=_total(self._sag * tension + 0.5 * stretch_v * v),
            horizontal_m_per_N=across_m_per_N - _total(sag_sine),
            coupling_m_per_N=-_total(lifted * sag_sine * v / (tension + h)),
            vertical_m_per_N=_total(lifted * (sag_sine + stretch_v)),
        )


def _stretches(line: Line) -> Iterator[tuple[float, float, float]]:
    """Length, wet weight per metre and stiffness of each uniform part. An anchor bears its attachment."""
    for number, segment in enumerate(line.segments, 1):
        weight, stiffness = segment.wet_weight_N_per_m, segment.axial_stiffness_N
        if segment.attachment is None or number == len(line.segments):
            yield segment.length_m, weight, stiffness
        else:
            end_m = _ATTACHMENT_SHARE * segment.length_m
            yield segment.length_m - end_m, weight, stiffness
            yield end_m, weight + segment.attachment.wet_weight_N / end_m, stiffness


def _total(by_joint: FloatArray) -> FloatArray:
    total: FloatArray = np.add.reduce(by_joint)
    return total


def _steps(by_segment: FloatArray) -> FloatArray:
    """At each joint, the value of the segment below less that of the segment above."""
    return np.diff(by_segment, prepend=0.0, append=0.0)


def _by_joint(by_line: Sequence[FloatArray]) -> FloatArray:
    """As (joints, lines, 1). Lines with fewer joints are filled with zeros, which add nothing."""
    table = np.zeros((max(map(len, by_line)), len(by_line), 1))
    for index, values in enumerate(by_line):
        table[: len(values), index, 0] = values
    return table
