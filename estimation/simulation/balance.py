"""Where steady loads hold a unit."""

import math
from collections.abc import Callable

import numpy as np

from estimation.series import FloatArray

Load = Callable[[FloatArray], FloatArray]

_ROUNDS = 150
_TETHER_RADPS = math.tau / 3000
"""Keeps a step finite in a mode that nothing holds."""


def tangent(load: Load, pose: FloatArray) -> FloatArray:
    """The stiffness −∂load/∂pose."""
    nudges = _per_mode(len(pose), 0.05, 0.001)
    changes = [load(pose - nudge) - load(pose + nudge) for nudge in np.diag(nudges)]
    stiffness: FloatArray = np.array(changes).T / (2 * nudges)
    return stiffness


def balance(load: Load, mass: FloatArray, pose: FloatArray) -> FloatArray:
    """By Newton's method from `pose`, in steps that always go the way the load pushes.

    A unit that finds no balance, such as one with no lines in a wind, is left where the search ended.
    """
    longest, reach = _per_mode(len(pose), 60.0, 0.1), 1.0
    last = np.zeros(len(pose))
    for _ in range(_ROUNDS):
        pushing, stiffness = load(pose), tangent(load, pose)
        softest = np.linalg.eigvals(np.linalg.solve(mass, stiffness)).real.min()
        step = np.linalg.solve(stiffness + (_TETHER_RADPS**2 + max(-2 * softest, 0)) * mass, pushing)
        size = float(np.abs(step / longest).max())
        if not size > 2e-5:
            break
        # A step back has passed the balance, as when a slack line comes taut.
        reach = reach / 2 if step @ mass @ last < 0 else min(1.0, 1.2 * reach)
        last = step * min(1.0, reach / size)
        pose = pose + last
    return pose


def _per_mode(modes: int, length_m: float, angle_rad: float) -> FloatArray:
    return np.where(np.arange(modes) < 3, length_m, angle_rad)
