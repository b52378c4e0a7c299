"""From estimates that are revised with each sample to a path that a hull could follow.

A chain answers a millimetre's stretch in a tenth of a second with kilonewtons. So a revision is
eased in, and a sensor's jump is first withheld, in case it comes back, then let in at a creep.
"""

import math
from typing import Any

from estimation.compiler import part

_EASING_RADPS = 1.8
_WITHHOLD_S = 30.0
_SMALL_M = 0.3
_BEYOND_NOISE_M = 10.0
_SAME_JUMP_S, _SOON_S = 0.5, 10.0
_RELEASE_S = 20.0
_DISPUTE_S = 600.0
_FASTEST_RELEASE_MPS = 0.03


@part
def ease(axis: Any, step_s: float) -> None:
    """What the path is behind the estimate dies away, critically damped."""
    decay = math.exp(-_EASING_RADPS * step_s)
    slope = axis.behind[1] + _EASING_RADPS * axis.behind[0]
    axis.behind[0] = (axis.behind[0] + slope * step_s) * decay
    axis.behind[1] = (axis.behind[1] - _EASING_RADPS * slope * step_s) * decay


@part
def withhold(axis: Any, time_s: float, jump_m: float) -> bool:
    """Whether this is a second jump, soon after the last, that does not undo it.

    Further jumps do not put off the release, or a restless sensor could be ignored for ever.
    """
    if abs(axis.withheld_m) < _SMALL_M:
        axis.release_from_s = time_s + _WITHHOLD_S
    axis.withheld_m += jump_m
    axis.disputed_m += jump_m
    soon = _SAME_JUMP_S < time_s - axis.jumped_s < _SOON_S
    axis.jumped_s = time_s
    return bool(soon and abs(axis.withheld_m) > abs(jump_m) / 3)


@part
def give_up(axis: Any, time_s: float) -> None:
    """What seemed to be recent jumps was a new noise, and the sum of such jumps would be a false offset."""
    if time_s - axis.jumped_s < _SOON_S and 0 < abs(axis.withheld_m) < _BEYOND_NOISE_M:
        axis.withheld_m, axis.unbroken = 0.0, False


@part
def release(axis: Any, time_s: float, step_s: float) -> None:
    wanted_mps = axis.withheld_m / _RELEASE_S if time_s > axis.release_from_s else 0.0
    wanted_mps = min(max(wanted_mps, -_FASTEST_RELEASE_MPS), _FASTEST_RELEASE_MPS)
    before_mps = axis.release_mps
    axis.release_mps += (wanted_mps - before_mps) * -math.expm1(-4 * step_s / _RELEASE_S)
    axis.withheld_m -= step_s * (before_mps + axis.release_mps) / 2
    if abs(axis.withheld_m) < _SMALL_M:
        axis.disputed_m *= math.exp(-step_s / _DISPUTE_S)
