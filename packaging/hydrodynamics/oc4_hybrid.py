"""The OC4 hull with a Wavestar float outboard of each column, as in Huang et al. The hinges are ours."""

import math
from dataclasses import dataclass, replace

import numpy as np
import oc4_turbine
from hull import RIGID_NAMES, Hull
from panels import column

from estimation.series import FloatArray
from estimation.simulation.floats import HingedFloat, float_matrices

SPHERE_RADIUS_M, FLOAT_DRAUGHT_M = 5.0, 4.0
CENTRE_RADIUS_M, CENTRE_Z_M = 57.6, -1.45
HINGE_RADIUS_M, HINGE_Z_M = 34.87, 10.0

_FLOATS = tuple(
    HingedFloat(
        hinge_m=np.array([HINGE_RADIUS_M * math.cos(bearing), HINGE_RADIUS_M * math.sin(bearing), HINGE_Z_M]),
        centre_m=np.array(
            [CENTRE_RADIUS_M * math.cos(bearing), CENTRE_RADIUS_M * math.sin(bearing), CENTRE_Z_M]
        ),
        mass_kg=188_270.0,
        tilt_inertia_kgm2=1.029e6,
        yaw_inertia_kgm2=1.704e6,
        take_off_Nms_per_rad=2e8,
        drag_area_m2=np.zeros(3),
    )
    for bearing in np.radians([60, 180, 300])
)


@dataclass(frozen=True)
class HullWithFloats(Hull):
    @property
    def mode_names(self) -> tuple[str, ...]:
        return (*RIGID_NAMES, *(f"Float{number}" for number in range(1, len(_FLOATS) + 1)))

    def levers(self, points_m: FloatArray) -> FloatArray:
        swings = [
            each.swing_m(points_m)
            * (np.linalg.norm(points_m - each.centre_m, axis=1, keepdims=True) < 2 * SPHERE_RADIUS_M)
            for each in _FLOATS
        ]
        return np.concatenate([super().levers(points_m), np.stack(swings, axis=2)], axis=2)

    def matrices(self) -> tuple[FloatArray, FloatArray, FloatArray]:
        own = (np.pad(matrix, (0, len(_FLOATS))) for matrix in super().matrices())
        mass, take_off, weight = map(np.add, own, float_matrices(_FLOATS))
        return mass, take_off, weight


_ANGLE_RAD = np.linspace(0, math.acos(1 - FLOAT_DRAUGHT_M / SPHERE_RADIUS_M), 11)
_PROFILE_M = [
    (SPHERE_RADIUS_M * math.sin(angle), SPHERE_RADIUS_M * (1 - math.cos(angle)) - FLOAT_DRAUGHT_M)
    for angle in _ANGLE_RAD
]
_FLOAT_M = column(-CENTRE_RADIUS_M, 0.0, _PROFILE_M, sides=24, size_m=1.0)

HULL = HullWithFloats(
    **vars(
        replace(
            oc4_turbine.HULL,
            preset="oc4-hybrid",
            description="the OC4 DeepCwind semi-submersible with three Wavestar floats and their take-offs",
            panels_m=np.concatenate([oc4_turbine.panels_m(sides=20, size_m=1.8), _FLOAT_M.round(9)]),
        )
    )
)
