"""A hull of ISWEC's size. Its shape is our own: half an ellipse seen from the side, between flat walls."""

import math

import numpy as np
from hull import Hull
from panels import ruled

LENGTH_M, BEAM_M, DRAUGHT_M = 15.0, 8.0, 3.2

_SIZE_M = 0.5
_ANGLE_RAD = np.linspace(0, math.pi / 2, 21)
_BILGE_M = np.column_stack(
    [LENGTH_M / 2 * np.cos(_ANGLE_RAD), np.full(len(_ANGLE_RAD), BEAM_M / 2), -DRAUGHT_M * np.sin(_ANGLE_RAD)]
)
_WATERLINE_M = _BILGE_M * (1, 1, 0)

HULL = Hull(
    preset="iswec",
    description="a hull of our own drawing and ISWEC's size, 15 x 8 m at 3.2 m draught, gyroscopes at rest",
    panels_m=np.concatenate(
        [
            ruled(_BILGE_M * (1, 0, 1), _BILGE_M, _SIZE_M),
            ruled(_BILGE_M, _WATERLINE_M, _SIZE_M),
            ruled(_WATERLINE_M * (1, 0, 0), _WATERLINE_M, _SIZE_M),
        ]
    ),
    symmetry="quarter",
    omega_radps=np.r_[0.1:0.71:0.15, 0.8:2.21:0.07, 2.3:3.01:0.1, 3.2:5.01:0.2],
    mass_kg=309e3,
    gravity_height_m=-0.7,
    radii_m=(2.7, 4.4, 4.6),
    damping_ratio=0.05,
    drag_points_m=np.array([(x_m, 0.0, -DRAUGHT_M / 2) for x_m in (-5.0, 0.0, 5.0)]),
)
