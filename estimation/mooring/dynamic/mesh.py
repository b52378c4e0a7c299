"""A line cut into point masses joined by springs."""

import math
from itertools import pairwise
from typing import Any

import numpy as np

from estimation.mooring.layout import GRAVITY_MPS2, Line
from estimation.series import FloatArray

Records = np.ndarray[Any, np.dtype[np.void]]

_ELEMENTS = 40
_SHORTEST_SHARE = 0.15
"""Of an element: a shorter segment is merged with its neighbour, keeping its mass and its stretch."""

_SINKAGE_M = 0.005
"""How far a node's weight in air would press it into the seabed."""

_MAKE = (
    "mass_kg added_across_kg added_along_kg drag_across_kg_per_m drag_along_kg_per_m buoyancy_N diameter_m "
    "body_added_kg body_drag_kg_per_m body_buoyancy_N body_height_m seabed_N_per_m line_weight_N "
    "rest_m stiffness_N_per_m damping_Ns_per_m"
)
_SCALARS = "length_m last_length_m base_length_m lowest_m extent_m wet body_wet string_N_per_m per_cushion_m"
_VECTORS = "at_m last_m base_m velocity_mps last_mps base_mps tangent force_N move_m"

NODE = np.dtype(
    [(name, float) for name in f"{_MAKE} {_SCALARS}".split()]
    + [(name, float, 3) for name in _VECTORS.split()]
    + [(name, float, (3, 3)) for name in ("own_N_per_m", "link_N_per_m", "gain")],
    align=True,
)
"""A node, its attachment ("body") and the element below it: their make, then the solver's state."""

LINE = np.dtype(
    [(name, float) for name in ("step_s", "last_step_s", "time_s", "length_m", "tolerance_N")]
    + [(name, float, 3) for name in ("anchor_m", "fairlead_mps", "pull_N", "last_pull_N")],
    align=True,
)
"""What belongs to a whole line. `pull_N` is its force on the fairlead at `time_s`."""


def line_record(line: Line, nodes: Records) -> Records:
    """The step follows Froude's law from 0.05 s at 180 m, since smaller moorings move faster."""
    record = np.zeros(1, LINE)
    record["step_s"] = np.clip(0.05 * math.sqrt(_height_m(line) / 180), 0.004, 0.05)
    record["length_m"], record["anchor_m"] = line.length_m, line.anchor_m
    weight_N = np.abs(GRAVITY_MPS2 * nodes["mass_kg"] - nodes["buoyancy_N"] - nodes["body_buoyancy_N"]).sum()
    rounding_N = 1e-15 * (line.length_m + np.abs(line.anchor_m).max()) * nodes["stiffness_N_per_m"].sum()
    record["tolerance_N"] = 1e-5 * weight_N + rounding_N
    record["pull_N"] = np.nan
    return record


def mesh(line: Line, water_kg_per_m3: float) -> Records:
    """Nodes from the fairlead to the anchor. Each element is damped as MoorDyn's is at a ratio of 1."""
    joints_m = np.cumsum([0.0, *(segment.length_m for segment in line.segments)])
    places_m = _places_m(line, joints_m)
    shares_m = np.concatenate([[0.0], (places_m[1:] + places_m[:-1]) / 2, joints_m[-1:]])

    def of(name: str) -> FloatArray:
        return np.array([getattr(segment, name) for segment in line.segments], dtype=float)

    def between(edges_m: FloatArray, per_m: FloatArray) -> FloatArray:
        running = np.cumsum([0.0, *(per_m * of("length_m"))])
        totals: FloatArray = np.diff(np.interp(edges_m, joints_m, running))
        return totals

    diameter_m = of("diameter_m")
    displaced = water_kg_per_m3 * math.pi * diameter_m**2 / 4
    drag = water_kg_per_m3 * diameter_m / 2
    nodes = np.zeros(len(places_m), NODE)
    nodes["mass_kg"] = between(shares_m, of("mass_kg_per_m"))
    nodes["added_across_kg"] = between(shares_m, displaced * of("added_mass_across"))
    nodes["added_along_kg"] = between(shares_m, displaced * of("added_mass_along"))
    nodes["drag_across_kg_per_m"] = between(shares_m, drag * of("drag_across"))
    nodes["drag_along_kg_per_m"] = between(shares_m, drag * math.pi * of("drag_along"))
    nodes["buoyancy_N"] = between(shares_m, displaced * GRAVITY_MPS2)
    nodes["line_weight_N"][1:-1] = np.maximum(GRAVITY_MPS2 * nodes["mass_kg"] - nodes["buoyancy_N"], 0)[1:-1]
    nodes["diameter_m"] = np.maximum(between(shares_m, diameter_m) / np.diff(shares_m), 1e-3)
    stiffness = 1 / between(places_m, 1 / of("axial_stiffness_N"))
    nodes["rest_m"][:-1] = np.diff(places_m)
    nodes["stiffness_N_per_m"][:-1] = stiffness
    nodes["damping_Ns_per_m"][:-1] = np.sqrt(stiffness * between(places_m, of("mass_kg_per_m")))
    for segment, joint_m in zip(line.segments, joints_m[1:], strict=True):
        if body := segment.attachment:
            node = nodes[np.abs(places_m - joint_m).argmin()]
            node["mass_kg"] += body.mass_kg
            node["body_added_kg"] += body.added_mass * water_kg_per_m3 * body.volume_m3
            node["body_drag_kg_per_m"] += water_kg_per_m3 * body.drag_area_m2 / 2
            node["body_buoyancy_N"] += water_kg_per_m3 * body.volume_m3 * GRAVITY_MPS2
    # At the surface, a body is taken to be a cube.
    nodes["body_height_m"] = np.maximum(
        np.cbrt(nodes["body_buoyancy_N"] / GRAVITY_MPS2 / water_kg_per_m3), 1e-3
    )
    nodes["seabed_N_per_m"][1:-1] = nodes["mass_kg"][1:-1] * GRAVITY_MPS2 / _SINKAGE_M
    return nodes


def _places_m(line: Line, joints_m: FloatArray) -> FloatArray:
    """Unstretched distances from the fairlead. Elements grow toward the anchor, where less moves."""
    scale_m = 4 * _height_m(line)
    count = np.log1p(joints_m / scale_m) / math.log1p(joints_m[-1] / scale_m) * _ELEMENTS
    kept = [0.0, float(_ELEMENTS)]
    for joint in sorted(range(1, len(line.segments)), key=lambda n: line.segments[n - 1].attachment is None):
        if min(abs(count[joint] - other) for other in kept) > _SHORTEST_SHARE:
            kept.append(count[joint])
    cuts = [np.linspace(a, b, math.ceil(b - a), endpoint=False) for a, b in pairwise(sorted(kept))]
    shares = np.append(np.concatenate(cuts) / _ELEMENTS, 1.0)
    places_m: FloatArray = scale_m * np.expm1(shares * math.log1p(joints_m[-1] / scale_m))
    return places_m


def _height_m(line: Line) -> float:
    return max(line.fairlead_m[2] - line.anchor_m[2], 0.02 * line.length_m)
