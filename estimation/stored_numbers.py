"""Numbers on their way into, and back from, the JSON values that the history keeps."""

import math
from typing import Any

from estimation.series import FloatArray


def listed(values: FloatArray) -> list[float | None]:
    """JSON has no NaN."""
    return [float(f"{value:.7g}") if math.isfinite(value) else None for value in values.tolist()]


def finite(value: Any) -> float:
    """Raises TypeError or ValueError for what a damaged state may hold in place of a number."""
    if not math.isfinite(value):
        raise ValueError("not a finite number")
    return float(value)
