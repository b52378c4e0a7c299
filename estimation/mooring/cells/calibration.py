"""The length of line that would explain a cell's mean reading."""

import math
from dataclasses import replace

import numpy as np

from estimation import channels
from estimation.mooring.cells.state import Calibration
from estimation.mooring.layout import Line, Mooring
from estimation.mooring.quasi_static import QuasiStaticMooring
from estimation.series import FloatArray, Series

_MOST_CHANGE_SHARE = 0.05
_MOST_SHARE_OF_TOP_SEGMENT = 0.9
_FIRST_STEP_M = 0.1
_CLOSE_ENOUGH = 1e-4
_MOST_STEPS = 12


def calibrate(mooring: Mooring, line: Line, poses: FloatArray, difference_N: float) -> Calibration | None:
    """The length that raises the catenary's mean over `poses`, (6, rows), by the cell less the model.

    Only the change comes from the catenary, so what line dynamics add to the mean is kept. Tension is
    nearly exponential in length, so the secant method works on its logarithm. None if no plausible
    length does it.
    """
    with_rest = np.column_stack([poses, np.zeros(6)])
    rows = Series(np.zeros(with_rest.shape[1]), dict(zip(channels.POSE, with_rest, strict=True)))

    def mean_and_rest_N(length_m: float) -> tuple[float, float]:
        trial = QuasiStaticMooring(replace(mooring, lines=(line.with_length(length_m),)))
        tension_N = trial.loads(rows)[channels.tension(1)]
        return float(tension_N[:-1].mean()), float(tension_N[-1])

    most_m = _MOST_CHANGE_SHARE * line.length_m
    shortest_m = line.length_m - min(most_m, _MOST_SHARE_OF_TOP_SEGMENT * line.segments[0].length_m)
    last_m, length_m = line.length_m, line.length_m + _FIRST_STEP_M
    last_N, _ = mean_and_rest_N(last_m)
    target_N = last_N + difference_N
    for _ in range(_MOST_STEPS):
        mean_N, rest_N = mean_and_rest_N(length_m)
        if not (target_N > 0 and mean_N > 0 and last_N > 0) or mean_N == last_N:
            return None
        if abs(mean_N / target_N - 1) < _CLOSE_ENOUGH:
            plausible = rest_N < mooring.warning_share * line.breaking_load_N
            return Calibration(length_m, rest_N) if plausible else None
        step_m = (length_m - last_m) * math.log(target_N / mean_N) / math.log(mean_N / last_N)
        last_m, last_N = length_m, mean_N
        length_m = min(max(length_m + step_m, shortest_m), line.length_m + most_m)
    return None
