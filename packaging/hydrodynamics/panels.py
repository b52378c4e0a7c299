"""Panels for hulls made of boxes, round columns and braces."""

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from estimation.series import FloatArray

Span = tuple[float, float]
Point = tuple[float, float, float]
Box = tuple[Span, Span, Span]
"""From and to, in x, y and z."""


def _divided(start: float, stop: float, size_m: float) -> FloatArray:
    """Shares of the way from 0 to under 1, closer at both ends, where the flow turns a corner."""
    even = np.linspace(0.0, 1.0, math.ceil(abs(stop - start) / size_m), endpoint=False)
    return np.asarray(even - 0.1 * np.sin(math.tau * even))


def quarter_of_boxes(boxes: Sequence[Box], size_m: float) -> FloatArray:
    """The outside of boxes that touch. Faces in the planes x = 0 and y = 0 are not wetted; z = 0 has lids."""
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
            at_zero = edges[axis][index[axis]] == 0
            if axis == 2 or not at_zero:
                nodes = [index, index + across, index + across + along, index + along]
                corners = [[edges[k][node[k]] for k in range(3)] for node in nodes]
                panels.append(corners[::-1] if change[tuple(index)] > 0 or at_zero else corners)
    return np.array(panels)


def sheet(nodes_m: FloatArray) -> FloatArray:
    """The panels of a grid of nodes. They face along the first axis crossed with the second."""
    quads = [nodes_m[:-1, :-1], nodes_m[1:, :-1], nodes_m[1:, 1:], nodes_m[:-1, 1:]]
    return np.stack(quads, axis=2).reshape(-1, 4, 3)


def _ring(sides: int) -> tuple[FloatArray, FloatArray]:
    """Cosines and sines, as columns, of a polygon that has the unit circle's area."""
    step_rad = math.tau / sides
    angle_rad = step_rad * np.arange(sides + 1)[:, np.newaxis]
    radius = math.sqrt(step_rad / math.sin(step_rad))
    return radius * np.cos(angle_rad), radius * np.sin(angle_rad)


def column(x_m: float, y_m: float, profile_m: Sequence[Span], sides: int, size_m: float) -> FloatArray:
    """With its lid. `profile_m` gives radius and height from the keel's centre to the waterline."""
    corners = np.array(profile_m)
    parts = [a + np.outer(_divided(0, math.dist(a, b), size_m), b - a) for a, b in pairwise(corners)]
    lid = np.outer(np.linspace(0, 1, math.ceil(corners[-1, 0] / size_m) + 1), corners[-1])
    cosine, sine = _ring(sides)
    sheets = []
    for radius_m, z_m in (np.concatenate([*parts, corners[-1:]]).T, lid.T):
        rings = np.broadcast_arrays(x_m + radius_m * cosine, y_m + radius_m * sine, z_m)
        sheets.append(sheet(np.stack(rings, axis=-1)))
    return np.concatenate(sheets)


def brace(start_m: Point, stop_m: Point, radius_m: float, lengths: int) -> FloatArray:
    """A closed tube of six sides, so that it needs no joint with the columns at which it stops short.

    One that rises to z = 0 has level ends, and is open at the top.
    """
    start, along = np.array(start_m), np.subtract(stop_m, start_m)
    axis = along / np.linalg.norm(along)
    level = np.cross((0.0, 0.0, 1.0), axis)
    level /= np.linalg.norm(level)
    upper = np.cross(axis, level)
    shares, widths = np.r_[0, np.linspace(0, 1, lengths + 1), 1], np.r_[0, np.ones(lengths + 1), 0]
    if stop_m[2] == 0:
        upper -= axis * upper[2] / axis[2]
        shares, widths = shares[:-1], widths[:-1]
    cosine, sine = _ring(6)
    section_m = radius_m * (cosine * upper - sine * level)
    return sheet(start + np.outer(shares, along) + widths[:, np.newaxis] * section_m[:, np.newaxis])


def ruled(start_m: FloatArray, stop_m: FloatArray, size_m: float) -> FloatArray:
    """Between two curves of as many nodes. The panels face along the curves crossed with the way across."""
    longest_m = float(np.linalg.norm(stop_m - start_m, axis=1).max())
    shares = np.append(_divided(0, longest_m, size_m), 1.0)[:, np.newaxis]
    return sheet(start_m[:, np.newaxis] + shares * (stop_m - start_m)[:, np.newaxis])
