"""The heave response amplitude operator."""

import math
from dataclasses import dataclass

import numpy as np

from estimation.series import FloatArray

_SPREAD_RAD = np.radians(np.arange(-87.5, 90, 5.0))


@dataclass(frozen=True)
class Rao:
    """Metres of heave per metre of wave: a row per heading, and a column per rising frequency.

    A heading is the direction that waves travel towards, from the bow towards port, as in WAMIT:
    180° is a head sea. They rise within one turn. With no headings there is one row, for all of them.
    `uncertainty` is the standard deviation of each amplitude, where that is known.
    """

    frequency_hz: FloatArray
    amplitude_m_per_m: FloatArray
    heading_rad: FloatArray | None = None
    phase_rad: FloatArray | None = None
    uncertainty_m_per_m: FloatArray | None = None

    def amplitudes_at(self, frequency_hz: FloatArray) -> FloatArray:
        """A row per heading. The longest period's value holds beyond it; past the shortest it dies away."""
        fading = np.minimum(1.0, (self.frequency_hz[-1] / frequency_hz) ** 4)
        rows = [np.interp(frequency_hz, self.frequency_hz, row) for row in self.amplitude_m_per_m]
        return np.asarray(np.array(rows) * fading)

    def heading_weights(self, heading_rad: float | FloatArray, spreading_exponent: float) -> FloatArray:
        """The share of a cosⁿ-spread sea's energy that each row stands for."""
        if self.heading_rad is None:
            return np.ones(1)
        energy = np.cos(_SPREAD_RAD) ** spreading_exponent
        rows = np.eye(len(self.heading_rad))
        shares = [
            np.interp(heading_rad + _SPREAD_RAD, self.heading_rad, row, period=math.tau) for row in rows
        ]
        return np.asarray(np.array(shares) @ energy / energy.sum())


def relative_heading_rad(waves_from_rad: float, unit_heading_rad: float) -> float:
    """From two compass directions to an RAO's heading."""
    return (unit_heading_rad - waves_from_rad + math.pi) % math.tau
