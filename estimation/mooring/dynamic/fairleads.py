"""From the unit's motion to its fairleads', and from their forces back to the unit."""

import math

from estimation.compiler import kernel
from estimation.series import FloatArray


@kernel
def trace(fairleads_m: FloatArray, pose: FloatArray, rate: FloatArray, paths: FloatArray) -> None:
    """Fills `paths`, (lines, rows, 6), with each fairlead's place and velocity in the site's axes.

    The turn is that of `rigid_body.rotation`: about x, then y, then z.
    """
    for row in range(len(pose)):
        for line in range(len(fairleads_m)):
            for k in range(3):
                paths[line, row, k], paths[line, row, k + 3] = fairleads_m[line, k], 0.0
        for axis in range(3):
            a, b = (axis + 1) % 3, (axis + 2) % 3
            cos, sin, spin = math.cos(pose[row, axis + 3]), math.sin(pose[row, axis + 3]), rate[row, axis + 3]
            for line in range(len(fairleads_m)):
                p = paths[line, row]
                p[a], p[b] = cos * p[a] - sin * p[b], sin * p[a] + cos * p[b]
                p[a + 3], p[b + 3] = (
                    cos * p[a + 3] - sin * p[b + 3] - spin * p[b],
                    sin * p[a + 3] + cos * p[b + 3] + spin * p[a],
                )
        for line in range(len(fairleads_m)):
            for k in range(3):
                paths[line, row, k] += pose[row, k]
                paths[line, row, k + 3] += rate[row, k]


@kernel
def add_up(pose: FloatArray, paths: FloatArray, pulls_N: FloatArray, loads: FloatArray) -> None:
    """Fills the zeroed `loads`, (lines + 3, rows), with the tensions and `channels.MOORING_TOTALS`."""
    lines = len(paths)
    for line in range(lines):
        for row in range(len(pose)):
            fx, fy, fz = pulls_N[line, row, 0], pulls_N[line, row, 1], pulls_N[line, row, 2]
            arm_x, arm_z = paths[line, row, 0] - pose[row, 0], paths[line, row, 2] - pose[row, 2]
            loads[line, row] = math.sqrt(fx * fx + fy * fy + fz * fz)
            loads[lines, row] += fx
            loads[lines + 1, row] += fz
            loads[lines + 2, row] += arm_z * fx - arm_x * fz
