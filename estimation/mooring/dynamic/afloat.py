"""A line at rest whose buoy floats at the surface, which the catenary's equations do not know of."""

from dataclasses import replace

import numpy as np

from estimation import channels
from estimation.mooring.catenary import Pull
from estimation.mooring.dynamic.lines import DynamicMooring
from estimation.mooring.layout import Line, Mooring
from estimation.series import FloatArray


class AfloatLine:
    """The lumped-mass line, hung in its own plane. Each place is solved afresh."""

    def __init__(self, mooring: Mooring, line: Line) -> None:
        flat = replace(line, fairlead_m=(0, 0, line.fairlead_m[2]), anchor_m=(0, 0, line.anchor_m[2]))
        self._model = DynamicMooring(replace(mooring, lines=(flat,)))
        self._usual_height_m = line.fairlead_m[2] - line.anchor_m[2]

    def pull(self, span_m: FloatArray, height_m: FloatArray) -> Pull:
        forces_N = np.array([self._hang(*place) for place in zip(span_m, height_m, strict=True)])
        return Pull(forces_N[:, 0], -forces_N[:, 1])

    def shape_m(self, span_m: float, height_m: float) -> FloatArray:
        """Points along the line as (across, down) from the fairlead."""
        self._hang(span_m, height_m)
        (points,) = self._model.shapes()
        return np.column_stack([points[:, 0] - points[0, 0], points[0, 2] - points[:, 2]])

    def _hang(self, span_m: float, height_m: float) -> list[float]:
        pose = np.array([-span_m, 0, height_m - self._usual_height_m, 0, 0, 0])
        self._model.reset(0.0, pose)
        loads = self._model.advance(np.zeros(1), pose, np.zeros(6))
        return [loads[name][0] for name in channels.MOORING_TOTALS[:2]]
