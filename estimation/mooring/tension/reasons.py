"""Which model gives the tensions, and why, in a crew's words."""

import math

import numpy as np

from estimation.motion.smoothing.motion import SmoothMotion
from estimation.quality import Quality, Status

NO_POSITION = Status(Quality.UNAVAILABLE, "No position from a sensor.")
UNSOLVED = Status(Quality.UNAVAILABLE, "The lines cannot be solved at this position.")
_MISSES = "Loads leave out the lines' own motion, so peaks may be higher."
STARTING = Status(Quality.WARMING_UP, f"Starting. {_MISSES}")
DIVERGED = Status(Quality.DEGRADED, f"The moving lines could not be solved. {_MISSES}")

_AXES = ("position", "position", "heave", "roll", "pitch", "heading")
_SLOW_S = 0.7
_JUMP_M, _JUMP_RAD = 0.3, math.radians(0.5)


def catenary_status(motion: SmoothMotion, settling: bool) -> Status:
    """At the last row."""
    if not motion.known[-1, 2]:
        return Status(Quality.DEGRADED, f"No heave. {_MISSES}")
    if jumped := _jumped(motion):
        return Status(Quality.DEGRADED, f"{jumped} {_MISSES}")
    if settling or not motion.learnt[-1, motion.known[-1]].all():
        return Status(Quality.WARMING_UP, f"Settling. {_MISSES}")
    fault = "slow, noisy or patchy" if motion.interval_s[-1].max() > _SLOW_S else "noisy or patchy"
    return Status(Quality.DEGRADED, f"The motion data are too {fault}. {_MISSES}")


def dynamic_status(motion: SmoothMotion) -> Status:
    """At the last row."""
    if jumped := _jumped(motion):
        return Status(Quality.DEGRADED, jumped)
    if missing := [word for word, known in zip(_AXES, motion.known[-1], strict=True) if not known]:
        return Status(Quality.DEGRADED, f"No {', '.join(missing)}: taken as at rest.")
    return Status(Quality.GOOD)


def _jumped(motion: SmoothMotion) -> str:
    withheld = np.abs(motion.withheld[-1])
    withheld[:2] = math.hypot(*withheld[:2])
    for axis, (word, size) in enumerate(zip(_AXES, withheld, strict=True)):
        if size > (_JUMP_M if axis < 3 else _JUMP_RAD):
            amount = f"{size:.1f} m" if axis < 3 else f"{math.degrees(size):.1f}°"
            return f"The {word} reading jumped. Loads follow it slowly, with {amount} to go."
    return ""
