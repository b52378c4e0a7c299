"""A drilling semi-submersible of our own drawing: two box pontoons and four square columns.

Its size, draught, displacement, waterplane and centre of buoyancy (7.2 m above the keel) are those of
the generic rig in the Marine Systems Simulator. The columns' spacing along the pontoons is our choice.
"""

import numpy as np
from hull import Hull
from panels import quarter_of_boxes

LENGTH_M, BEAM_M, DRAUGHT_M = 115.0, 80.0, 21.0
PONTOON_WIDTH_M, PONTOON_HEIGHT_M = 17.4, 10.0
COLUMN_SIDE_M, COLUMN_X_M = 15.6, 35.0

_CENTRE_Y_M = (BEAM_M - PONTOON_WIDTH_M) / 2
_PONTOON_TOP_M = PONTOON_HEIGHT_M - DRAUGHT_M
_PONTOON = ((0.0, LENGTH_M / 2), (BEAM_M / 2 - PONTOON_WIDTH_M, BEAM_M / 2), (-DRAUGHT_M, _PONTOON_TOP_M))
_COLUMN = (
    (COLUMN_X_M - COLUMN_SIDE_M / 2, COLUMN_X_M + COLUMN_SIDE_M / 2),
    (_CENTRE_Y_M - COLUMN_SIDE_M / 2, _CENTRE_Y_M + COLUMN_SIDE_M / 2),
    (_PONTOON_TOP_M, 0.0),
)

HULL = Hull(
    preset="drilling-semi",
    description="a rig of our own drawing, with two pontoons and four columns, 115 x 80 m at 21 m draught",
    panels_m=quarter_of_boxes([_PONTOON, _COLUMN], size_m=3.0),
    symmetry="quarter",
    omega_radps=np.r_[0.1:1.41:0.04, 1.45:1.81:0.05, 1.9:2.21:0.1],
    mass_kg=51_980e3,
    gravity_height_m=20.5 - DRAUGHT_M,
    radii_m=(33.0, 34.0, 37.5),
    damping_ratio=0.035,
    drag_points_m=np.array(
        [
            (x_m, y_m, PONTOON_HEIGHT_M / 2 - DRAUGHT_M)
            for x_m in LENGTH_M * (np.arange(20) - 9.5) / 20
            for y_m in (-_CENTRE_Y_M, _CENTRE_Y_M)
        ]
    ),
)
