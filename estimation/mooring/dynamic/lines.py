"""Line tensions from the unit's motion, with each line's inertia and drag."""

import numpy as np

from estimation import channels
from estimation.mooring.dynamic import fairleads, solver
from estimation.mooring.dynamic.mesh import line_record, mesh
from estimation.mooring.layout import SEA_WATER_KG_PER_M3, Line, Mooring, Segment
from estimation.series import FloatArray, Series


class DynamicMooring:
    """A pose is the six `channels.POSE` of the reference point, and a rate is their time derivatives.

    A line is NaN before the first `reset`. It is NaN until the next one after an unknown pose or rate,
    a time that runs backward, or a step without a solution.
    """

    def __init__(self, mooring: Mooring, water_kg_per_m3: float = SEA_WATER_KG_PER_M3) -> None:
        lines = mooring.lines
        self._fairleads_m = np.array([line.fairlead_m for line in lines], dtype=float).reshape(-1, 3)
        self._nodes = [mesh(line, water_kg_per_m3) for line in lines]
        self._records = [line_record(line, nodes) for line, nodes in zip(lines, self._nodes, strict=True)]
        self._names = (*(channels.tension(n + 1) for n in range(len(lines))), *channels.MOORING_TOTALS)
        self._lost: frozenset[int] = frozenset()
        self._time_s = np.nan
        self._present = np.full((len(lines), 6), np.nan)

    def reset(self, time_s: float, pose: FloatArray, rate: FloatArray | None = None) -> None:
        """Hangs every line in its equilibrium for this pose."""
        paths = self._paths(_rows(pose, 1), _rows(np.zeros(6) if rate is None else rate, 1))
        self._time_s, self._present = float(time_s), paths[:, 0]
        for line in range(len(self._nodes)):
            self._settle(line)

    def advance(self, time_s: FloatArray, pose: FloatArray, rate: FloatArray) -> Series:
        """Each line's tension at its fairlead, and the totals of `QuasiStaticMooring.loads`."""
        time_s = np.array(time_s, dtype=float)
        rows = len(time_s)
        pose = _rows(pose, rows)
        paths = self._paths(pose, _rows(rate, rows))
        pulls_N = np.zeros((len(self._nodes), rows, 3))
        for line, nodes in enumerate(self._nodes):
            if line not in self._lost:
                solver.follow(self._records[line], nodes, time_s, paths[line], pulls_N[line])
        loads = np.zeros((len(self._names), rows))
        fairleads.add_up(pose, paths, pulls_N, loads)
        if rows:
            self._time_s, self._present = float(time_s[-1]), paths[:, -1].copy()
        return Series(time_s, dict(zip(self._names, loads, strict=True)))

    def set_lost(self, lost: frozenset[int]) -> None:
        """These lines, counted from 0, carry nothing. One that is put back starts from equilibrium."""
        for line in self._lost - lost:
            self._settle(line)
        self._lost = lost

    def shapes(self) -> tuple[FloatArray, ...]:
        """Each line's nodes as (points, 3) in the site's axes, from the fairlead. NaN if lost or unknown."""
        return tuple(
            np.where(
                line in self._lost or np.isnan(self._records[line]["pull_N"]).any(), np.nan, nodes["at_m"]
            )
            for line, nodes in enumerate(self._nodes)
        )

    def _settle(self, line: int) -> None:
        solver.settle(self._records[line], self._nodes[line], self._time_s, self._present[line])

    def _paths(self, pose: FloatArray, rate: FloatArray) -> FloatArray:
        paths = np.empty((len(self._nodes), len(pose), 6))
        fairleads.trace(self._fairleads_m, pose, rate, paths)
        return paths


def compile_kernels() -> None:
    """Compiles the kernels or loads them from numba's cache, so that the first samples need not wait."""
    line = Line("", (0.0, 0.0, -10.0), (400.0, 0.0, -100.0), (Segment(430.0, 100.0, 0.13, 5e8, 5e6),))
    mooring = DynamicMooring(Mooring((line,), 0.5, 0.6, 10.0, 20.0))
    mooring.reset(0.0, np.zeros(6))
    mooring.advance(np.ones(1), np.zeros((1, 6)), np.zeros((1, 6)))


def _rows(values: FloatArray, count: int) -> FloatArray:
    """A copy of the one type that the kernels are compiled for. They do not check their bounds."""
    return np.array(values, dtype=float, order="C").reshape(count, 6)
