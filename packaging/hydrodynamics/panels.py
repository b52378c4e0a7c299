"""Panels for hulls made of boxes and of round columns."""

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from estimation.series import FloatArray

Span = tuple[float, float]
Box = tuple[Span, Span, Span]
"""From and to, in x, y and z."""


def _divided(start: float, stop: float, size_m: float) -> FloatArray:
    """Shares of the way from 0 to under 1, closer at both ends, where the flow turns a corner."""
    even = np.linspace(0.0, 1.0, math.ceil(abs(stop - start) / size_m), endpoint=False)
    return np.asarray(even - 0.1 * np.sin(math.tau * even))


def quarter_of_boxes(boxes: Sequence[Box], size_m: float) -> FloatArray:
    """The outside of boxes that touch. Faces in the planes x = 0, y = 0 and z = 0 are not wetted."""
    edges = []
    for axis in range(3):
        ends = sorted({end for box in boxes for end in box[axis]})
        parts = [start + (stop - start) * _divided(start, stop, size_m) for start, stop in pairwise(ends)]
        edges.append(np.concatenate([*parts, ends[-1:]]))
    centres = np.meshgrid(*((edge[1:] + edge[:-1]) / 2 for edge in edges), indexing="ij")
    solid = np.zeros(centres[0].shape, dtype=int)
    for box in boxes:
        solid |= np.all([(low < c) & (c < high) for c, (low, high) in zip(centres, box, strict=True)], axis=0)
    panels = []
    for axis in range(3):
        change = np.diff(solid, axis=axis, prepend=0, append=0)
        _, across, along = np.roll(np.eye(3, dtype=int), -axis, axis=0)
        for index in np.argwhere(change):
            if edges[axis][index[axis]] != 0:
                nodes = [index, index + across, index + across + along, index + along]
                corners = [[edges[k][node[k]] for k in range(3)] for node in nodes]
                panels.append(corners[::-1] if change[tuple(index)] > 0 else corners)
    return np.array(panels)


def port_side_of_column(
    x_m: float, y_m: float, profile_m: Sequence[Span], sides: int, size_m: float
) -> FloatArray:
    """`profile_m` gives radius and height from the keel's centre to the waterline.

    The polygon has the circle's area. A column on the centre line gives only its port half.
    """
    corners = np.array(profile_m)
    parts = [a + np.outer(_divided(0, math.dist(a, b), size_m), b - a) for a, b in pairwise(corners)]
    radius_m, z_m = np.concatenate([*parts, corners[-1:]]).T
    step_rad = math.tau / sides
    radius_m = radius_m * math.sqrt(step_rad / math.sin(step_rad))
    angle_rad = step_rad * np.arange((sides if y_m else sides // 2) + 1)[:, np.newaxis]
    rings = (x_m + radius_m * np.cos(angle_rad), y_m + radius_m * np.sin(angle_rad), z_m)
    nodes = np.stack(np.broadcast_arrays(*rings), axis=-1)
    quads = [nodes[:-1, :-1], nodes[1:, :-1], nodes[1:, 1:], nodes[:-1, 1:]]
    return np.stack(quads, axis=2).reshape(-1, 4, 3)
