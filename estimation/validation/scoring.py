"""How the twin's estimates are scored against the truth."""

import numpy as np

from estimation.series import FloatArray, Series
from estimation.twin.method import Estimator


def estimated(estimator: Estimator, sensed: Series) -> Series:
    """The estimates with their lag undone, row for row with `sensed`. The last `lag_steps` are NaN."""
    late, lag = estimator.update(sensed), estimator.lag_steps
    unknown = np.full(min(lag, len(sensed)), np.nan)
    return Series(sensed.time_s, {n: np.concatenate([c[lag:], unknown]) for n, c in late.columns.items()})


def scored_rows(record: Series, warm_up_s: float) -> slice:
    """After the warm-up, and before the last 3 s, which a lagging estimator has not reached."""
    first, last = record.time_s.searchsorted([record.time_s[0] + warm_up_s, record.time_s[-1] - 3.0])
    return slice(int(first), int(last))


def fit(truth: FloatArray, estimate: FloatArray) -> float:
    """1 − ‖truth − estimate‖ / ‖truth − its mean‖. NaN if any sample is unknown: a gap earns no credit."""
    return float(1 - np.linalg.norm(truth - estimate) / np.linalg.norm(truth - truth.mean()))


def correlation(truth: FloatArray, estimate: FloatArray) -> float:
    """Pearson's. NaN if any sample is unknown, or if either does not vary."""
    real, ours = truth - truth.mean(), estimate - estimate.mean()
    scale = np.linalg.norm(real) * np.linalg.norm(ours)
    return float(real @ ours / scale) if scale > 0 else np.nan
