"""The OC4 DeepCwind semi-submersible: a centre column, and three on heave plates at 50 m from each other.

The braces are 2.6 % of its displacement. Each stops a hand's breadth short of the columns.
"""

import math

import numpy as np
from hull import Hull
from panels import brace, column

from estimation.series import FloatArray

SPACING_M, DRAUGHT_M = 50.0, 20.0
CENTRE_RADIUS_M, COLUMN_RADIUS_M = 3.25, 6.0
PLATE_RADIUS_M, PLATE_TOP_M = 12.0, -14.0
BRACE_RADIUS_M, BRACE_Z_M = 0.8, -17.0

_AFT_M = (-SPACING_M / math.sqrt(3), 0.0)
_PORT_M = (SPACING_M / math.sqrt(12), SPACING_M / 2)
_STARBOARD_M = (_PORT_M[0], -_PORT_M[1])
_CENTRE_PROFILE_M = [(0.0, -DRAUGHT_M), (CENTRE_RADIUS_M, -DRAUGHT_M), (CENTRE_RADIUS_M, 0.0)]
_OUTER_PROFILE_M = [
    (0.0, -DRAUGHT_M),
    (PLATE_RADIUS_M, -DRAUGHT_M),
    (PLATE_RADIUS_M, PLATE_TOP_M),
    (COLUMN_RADIUS_M, PLATE_TOP_M),
    (COLUMN_RADIUS_M, 0.0),
]

_GAP_M = 0.1


def _along_side(distance_m: float) -> tuple[float, float, float]:
    """On the level brace from the aft column to the port one."""
    return _AFT_M[0] + distance_m * math.sqrt(3) / 2, distance_m / 2, BRACE_Z_M


_INNER_M, _OUTER_M = -CENTRE_RADIUS_M - _GAP_M, _AFT_M[0] + PLATE_RADIUS_M + _GAP_M
_SIDE_ENDS_M = (PLATE_RADIUS_M + _GAP_M, SPACING_M - PLATE_RADIUS_M - _GAP_M)


def panels_m(sides: int, size_m: float) -> FloatArray:
    """The centre column, the aft one and its braces. The arguments say how fine the aft column is."""
    return np.concatenate(
        [
            column(0.0, 0.0, _CENTRE_PROFILE_M, sides=12, size_m=2.0),
            column(*_AFT_M, _OUTER_PROFILE_M, sides, size_m),
            brace(_along_side(_SIDE_ENDS_M[0]), _along_side(_SIDE_ENDS_M[1]), BRACE_RADIUS_M, lengths=8),
            brace((_INNER_M, 0.0, BRACE_Z_M), (_OUTER_M, 0.0, BRACE_Z_M), BRACE_RADIUS_M, lengths=4),
            brace((-4.5, 0.0, -15.3), (-15.8, 0.0, 0.0), BRACE_RADIUS_M, lengths=9),
        ]
    )


HULL = Hull(
    preset="oc4-turbine",
    description="the OC4 DeepCwind semi-submersible at 20 m draught",
    panels_m=panels_m(sides=28, size_m=1.4),
    symmetry="sixth",
    omega_radps=np.r_[0.1, 0.2:1.61:0.05, 1.68:2.41:0.08, 2.5:3.01:0.125],
    mass_kg=14_075e3,
    gravity_height_m=-9.9,
    radii_m=(28.7, 28.7, 30.2),
    damping_ratio=0.05,
    drag_points_m=np.array([(*xy, (PLATE_TOP_M - DRAUGHT_M) / 2) for xy in (_AFT_M, _PORT_M, _STARBOARD_M)]),
)
