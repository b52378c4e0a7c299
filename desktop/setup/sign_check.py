"""Whether a sensor's sign agrees with what the crew sees."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from estimation import channels

SPAN_S = 1.0
"""About the time from seeing a movement to pressing, and short beside half a wave."""
_FEWEST_SAMPLES = 2
_LEAST_CORRELATION = 0.8


@dataclass(frozen=True)
class _Sight:
    """`rate` has the sign that the crew sees, and the least size that they could see."""

    channel: str
    rate: float


SIGHTS = {
    "heave": _Sight(channels.HEAVE, 0.03),
    "roll": _Sight(channels.ROLL, math.radians(0.05)),
    "pitch": _Sight(channels.PITCH, -math.radians(0.05)),
}


def is_opposite(name: str, samples: Sequence[tuple[float, float]]) -> bool | None:
    """From times and values as the format gives them. None if they show no steady movement."""
    if len(samples) < _FEWEST_SAMPLES:
        return None
    (time_spread, together), (_, value_spread) = np.cov((np.array(samples) - samples[0]).T)
    if together**2 <= _LEAST_CORRELATION**2 * time_spread * value_spread:
        return None
    ratio = float(together / time_spread / SIGHTS[name].rate)
    return ratio < 0 if abs(ratio) >= 1 else None


class SignCheck:
    """One press could be mistimed, and a wrong sign is worse than none set. So two in a row must agree."""

    def __init__(self) -> None:
        self._last: dict[str, tuple[bool, float]] = {}

    def judge(self, name: str, samples: Sequence[tuple[float, float]]) -> tuple[bool | None, str]:
        """Whether to invert, once that is settled; and the words for the crew."""
        if not samples:
            return None, f"This feed gives no {name}."
        if (opposite := is_opposite(name, samples)) is None:
            return None, f"The sensor shows too little {name} to tell. Press in the middle of a plain rise."
        last = self._last.pop(name, None)
        if last is not None and samples[0][0] <= last[1]:
            self._last[name] = last
            return None, "That was the same moment. Press again on the next rise."
        if last is None or last[0] != opposite:
            self._last[name] = opposite, samples[-1][0]
            lead = "Noted." if last is None else "That disagrees with the last press."
            return None, f"{lead} Press again on the next rise, to be sure."
        if opposite:
            return True, f"The sensor's {name} runs the wrong way, so its sign is set to Inverted."
        return False, f"The sensor's {name} runs the right way, so its sign is set to Normal."
