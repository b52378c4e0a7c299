"""The INO WINDMOOR semi-submersible: three columns, joined at the keel by a ring of box pontoons.

The tower's column points forward. Only the sixth from the port column to the centre line aft is drawn.
"""

import math

import numpy as np
from hull import Hull
from panels import column, ruled

from estimation.series import FloatArray

SPACING_M, DRAUGHT_M, COLUMN_RADIUS_M = 61.0, 15.5, 7.5
PONTOON_WIDTH_M, PONTOON_HEIGHT_M = 10.0, 4.0

_SIDES = 30
_TOP_M = PONTOON_HEIGHT_M - DRAUGHT_M
_X_M, _Y_M = -SPACING_M / math.sqrt(12), SPACING_M / 2
_COVERED_RAD = np.radians(np.arange(300, 227, -360 / _SIDES))
"""The column's corners that the pontoon covers, from the hull's centre to the pontoon's outer side."""


def _column() -> FloatArray:
    profile_m = [(0.0, -DRAUGHT_M), *((COLUMN_RADIUS_M, z_m) for z_m in (-DRAUGHT_M, _TOP_M, 0.0))]
    panels_m = column(_X_M, _Y_M, profile_m, _SIDES, size_m=1.5)
    x_m, y_m, z_m = panels_m.mean(axis=1).T
    facing_rad = np.arctan2(y_m - _Y_M, x_m - _X_M) % math.tau
    beside = (z_m > -DRAUGHT_M) & (z_m < _TOP_M)
    return np.asarray(panels_m[~(beside & (_COVERED_RAD[-1] < facing_rad) & (facing_rad < _COVERED_RAD[0]))])


def _pontoon() -> FloatArray:
    """Its inner side begins where it meets the next pontoon's."""
    crotch_m = PONTOON_WIDTH_M * np.exp(1j * _COVERED_RAD[0])
    plan_m = complex(_X_M, _Y_M) + np.r_[crotch_m, COLUMN_RADIUS_M * np.exp(1j * _COVERED_RAD)]
    heights_m = np.linspace(-DRAUGHT_M, _TOP_M, 5)[1:-1]
    outline_m = np.array(
        [(at.real, at.imag, -DRAUGHT_M) for at in plan_m]
        + [(plan_m[-1].real, plan_m[-1].imag, z_m) for z_m in heights_m]
        + [(at.real, at.imag, _TOP_M) for at in plan_m[::-1]]
        + [(plan_m[0].real, plan_m[0].imag, z_m) for z_m in (*heights_m[::-1], -DRAUGHT_M)]
    )
    return ruled(outline_m * (1, 0, 1), outline_m, size_m=2.5)


HULL = Hull(
    preset="windmoor-turbine",
    description="the INO WINDMOOR 12 MW semi-submersible at 15.5 m draught",
    panels_m=np.concatenate([_column(), _pontoon()]),
    symmetry="sixth",
    omega_radps=np.r_[0.1, 0.18:1.51:0.05, 1.55:2.21:0.08, 2.3:2.81:0.1],
    mass_kg=14_176e3,
    gravity_height_m=4.2,
    radii_m=(43.5, 44.0, 30.3),
    damping_ratio=0.05,
    drag_points_m=np.array(
        [
            (x_m, y_m, _TOP_M - PONTOON_HEIGHT_M / 2)
            for x_m, y_m in ((_X_M, 0), (-_X_M / 2, _Y_M / 2), (-_X_M / 2, -_Y_M / 2))
        ]
    ),
)
