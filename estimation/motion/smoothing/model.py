"""The model of one axis, and the records that hold its state.

The states are position, velocity, acceleration, jerk and the accelerometer's bias. Acceleration is a
broad resonance at wave frequency, a″ + 2ζω·a′ + ω²·a = white noise, so position has the slow drift of a
moored hull below that frequency and falls off as a wave response does above it. Time is cut into knots.
Everything is in metres: an angle is the arc that it sweeps at `ARM_M`.
"""

import numpy as np
from scipy.linalg import expm

from estimation.series import FloatArray

ARM_M = 50.0
KNOT_S = 0.1
KNOTS = 128
STATES = 5
X, V, A, J, BIAS = range(STATES)
POSITION, ACCELERATION = range(2)
SPIKE, JUMP, PUSH, ACCELERATION_SPIKE = 1, 2, 4, 8
"""Bits that mark a knot: a wrong sample, a step in the sensor, a sudden real force, a wrong acceleration."""
DIFFERENCE_POINTS = 7

_WAVE_RADPS = 0.65
_DAMPING = 0.15


def _discretise() -> tuple[FloatArray, FloatArray]:
    """Transition over a knot, and its noise for a unit variance of acceleration, by Van Loan's method."""
    drift = np.diag([1.0, 1.0, 1.0, 0.0], k=1)
    drift[J, A], drift[J, J] = -(_WAVE_RADPS**2), -2 * _DAMPING * _WAVE_RADPS
    intensity = np.zeros((STATES, STATES))
    intensity[J, J] = 4 * _DAMPING * _WAVE_RADPS**3
    both = expm(KNOT_S * np.block([[-drift, intensity], [np.zeros_like(drift), drift.T]]))
    transition = both[STATES:, STATES:].T.copy()
    return transition, transition @ both[:STATES, STATES:]


TRANSITION, UNIT_NOISE = _discretise()

KNOT = np.dtype(
    [
        # Per kind of measurement: the samples nearest this knot, averaged, and their time from it.
        ("count", "f8", 2),
        ("value", "f8", 2),
        ("after_s", "f8", 2),
        ("marks", "i8"),
        # The forward pass: the prediction, then each measurement's update.
        ("predicted", "f8", STATES),
        ("covariance", "f8", (STATES, STATES)),
        ("filtered", "f8", STATES),
        ("filtered_covariance", "f8", (STATES, STATES)),
        ("gain", "f8", (2, STATES)),
        ("innovation", "f8", 2),
        ("precision", "f8", 2),
        # The backward pass.
        ("smoothed", "f8", STATES),
        ("variance", "f8", 2),
        ("step_m", "f8"),
    ]
)

SENSOR = np.dtype(
    [
        ("stamp_s", "f8"),
        ("last_s", "f8"),
        ("last_value", "f8"),
        ("knot", "i8"),
        ("samples", "i8"),
        ("times_s", "f8", DIFFERENCE_POINTS),
        ("values", "f8", DIFFERENCE_POINTS),
        ("scatter2", "f8"),
        ("surprises", "i8"),
        ("quiet", "i8"),
        ("resolution", "f8"),
        ("interval_s", "f8"),
        ("variance", "f8"),
    ]
)

AXIS = np.dtype(
    [
        ("started", "?"),
        ("first", "i8"),
        ("head", "i8"),
        ("stale_from", "i8"),
        ("acceleration2", "f8"),
        ("bias_intensity", "f8"),
        ("misfit2", "f8"),
        ("shunned_until_s", "f8"),
        ("covered_s", "f8"),
        # The newest row given out.
        ("known", "?"),
        ("unbroken", "?"),
        ("jumped_s", "f8"),
        ("row_s", "f8"),
        ("target", "f8", 2),
        ("behind", "f8", 2),
        ("withheld_m", "f8"),
        ("disputed_m", "f8"),
        ("release_mps", "f8"),
        ("release_from_s", "f8"),
    ]
)
