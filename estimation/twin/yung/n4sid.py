"""Subspace identification of a stationary process (Van Overschee and De Moor, 1994)."""

from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy import linalg

from estimation.series import FloatArray

_DITHER = 0.02
"""White noise that each channel is taken to carry. Smooth or periodic data are singular without it."""
_WEIGHT_FLOOR = 0.1
"""What varies less than this is not magnified by the weighting."""
_LEAST_CORRELATION = 0.05
_WINDOWS_AT_ONCE = 4096


@dataclass(frozen=True)
class StateSpace:
    """x⁺ = `transition` x + w and y = `output` x + v, with cov(w) = `process` and var(v) = `rest`."""

    transition: FloatArray
    process: FloatArray
    output: FloatArray
    rest: FloatArray


def hankel_moments(table: FloatArray, block_rows: int, stride: int) -> tuple[FloatArray, int]:
    """H Hᵀ / N and N, where H stacks 2 `block_rows` + 1 rows of the table, `stride` apart.

    A window starts at every row, and one with a gap in it is left out.
    """
    span, size = 2 * block_rows * stride + 1, (2 * block_rows + 1) * table.shape[1]
    total, count = np.zeros((size, size)), 0
    for start in range(0, len(table) - span + 1, _WINDOWS_AT_ONCE):
        windows = sliding_window_view(table[start : start + _WINDOWS_AT_ONCE + span - 1], span, axis=0)
        hankel = windows[:, :, ::stride].transpose(0, 2, 1).reshape(-1, size)
        hankel = hankel[np.isfinite(hankel).all(axis=1)]
        total += hankel.T @ hankel
        count += len(hankel)
    return total / max(count, 1), count


def n4sid(moments: FloatArray, width: int, order: int) -> StateSpace:
    """From the `hankel_moments` of `width` channels of about unit size. One step is one stride.

    The states are those combinations of the past that say most about the future, by canonical variates.
    There are fewer than `order` if the rest say nothing, as in a regular wave.
    """
    moments = moments + _DITHER**2 * np.eye(len(moments))
    half = (len(moments) - width) // 2
    past, future = slice(half), slice(half, 2 * half)
    past_root = linalg.cholesky(moments[past, past], lower=True)
    future_root = linalg.cholesky(moments[future, future] + _WEIGHT_FLOOR**2 * np.eye(half), lower=True)
    projection = np.linalg.solve(future_root, np.linalg.solve(past_root, moments[past, future]).T)
    _, correlations, directions = linalg.svd(projection)
    order = min(order, int(np.sum(correlations > _LEAST_CORRELATION)))
    from_past = np.linalg.solve(past_root.T, directions[:order].T).T

    # Each signal is a row of weights on a window. The states come out white, so least squares is a product.
    window = np.eye(len(moments))
    state = from_past @ window[past]
    following = np.vstack([from_past @ window[width : half + width], window[half : half + width]])
    gains = following @ moments @ state.T
    residual = following - gains @ state
    noise = residual @ moments @ residual.T
    rest = np.maximum(np.diag(noise)[order:] - _DITHER**2, 0)
    return StateSpace(gains[:order], noise[:order, :order], gains[order:], rest)
