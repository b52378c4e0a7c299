"""Tells a cell's own drift from what an error in the unit's position, or the weather, does to all of them.

The changes r in the cells' differences from the model are taken as normal, with covariance
C = S·Sᵀ + diag(own²). S holds what each likely error of pose does to each tension. A cell's score,
(C⁻¹r)ᵢ / √(C⁻¹)ᵢᵢ, is its distance in standard deviations from what the other cells predict for it.
"""

import math
from dataclasses import dataclass

import numpy as np

from estimation import channels
from estimation.mooring.cells.moments import Moments
from estimation.mooring.quasi_static import QuasiStaticMooring
from estimation.series import FloatArray, Series

RAISE_SCORE = 4.0
CLEAR_SCORE = 2.0

_POSE_ERRORS = np.diag([2.0, 2.0, 1.0, 0.0, 0.0, math.radians(1.0)])[:, [0, 1, 2, 5]]
"""Uncorrected satellite positions, the tide and draught that a motion sensor cannot see, and a compass."""
_SHARE_OF_MEAN = 0.01
_SHARE_OF_BREAKING_LOAD = 0.001
_SHARE_OF_WEATHER = 0.1
"""Of the swings, and of the mean's change since the baseline: the model's stiffness is not exact."""
_SHARE_OF_SHARED = 0.15
"""A large error of position is not linear."""


@dataclass(frozen=True)
class Baseline:
    difference_N: float
    model_N: float


def own_sd_N(now: Moments, baseline: Baseline, breaking_load_N: float) -> float:
    """How far a healthy cell's mean difference may wander by itself."""
    return math.hypot(
        _SHARE_OF_MEAN * now.model_N,
        _SHARE_OF_BREAKING_LOAD * breaking_load_N,
        _SHARE_OF_WEATHER * (now.model_N - baseline.model_N),
        _SHARE_OF_WEATHER * max(now.model_sd_N, now.cell_sd_N),
    )


def pose_effects_N(lines: QuasiStaticMooring, count: int, pose: FloatArray) -> FloatArray:
    """S, as (lines, errors)."""
    poses = pose[:, None] + np.hstack([_POSE_ERRORS, -_POSE_ERRORS])
    loads = lines.loads(Series(np.zeros(poses.shape[1]), dict(zip(channels.POSE, poses, strict=True))))
    ahead, behind = np.hsplit(np.array([loads[channels.tension(n + 1)] for n in range(count)]), 2)
    effects: FloatArray = (ahead - behind) / 2
    return effects


def scores(change_N: FloatArray, own_N: FloatArray, effects_N: FloatArray) -> FloatArray:
    """The worst cell is set aside before the rest are scored, so that it does not taint them.

    No cell scores more than its own change warrants: one that has not moved has not drifted.
    """
    alone = np.abs(change_N) / own_N
    result = np.zeros(len(change_N))
    left = np.arange(len(change_N))
    while len(left):
        shared_N = _SHARE_OF_SHARED * np.quantile(np.abs(change_N[left]), 0.5, method="lower")
        variance = own_N[left] ** 2 + (shared_N**2 if len(left) > 1 else 0.0)
        precision = np.linalg.inv(effects_N[left] @ effects_N[left].T + np.diag(variance))
        among = np.abs(precision @ change_N[left]) / np.sqrt(precision.diagonal())
        result[left] = np.minimum(among, alone[left])
        if result[left].max() < CLEAR_SCORE:
            break
        left = np.delete(left, result[left].argmax())
    return result
