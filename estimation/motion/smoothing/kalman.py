"""The forward and backward passes over one axis's knots.

The backward pass is Bryson and Frazier's: with r the weighted sum of later innovations and N its
variance, the smoothed state is x + P·r and its covariance P − P·N·P. The same r and N test for
an unmodelled step in state i: it would be rᵢ/Nᵢᵢ large, and explain rᵢ²/Nᵢᵢ of the misfit.
"""

from typing import Any

from estimation.compiler import part
from estimation.motion.smoothing.model import (
    ACCELERATION,
    ACCELERATION_SPIKE,
    BIAS,
    JUMP,
    KNOT_S,
    KNOTS,
    POSITION,
    PUSH,
    SPIKE,
    STATES,
    TRANSITION,
    UNIT_NOISE,
    A,
    J,
    V,
    X,
)
from estimation.series import FloatArray

_FIRST_VARIANCE = (1e2, 1.0, 0.25, 0.25, 0.01)
_JUMP_VARIANCE_M2 = 1e4
_PUSH_VARIANCE_M2PS4 = 0.1**2
_SIGNIFICANT = 25.0
_SIGNIFICANT_JUMP = 36.0
"""Five and six standard deviations: a false spike costs a sample, but a false jump lasts a minute."""
_LEAST_SPIKE = (0.03, 0.1)
_LEAST_JUMP_M = 0.12
WORK_SHAPE = (2 * STATES + 2, STATES)


@part
def _sensitivity(kind: int, after_s: float) -> tuple[float, float, float, float, float]:
    if kind == POSITION:
        return 1.0, after_s, after_s**2 / 2, after_s**3 / 6, 0.0
    return 0.0, 0.0, 1.0, after_s, 1.0


@part
def _predict(knot: Any, before: Any, axis: Any, half: FloatArray) -> None:
    for i in range(STATES):
        total = 0.0
        for j in range(STATES):
            total += TRANSITION[i, j] * before.filtered[j]
            entry = 0.0
            for m in range(STATES):
                entry += TRANSITION[i, m] * before.filtered_covariance[m, j]
            half[i, j] = entry
        knot.predicted[i] = total
        for j in range(i + 1):
            entry = axis.acceleration2 * UNIT_NOISE[i, j]
            for m in range(STATES):
                entry += half[i, m] * TRANSITION[j, m]
            knot.covariance[i, j] = knot.covariance[j, i] = entry
    knot.covariance[BIAS, BIAS] += axis.bias_intensity * KNOT_S
    if knot.marks & JUMP:
        knot.covariance[X, X] += _JUMP_VARIANCE_M2
    if knot.marks & PUSH:
        knot.covariance[A, A] += _PUSH_VARIANCE_M2PS4


@part
def _correct(knot: Any, kind: int, variance: float) -> None:
    h = _sensitivity(kind, knot.after_s[kind])
    innovation = knot.value[kind]
    for i in range(STATES):
        cross = 0.0
        for j in range(STATES):
            cross += knot.filtered_covariance[i, j] * h[j]
        knot.gain[kind, i] = cross
        variance += h[i] * cross
        innovation -= h[i] * knot.filtered[i]
    knot.innovation[kind], knot.precision[kind] = innovation, 1 / variance
    for i in range(STATES):
        knot.gain[kind, i] /= variance
        knot.filtered[i] += knot.gain[kind, i] * innovation
    for i in range(STATES):
        for j in range(STATES):
            knot.filtered_covariance[i, j] -= knot.gain[kind, i] * knot.gain[kind, j] * variance


@part
def forward(axis: Any, knots: Any, sensors: Any, work: FloatArray) -> None:
    """Filter again from the first knot that has changed."""
    for k in range(axis.stale_from, axis.head + 1):
        knot = knots[k % KNOTS]
        if k > axis.first:
            _predict(knot, knots[(k - 1) % KNOTS], axis, work)
        for i in range(STATES):
            knot.filtered[i] = knot.predicted[i]
            for j in range(STATES):
                if k == axis.first:
                    knot.covariance[i, j] = _FIRST_VARIANCE[i] if i == j else 0.0
                knot.filtered_covariance[i, j] = knot.covariance[i, j]
        for kind in range(2):
            knot.precision[kind] = 0.0
            if knot.count[kind] > 0 and not knot.marks & (ACCELERATION_SPIKE if kind else SPIKE):
                _correct(knot, kind, sensors[kind].variance)
    axis.stale_from = axis.head + 1


@part
def backward(
    axis: Any, knots: Any, oldest: int, newest: int, undecided: int, work: FloatArray
) -> tuple[int, int, float, float]:
    """Smooth the knots from `oldest` to `newest`, and test those from `undecided` on.

    Returns the knot and mark that best explain a significant misfit (no mark if there is none); then
    how much more than expected the acceleration and the bias were stirred at `oldest`, as variances.
    """
    n, half, r, spread = work[:STATES], work[STATES : 2 * STATES], work[-1], work[-2]
    for i in range(STATES):
        r[i] = 0.0
        for j in range(STATES):
            n[i, j] = 0.0
    best, best_knot, best_mark = _SIGNIFICANT, 0, 0
    for k in range(axis.head, oldest - 1, -1):
        knot = knots[k % KNOTS]
        if k < axis.head:
            _step_back(r, n, half, spread)
        for kind in range(ACCELERATION, POSITION - 1, -1):
            if knot.precision[kind] > 0:
                misfit, precision = _absorb(knot, kind, r, n, spread)
                large = abs(misfit) > _LEAST_SPIKE[kind] * precision
                if k >= undecided and large and misfit**2 > best * precision:
                    best, best_knot = misfit**2 / precision, k
                    best_mark = ACCELERATION_SPIKE if kind else SPIKE
        if k >= undecided and k > axis.first:
            # A lone newest sample fits a spike and a jump alike, and the spike is the milder reading.
            may_jump = knot.precision[POSITION] > 0 and not knot.marks & JUMP
            if (
                may_jump
                and abs(r[X]) > _LEAST_JUMP_M * n[X, X]
                and r[X] ** 2 > max(best + 1e-3, _SIGNIFICANT_JUMP) * n[X, X]
            ):
                best, best_knot, best_mark = r[X] ** 2 / n[X, X], k, JUMP
            pushed = r[A] ** 2 / (n[A, A] + 1 / _PUSH_VARIANCE_M2PS4)
            if pushed > best and not knot.marks & PUSH:
                best, best_knot, best_mark = pushed, k, PUSH
        if k <= newest:
            _keep(knot, r, n)
    stirred = r[J] ** 2 / n[J, J] if n[J, J] > 1e-9 else 1.0
    drifted = r[BIAS] ** 2 / n[BIAS, BIAS] if n[BIAS, BIAS] > 1e-9 else 1.0
    return best_knot, best_mark, stirred, drifted


@part
def _step_back(r: FloatArray, n: FloatArray, half: FloatArray, turned: FloatArray) -> None:
    """r ← Fᵀr and N ← FᵀNF."""
    for i in range(STATES):
        total = 0.0
        for j in range(STATES):
            total += TRANSITION[j, i] * r[j]
            entry = 0.0
            for m in range(STATES):
                entry += TRANSITION[m, i] * n[m, j]
            half[i, j] = entry
        turned[i] = total
    for i in range(STATES):
        r[i] = turned[i]
        for j in range(i + 1):
            entry = 0.0
            for m in range(STATES):
                entry += half[i, m] * TRANSITION[m, j]
            n[i, j] = n[j, i] = entry


@part
def _absorb(knot: Any, kind: int, r: FloatArray, n: FloatArray, spread: FloatArray) -> tuple[float, float]:
    """Returns u and D: the sample lies u/D from where all the others put it, with a variance of 1/D."""
    h = _sensitivity(kind, knot.after_s[kind])
    precision = knot.precision[kind]
    misfit = knot.innovation[kind] * precision
    for i in range(STATES):
        total = 0.0
        for j in range(STATES):
            total += n[i, j] * knot.gain[kind, j]
        spread[i] = total
        misfit -= knot.gain[kind, i] * r[i]
        precision += knot.gain[kind, i] * total
    for i in range(STATES):
        r[i] += h[i] * misfit
        for j in range(STATES):
            n[i, j] += h[i] * h[j] * precision - h[i] * spread[j] - spread[i] * h[j]
    return misfit, precision


@part
def _keep(knot: Any, r: FloatArray, n: FloatArray) -> None:
    for i in range(STATES):
        total = knot.predicted[i]
        for j in range(STATES):
            total += knot.covariance[i, j] * r[j]
        knot.smoothed[i] = total
    for state in range(X, V + 1):
        variance = knot.covariance[state, state]
        for i in range(STATES):
            for j in range(STATES):
                variance -= knot.covariance[state, i] * n[i, j] * knot.covariance[state, j]
        knot.variance[state] = max(variance, 0.0)
    knot.step_m = _JUMP_VARIANCE_M2 * r[X] if knot.marks & JUMP else 0.0
