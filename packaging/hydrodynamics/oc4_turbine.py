"""The OC4 DeepCwind semi-submersible: a centre column, and three on heave plates at 50 m from each other.

The braces are left out. They are 2.6 % of its displacement and 2 % of its waterplane.
"""

import math

import numpy as np
from hull import Hull
from panels import port_side_of_column

SPACING_M, DRAUGHT_M = 50.0, 20.0
CENTRE_RADIUS_M, COLUMN_RADIUS_M = 3.25, 6.0
PLATE_RADIUS_M, PLATE_TOP_M = 12.0, -14.0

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

HULL = Hull(
    preset="oc4-turbine",
    description="the OC4 DeepCwind semi-submersible at 20 m draught, without its braces",
    panels_m=np.concatenate(
        [
            port_side_of_column(0.0, 0.0, _CENTRE_PROFILE_M, sides=12, size_m=2.5),
            port_side_of_column(*_AFT_M, _OUTER_PROFILE_M, sides=24, size_m=1.5),
            port_side_of_column(*_PORT_M, _OUTER_PROFILE_M, sides=24, size_m=1.5),
        ]
    ),
    symmetry_planes=("xOz",),
    mass_kg=14_075e3,
    heave_damping_ratio=0.05,
    drag_points_m=np.array([(*xy, (PLATE_TOP_M - DRAUGHT_M) / 2) for xy in (_AFT_M, _PORT_M, _STARBOARD_M)]),
)
