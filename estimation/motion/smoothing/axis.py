"""One axis of the smoother: take samples in, give rows out."""

import math
from typing import Any

from estimation.compiler import part
from estimation.motion.smoothing import kalman, noise, path
from estimation.motion.smoothing.model import (
    ACCELERATION,
    ACCELERATION_SPIKE,
    KNOT_S,
    KNOTS,
    POSITION,
    A,
    J,
    V,
    X,
)
from estimation.series import FloatArray

POSE, RATE, POSE_SD, RATE_SD, SCATTER, WITHHELD, DISPUTED, INTERVAL, KNOWN, LEARNT, CONTINUOUS = range(11)
"""Those before `INTERVAL` are in the axis's own unit."""
OUTPUTS = CONTINUOUS + 1

_COAST_S = 4.5
_FORGET_S = 8.0
_LONGEST_STEP_S = 3.0
_LEARNING_S = 15.0
_PASS_COVERS_S = 0.15
_MOST_MARKS = 12
_MOST_DOUBTS = 3
_RECENT_KNOTS = 100
_MEMORY_S = 40.0
_FIRST_ACCELERATION_MPS2 = 0.2
_ACCELERATION2_RANGE = (0.005**2, 10.0**2)
_BIAS_INTENSITY_RANGE = (1e-8, 1.0)
_MISFIT_SAMPLES, _MOST_MISFIT2 = 100, 1.7
_SHUN_S = 3600.0


@part
def _nearest(time_s: float) -> int:
    return math.floor(time_s / KNOT_S + 0.5)


@part
def _extend(axis: Any, knots: Any, head: int) -> None:
    while axis.head < head:
        axis.head += 1
        knot = knots[axis.head % KNOTS]
        knot.count[POSITION] = knot.count[ACCELERATION] = 0.0
        knot.marks = 0


@part
def _start(axis: Any, knots: Any, sensors: Any, first: int, position_m: float) -> None:
    axis.started, axis.known = True, False
    axis.first, axis.head, axis.stale_from = first, first - 1, first
    axis.acceleration2, axis.bias_intensity = _FIRST_ACCELERATION_MPS2**2, 1e-4
    axis.withheld_m = axis.disputed_m = axis.release_mps = 0.0
    start = knots[first % KNOTS].predicted
    for i in range(len(start)):
        start[i] = position_m if i == X else 0.0
    for kind in range(2):
        noise.forget(sensors[kind], kind)
        sensors[kind].last_s = -math.inf


@part
def take(axis: Any, knots: Any, sensors: Any, kind: int, row_s: float, time_s: float, value: float) -> None:
    """A sample measured at `time_s`, which came with the row at `row_s`."""
    sensor = sensors[kind]
    if not axis.started or row_s - sensors[POSITION].last_s > _FORGET_S:
        if kind == ACCELERATION:
            return
        _start(axis, knots, sensors, _nearest(min(time_s, row_s)), value)
    if kind == ACCELERATION and row_s < axis.shunned_until_s:
        return
    time_s = max(time_s, sensor.last_s, axis.first * KNOT_S)
    k = _nearest(time_s)
    if sensor.last_s > -math.inf:
        noise.note_change(sensor, kind, abs(value - sensor.last_value))
        if sensor.knot < k and axis.head - sensor.knot < KNOTS:
            full = knots[sensor.knot % KNOTS]
            noise.learn(sensor, kind, sensor.knot * KNOT_S + full.after_s[kind], full.value[kind])
    sensor.last_s, sensor.last_value, sensor.knot = time_s, value, k
    _extend(axis, knots, k)
    knot = knots[k % KNOTS]
    earlier = knot.count[kind]
    knot.count[kind] = earlier + 1
    knot.value[kind] = (earlier * knot.value[kind] + value) / (earlier + 1)
    knot.after_s[kind] = (earlier * knot.after_s[kind] + time_s - k * KNOT_S) / (earlier + 1)
    axis.stale_from = min(axis.stale_from, k)


@part
def _adapted(level: float, stirred: float, share: float, bounds: tuple[float, float]) -> float:
    """A step up the likelihood, which is level when the state is stirred as much as was expected."""
    return min(max(level * math.exp(min(share * (min(stirred, 25.0) - 1), 0.5)), bounds[0]), bounds[1])


@part
def _is_restless(axis: Any, knots: Any) -> bool:
    """When many recent samples need a story of their own, the simpler story is that they are noisy."""
    measured = marked = 0
    for k in range(max(axis.head - _RECENT_KNOTS, axis.first), axis.head + 1):
        measured += knots[k % KNOTS].count[POSITION] > 0
        marked += knots[k % KNOTS].marks & ~ACCELERATION_SPIKE != 0
    return marked >= min(max(0.3 * measured, 3), _MOST_MARKS - 2)


@part
def _doubt(axis: Any, sensors: Any, time_s: float) -> None:
    """An accelerometer that disagrees with the positions is the first suspect: we can do without it."""
    if sensors[ACCELERATION].last_s > time_s:
        sensors[ACCELERATION].last_s = -math.inf
        axis.shunned_until_s, axis.bias_intensity = time_s + _SHUN_S, _BIAS_INTENSITY_RANGE[1]
    else:
        noise.doubt(sensors[POSITION])
    path.give_up(axis, time_s)


@part
def _check_accelerometer(axis: Any, knot: Any, sensors: Any, time_s: float) -> None:
    """One with a wrong gain or axis pulls the estimate further from the positions than they scatter."""
    if sensors[ACCELERATION].last_s > time_s and knot.precision[POSITION] > 0:
        misfit_m = knot.value[POSITION] - knot.smoothed[X] - knot.after_s[POSITION] * knot.smoothed[V]
        misfit2 = min(misfit_m**2 / sensors[POSITION].variance, 9.0)
        axis.misfit2 += (misfit2 - axis.misfit2) / _MISFIT_SAMPLES
        if axis.misfit2 > _MOST_MISFIT2:
            axis.misfit2 = 0.0
            _doubt(axis, sensors, time_s)


@part
def _mark(
    axis: Any, knots: Any, sensors: Any, oldest: int, undecided: int, work: FloatArray
) -> tuple[int, float, float]:
    """Spikes and jumps among the knots not yet given out are judged afresh, the plainest first."""
    for k in range(axis.head, undecided - 1, -1):
        if knots[k % KNOTS].marks:
            knots[k % KNOTS].marks = 0
            axis.stale_from = min(axis.stale_from, k)
    marks = 0
    while True:
        kalman.forward(axis, knots, sensors, work)
        k, mark, stirred, drifted = kalman.backward(
            axis, knots, oldest, _nearest(axis.covered_s), undecided, work
        )
        if mark == 0 or marks == _MOST_MARKS:
            return marks, stirred, drifted
        knots[k % KNOTS].marks |= mark
        axis.stale_from, marks = k, marks + 1


@part
def _smooth(axis: Any, knots: Any, sensors: Any, time_s: float, work: FloatArray) -> None:
    oldest = _nearest(axis.row_s if axis.known else time_s)
    undecided = oldest + 1 if axis.known else oldest
    axis.covered_s = time_s + _PASS_COVERS_S
    _extend(axis, knots, _nearest(axis.covered_s))
    stirred = drifted = 1.0
    for _ in range(_MOST_DOUBTS):
        marks, stirred, drifted = _mark(axis, knots, sensors, oldest, undecided, work)
        if marks == 0 or not _is_restless(axis, knots):
            break
        _doubt(axis, sensors, time_s)
        axis.stale_from = undecided
    if axis.known:
        _check_accelerometer(axis, knots[_nearest(time_s) % KNOTS], sensors, time_s)
        memory_s = min(2 + (time_s - axis.first * KNOT_S) / 5, _MEMORY_S)
        share = max(time_s - axis.row_s, 2 * KNOT_S) / memory_s
        axis.acceleration2 = _adapted(axis.acceleration2, stirred, share, _ACCELERATION2_RANGE)
        axis.bias_intensity = _adapted(axis.bias_intensity, drifted, share, _BIAS_INTENSITY_RANGE)


@part
def _estimate(knots: Any, time_s: float) -> tuple[float, float]:
    k = _nearest(time_s)
    state, t = knots[k % KNOTS].smoothed, time_s - k * KNOT_S
    return (
        state[X] + t * (state[V] + t * (state[A] / 2 + t * state[J] / 6)),
        state[V] + t * (state[A] + t * state[J] / 2),
    )


@part
def give(axis: Any, knots: Any, sensors: Any, time_s: float, work: FloatArray, out: FloatArray) -> None:
    """Fill `out`, which comes as zeros, with the row at `time_s`."""
    sensor, k = sensors[POSITION], _nearest(time_s)
    if not axis.started or k < axis.first or time_s - sensor.last_s > _COAST_S:
        out[CONTINUOUS], axis.known = not axis.known, False
        return
    step_s = time_s - axis.row_s
    axis.known = axis.known and step_s <= _LONGEST_STEP_S
    axis.unbroken = axis.known
    learnt = time_s - axis.first * KNOT_S >= _LEARNING_S
    if not axis.known or time_s > axis.covered_s:
        _smooth(axis, knots, sensors, time_s, work)
    if axis.known:
        position_m, rate_mps = _estimate(knots, axis.row_s)
        axis.behind[0] += axis.target[0] - position_m
        axis.behind[1] += axis.target[1] - rate_mps
        path.ease(axis, step_s)
        path.release(axis, time_s, step_s)
    else:
        axis.behind[0] = axis.behind[1] = 0.0
    for passed in range(_nearest(axis.row_s) + 1 if axis.known else k, k + 1):
        jump_m = knots[passed % KNOTS].step_m
        if jump_m != 0 and learnt and path.withhold(axis, time_s, jump_m):
            _doubt(axis, sensors, time_s)
    axis.target[0], axis.target[1] = _estimate(knots, time_s)
    variance = knots[k % KNOTS].variance
    out[POSE] = axis.target[0] + axis.behind[0] - axis.withheld_m
    out[RATE] = axis.target[1] + axis.behind[1] + axis.release_mps
    out[POSE_SD] = math.sqrt(variance[X] + axis.behind[0] ** 2)
    out[RATE_SD] = math.sqrt(variance[V] + axis.behind[1] ** 2)
    out[SCATTER], out[INTERVAL] = math.sqrt(sensor.scatter2), sensor.interval_s
    out[WITHHELD], out[DISPUTED] = axis.withheld_m, axis.disputed_m
    out[KNOWN], out[LEARNT], out[CONTINUOUS] = True, learnt, axis.unbroken
    axis.known, axis.row_s = True, time_s
