"""What the remaining lines would carry if any one failed now.

The weather's mean load is what the lines balance at the mean pose. It is taken to stay the same in the
site's axes, as are heave, roll and pitch, while the unit finds a new balance in surge, sway and yaw.
"""

import math
from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from estimation import channels
from estimation.mooring.layout import Mooring
from estimation.mooring.loss import Loss
from estimation.mooring.settling import Plan
from estimation.mooring.springs import SpringMaker
from estimation.rigid_body import rotation
from estimation.series import BoolArray, FloatArray, Series

DRIFT_OFF_RADII = 3.0
"""A unit drifts off if it would settle beyond this many radii of its alarm circle."""

_spring_maker = lru_cache(maxsize=64)(SpringMaker)


def what_if_lost(
    mooring: Mooring, lost: frozenset[int], pose: Series, peaks_N: Sequence[float]
) -> tuple[Loss | None, ...]:
    """One answer for each line: None if it is already lost, an input is unknown, or no balance is found.

    `lost` holds indices from 0. The last row of `pose` is the mean pose, and `peaks_N` are the lines' recent
    highest tensions, whose excess over the tension at that pose is added to the highest on the way.
    """
    count = len(mooring.lines)
    present = np.array([index not in lost for index in range(count)])
    mean = np.array([pose[name][-1] if len(pose) else np.nan for name in channels.POSE])
    plan = _plan(mooring, mean, present) if np.isfinite(mean).all() and present.any() else None
    if plan is None:
        return (None,) * count
    start_m = np.array([mean[0], mean[1], mean[5] * plan.radius_m])
    weather_N = plan.resistance(start_m[None], present[None])[0][0]
    excess_N = np.maximum(np.asarray(peaks_N, dtype=float) - plan.stretch(start_m).tension_N, 0.0)

    failing = np.flatnonzero(present)
    holding = present & (np.arange(count) != failing[:, None])
    settled = plan.settle(start_m, holding, weather_N)
    settled_N = np.where(holding, plan.stretch(settled.place_m).tension_N, np.nan)
    highest_N = plan.highest_N(start_m, settled.place_m, holding, weather_N) + excess_N
    places = settled.place_m / [1.0, 1.0, plan.radius_m]

    losses: list[Loss | None] = [None] * count
    for case, line in enumerate(failing):
        holds = holding[case]
        if settled.spins[case] or not holds.any():
            losses[line] = Loss(True, (math.nan,) * count, (math.nan,) * count)
        elif settled.balanced[case] and np.isfinite(highest_N[case, holds]).all():
            highest = np.where(holds, highest_N[case], np.nan)
            losses[line] = _loss(mooring, places[case], settled_N[case], highest)
    return tuple(losses)


def _plan(mooring: Mooring, pose: FloatArray, present: BoolArray) -> Plan | None:
    arms_m = rotation(pose[3], pose[4], 0.0) @ np.array([line.fairlead_m for line in mooring.lines]).T
    anchors_m = np.array([line.anchor_m for line in mooring.lines]).T
    springs = _spring_maker(mooring.lines).springs(pose[2] + arms_m[2] - anchors_m[2])
    reach_m = np.hypot(pose[0] - anchors_m[0], pose[1] - anchors_m[1]) - np.hypot(arms_m[0], arms_m[1])
    possible = springs.known & (reach_m < [2 * line.length_m for line in mooring.lines])
    if not possible[present].all():
        return None
    return Plan(springs, arms_m[0] + 1j * arms_m[1], anchors_m[0] + 1j * anchors_m[1])


def _loss(mooring: Mooring, place: FloatArray, settled_N: FloatArray, highest_N: FloatArray) -> Loss:
    surge_m, sway_m, yaw_rad = place.tolist()
    shares = highest_N / [line.breaking_load_N for line in mooring.lines]
    worst = int(np.nanargmax(shares))
    return Loss(
        drifts_off=math.hypot(surge_m, sway_m) > DRIFT_OFF_RADII * mooring.offset_alarm_m,
        settled_N=tuple(settled_N.tolist()),
        highest_N=tuple(highest_N.tolist()),
        surge_m=surge_m,
        sway_m=sway_m,
        yaw_rad=yaw_rad,
        worst_line=worst,
        worst_share=float(shares[worst]),
    )
