"""Two ways for a simulated mooring to lose stiffness."""

from dataclasses import replace

import numpy as np
from scipy.optimize import brentq

from estimation.mooring.layout import GRAVITY_MPS2, Mooring, Segment
from estimation.mooring.quasi_static import QuasiStaticMooring


def softened(mooring: Mooring, ratio: float) -> Mooring:
    """Wet weight and axial stiffness times `ratio`, and so every pull of a line with no buoy or clump."""

    def scaled(segment: Segment) -> Segment:
        lost_kg_per_m = (1 - ratio) * segment.wet_weight_N_per_m / GRAVITY_MPS2
        return replace(
            segment,
            mass_kg_per_m=segment.mass_kg_per_m - lost_kg_per_m,
            axial_stiffness_N=ratio * segment.axial_stiffness_N,
        )

    lines = (replace(line, segments=tuple(map(scaled, line.segments))) for line in mooring.lines)
    return replace(mooring, lines=tuple(lines))


def paid_out(mooring: Mooring, ratio: float) -> Mooring:
    """All lines longer by the same, until surge stiffness at rest is `ratio` of what it was."""

    def longer(extra_m: float) -> Mooring:
        return replace(
            mooring, lines=tuple(line.with_length(line.length_m + extra_m) for line in mooring.lines)
        )

    def stiffness(extra_m: float) -> float:
        ahead, astern = QuasiStaticMooring(longer(extra_m)).wrenches(np.outer(np.eye(6)[0], [0.5, -0.5]))[0]
        return float(astern - ahead)

    wanted = ratio * stiffness(0.0)
    most_m = 0.05 * min(line.length_m for line in mooring.lines)
    return longer(brentq(lambda extra_m: stiffness(extra_m) - wanted, 0.0, most_m, xtol=0.01))
