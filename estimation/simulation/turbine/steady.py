"""Where a turbine settles in a steady, uniform wind, found by running it there."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from estimation.series import FloatArray
from estimation.simulation.forcing import Forcing
from estimation.simulation.turbine.design import Turbine
from estimation.simulation.turbine.drive import FEATHERED_RAD
from estimation.simulation.turbine.turning import (
    AIR_TORQUE,
    NOTES,
    PITCH,
    SHAFT_TORQUE,
    SPEED,
    Turning,
    settled,
    turning_at,
)

_SETTLING_S = 240.0
_COARSE_MPS, _FINE_MPS = 0.5, 0.1
_IDLING_MPS = 20.0
_IDLING_POWERS = np.zeros(NOTES)
"""A feathered rotor's speed goes with the wind, and its loads with the wind's square."""
_IDLING_POWERS[[*range(6), AIR_TORQUE]], _IDLING_POWERS[SPEED] = 2, 1


@dataclass(frozen=True, eq=False)
class OperatingPoints:
    """A row of `turning`'s notes for each wind from cut-in to cut-out, and one for idling in 1 m/s."""

    turbine: Turbine
    wind_mps: FloatArray
    producing: FloatArray
    idling: FloatArray

    def at(self, wind_mps: float, running: bool) -> FloatArray:
        if not running:
            return self.idling * wind_mps**_IDLING_POWERS
        return self.between(self.producing, wind_mps)

    def between(self, table: FloatArray, wind_mps: FloatArray | float) -> FloatArray:
        """Interpolates a table that has a row for each of these points."""
        place = np.interp(wind_mps, self.wind_mps, np.arange(len(table)))
        row = np.minimum(place.astype(int), len(table) - 2)
        rows: FloatArray = table[row] + (place - row)[..., None] * (table[row + 1] - table[row])
        return rows

    def at_start_of(self, forcing: Forcing) -> FloatArray:
        wind_mps = abs(complex(forcing.wind.mean_mps[0]))
        return self.at(wind_mps, forcing.producing[0] > 0.5 and bool(self.turbine.runs_in(wind_mps)))

    def start(self, forcing: Forcing) -> Turning:
        notes = self.at_start_of(forcing)
        return turning_at(self.turbine, abs(forcing.wind.mean_mps[0]), *notes[[SPEED, PITCH, SHAFT_TORQUE]])


def running(turbine: Turbine, forcing: Forcing) -> FloatArray:
    """One at the steps when it is to run, and zero at the others."""
    return np.where(turbine.runs_in(np.abs(forcing.wind.mean_mps)) & (forcing.producing > 0.5), 1.0, 0.0)


@cache
def operating_points(turbine: Turbine) -> OperatingPoints:
    # Thrust has a sharp peak at rated wind.
    near_rated = turbine.rated_mps + _FINE_MPS * np.arange(-10, 11)
    coarse = np.r_[np.arange(turbine.cut_in_mps, turbine.cut_out_mps, _COARSE_MPS), turbine.cut_out_mps]
    wind_mps = np.unique(np.r_[coarse, near_rated].round(6).clip(turbine.cut_in_mps, turbine.cut_out_mps))
    turning = turning_at(turbine, turbine.cut_in_mps, turbine.control.cut_in_radps, 0.0, 0.0)
    producing = np.array([settled(turbine, turning, wind, True, _SETTLING_S) for wind in wind_mps])
    turning = turning_at(turbine, _IDLING_MPS, 0.0, FEATHERED_RAD, 0.0)
    idling = settled(turbine, turning, _IDLING_MPS, False, 10 * _SETTLING_S) / _IDLING_MPS**_IDLING_POWERS
    idling[PITCH] = FEATHERED_RAD
    return OperatingPoints(turbine, wind_mps, producing, idling)
