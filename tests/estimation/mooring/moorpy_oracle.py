"""The same moorings, solved by MoorPy."""

from itertools import pairwise

import moorpy
import numpy as np
from moorpy.helpers import rotationMatrix


def line_force_N(segments, fairlead_m, anchor_m):
    """The line's force on its fairlead. MoorPy finds the joints, from a straight line."""
    system = moorpy.System(depth=-anchor_m[2], rho=1025.0, g=9.80665)
    ends = np.cumsum([0.0] + [segment.length_m for segment in segments])
    for index, share in enumerate(ends / ends[-1]):
        is_free = 0 < index < len(segments)
        place = (1 - share) * np.array(fairlead_m) + share * np.array(anchor_m)
        body = segments[index - 1].attachment if is_free else None
        system.addPoint(
            0 if is_free else 1, place, m=body.mass_kg if body else 0, v=body.volume_m3 if body else 0
        )
    for segment, (upper, lower) in zip(segments, pairwise(range(1, len(ends) + 1)), strict=True):
        line_type = {
            "name": str(upper),
            "m": segment.mass_kg_per_m,
            "d_vol": segment.diameter_m,
            "w": (segment.mass_kg_per_m - 1025 * np.pi * segment.diameter_m**2 / 4) * 9.80665,
            "EA": segment.axial_stiffness_N,
        }
        system.addLine(segment.length_m, line_type, pointA=lower, pointB=upper)
    system.initialize()
    if len(segments) > 1:
        system.solveEquilibrium(tol=1e-4, maxIter=2000)
    return np.array(system.lineList[0].fB)


def loads(mooring, pose):
    columns, force, moment = {}, np.zeros(3), np.zeros(3)
    for number, line in enumerate(mooring.lines, 1):
        arm = rotationMatrix(*pose[3:]) @ line.fairlead_m
        pull = line_force_N(line.segments, pose[:3] + arm, line.anchor_m)
        columns[f"tension_{number}_N"] = np.linalg.norm(pull)
        force += pull
        moment += np.cross(arm, pull)
    return columns | {"mooring_fx_N": force[0], "mooring_fz_N": force[2], "mooring_my_Nm": moment[1]}
