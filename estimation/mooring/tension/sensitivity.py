"""How each line's tension answers its fairlead's motion, roughly: enough to size an error.

A line that hangs over a length L with a sag d ≈ w·L²·cos θ/(8T) swings sideways by d·ΔT/T when its static
tension changes by ΔT. A sideways load q from drag and inertia then adds T·q/(w·cos θ) to the tension.
"""

import math
from dataclasses import dataclass

import numpy as np

from estimation.mooring.layout import SEA_WATER_KG_PER_M3, Line, Mooring
from estimation.mooring.tension.resting import RestingLines
from estimation.series import FloatArray

TENSION, STIFFNESS, MASS, DRAG, ELASTIC = range(5)
_PROBE_M = 0.1
_STRETCH_PER_DEPTH = 0.4 * np.linspace(-1, 1, 33) ** 3


@dataclass(frozen=True)
class Sensitivity:
    """`direction`, (lines, 6), turns a pose into each fairlead's travel the way that tightens its line most.

    `table`, (lines, 5, points), has against a rising `TENSION` what that travel meets: the static
    `STIFFNESS` in N/m, a `MASS` in kg, a `DRAG` in N/(m/s)², and the `ELASTIC` stiffness that caps them.
    """

    direction: FloatArray
    table: FloatArray


def sensitivity(mooring: Mooring) -> Sensitivity:
    resting = RestingLines(mooring)
    probes = _PROBE_M * np.eye(3, 6)
    slopes = resting.loads(probes) - resting.loads(-probes)
    directions, tables = [], []
    for n, line in enumerate(mooring.lines):
        chord_m = np.subtract(line.fairlead_m, line.anchor_m)
        way = slopes[n] if np.linalg.norm(slopes[n]) > 0 else chord_m
        way = way / np.linalg.norm(way)
        directions.append([*way, *np.cross(line.fairlead_m, way)])
        depth_m = max(abs(chord_m[2]), 0.05 * line.length_m)
        stretch_m = depth_m * _STRETCH_PER_DEPTH
        tension_N = resting.loads(np.outer(stretch_m, [*way, 0, 0, 0]))[n]
        tension_N = np.fmax.accumulate(np.fmax(tension_N, 1.0))
        tables.append(_table(line, depth_m, tension_N, np.gradient(tension_N, stretch_m)))
    return Sensitivity(np.array(directions), np.array(tables))


def _table(line: Line, depth_m: float, tension_N: FloatArray, stiffness_N_per_m: FloatArray) -> FloatArray:
    weight_N_per_m = mass_kg_per_m = drag_kg_per_m2 = compliance_m_per_N = 0.0
    for segment in line.segments:
        share = segment.length_m / line.length_m
        displaced_kg_per_m = SEA_WATER_KG_PER_M3 * math.pi * segment.diameter_m**2 / 4
        weight_N_per_m += share * max(abs(segment.wet_weight_N_per_m), 1e-3)
        mass_kg_per_m += share * (segment.mass_kg_per_m + segment.added_mass_across * displaced_kg_per_m)
        drag_kg_per_m2 += share * SEA_WATER_KG_PER_M3 * segment.drag_across * segment.diameter_m / 2
        compliance_m_per_N += segment.length_m / segment.axial_stiffness_N
    horizontal_N = np.maximum(tension_N - weight_N_per_m * depth_m, 0.0)
    hanging_m = np.minimum(np.sqrt(depth_m**2 + 2 * depth_m * horizontal_N / weight_N_per_m), line.length_m)
    cosine = np.sqrt(np.maximum(1 - (depth_m / hanging_m) ** 2, 0.01))
    sag_m = weight_N_per_m * hanging_m**2 * cosine / (8 * tension_N)
    swing = sag_m * stiffness_N_per_m / tension_N
    # What the line takes up by stretching does not pass to the fairlead as a swing's load.
    lever_m = (
        tension_N / (weight_N_per_m * cosine) * np.maximum(1 - stiffness_N_per_m * compliance_m_per_N, 0)
    )
    along_kg = mass_kg_per_m * hanging_m / 6
    return np.array(
        [
            tension_N,
            stiffness_N_per_m,
            lever_m * swing * mass_kg_per_m + along_kg,
            lever_m * swing**2 * drag_kg_per_m2,
            np.full(len(tension_N), 1 / compliance_m_per_N),
        ]
    )
