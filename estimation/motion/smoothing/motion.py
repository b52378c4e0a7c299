"""What the smoother gives, and when. Nothing here needs compiling."""

from dataclasses import dataclass, fields

import numpy as np

from estimation import channels
from estimation.series import BoolArray, FloatArray, Series

LAG_S = 2.905
"""A row rests on the rows up to this much later: under 3 s, and clear of any usual sampling step."""


@dataclass(frozen=True)
class SmoothMotion:
    """Arrays of (rows, 6), in the order and units of `channels.POSE`. Yaw is not wrapped.

    `known` is false where no sensor gives that axis: it is then at rest. `scatter` is the sensor's own
    noise, and `interval_s` the time between its samples. `withheld` is the part of the sensor's jumps that
    is not yet in `pose`. `disputed` is their recent sum: either level may be the wrong one, and the standard
    deviations leave that out. `learnt` is false while the noise of a new sensor is still being measured.
    `continuous`, per row, is false if the row does not follow on from the last.
    """

    time_s: FloatArray
    pose: FloatArray
    rate: FloatArray
    pose_sd: FloatArray
    rate_sd: FloatArray
    scatter: FloatArray
    interval_s: FloatArray
    withheld: FloatArray
    disputed: FloatArray
    known: BoolArray
    learnt: BoolArray
    continuous: BoolArray

    def rows(self, selection: slice) -> "SmoothMotion":
        return SmoothMotion(*(getattr(self, field.name)[selection] for field in fields(self)))


def as_measured(motion: Series) -> SmoothMotion:
    """The rows as they came, for when there is no smoother. The rate is unknown."""
    pose = np.array([motion[name] for name in channels.POSE], dtype=float).T
    known = np.isfinite(pose)
    zero = np.zeros(pose.shape)
    return SmoothMotion(
        motion.time_s,
        np.where(known, pose, 0.0),
        np.full(pose.shape, np.nan),
        *(zero,) * 6,
        known=known,
        learnt=np.zeros(pose.shape, dtype=bool),
        continuous=np.zeros(len(motion), dtype=bool),
    )
