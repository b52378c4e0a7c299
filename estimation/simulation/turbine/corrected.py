"""Pre-calculated loads, with the thrust that the hub's own motion adds through the rotor and its controller."""

from typing import NamedTuple

import numpy as np

from estimation.compiler import part
from estimation.series import ComplexArray, FloatArray
from estimation.simulation.forcing import Forcing
from estimation.simulation.part import Moment
from estimation.simulation.turbine.bladed import BladedModel
from estimation.simulation.turbine.design import Turbine
from estimation.simulation.turbine.linearised import (
    GENERATOR_SLOPE,
    INTEGRAL,
    PROPORTIONAL,
    THRUST_BY,
    TORQUE_BY,
    linearised,
)
from estimation.simulation.turbine.nacelle import Nacelle, add_load, air_past_hub, shaft_of
from estimation.simulation.turbine.names import RATED_BAND
from estimation.simulation.turbine.turning import (
    PITCH,
    POWER,
    SHAFT_TORQUE,
    SPEED,
    STOPPED,
    THRUST,
    columns_of,
    on_fixed_tower,
)


class CorrectedPart(NamedTuple):
    nacelle: Nacelle
    mean_mps: ComplexArray
    notes: FloatArray
    slopes: FloatArray
    place: FloatArray
    """Each step's mean wind, as a row of `slopes` and a fraction."""
    weight: FloatArray
    """How much of the correction applies."""
    inertia_kgm2: float
    efficiency: float
    change: FloatArray
    """The state: the change in rotor speed, and the integrator's part of the change in pitch."""

    def act(self, now: Moment) -> None:
        notes, change, weight = self.notes[now.step], self.change, self.weight[now.step]
        shaft = shaft_of(self.nacelle, self.mean_mps[now.step], now.pose[3], now.pose[4])
        if weight > 0:
            slopes, place = self.slopes, self.place[now.step]
            wind_mps = air_past_hub(shaft, 0j, 0.0, now.velocity)[0]
            speed_radps, proportional_s = change[0], _between(slopes, place, PROPORTIONAL)
            pitch_rad = proportional_s * speed_radps + change[1]
            thrust_N = _sum(slopes, place, THRUST_BY, wind_mps, speed_radps, pitch_rad)
            torque_Nm = _sum(slopes, place, TORQUE_BY, wind_mps, speed_radps, pitch_rad)
            generator_Nm = _between(slopes, place, GENERATOR_SLOPE) * speed_radps
            power_W = self.efficiency * (generator_Nm * notes[SPEED] + notes[SHAFT_TORQUE] * speed_radps)
            notes[THRUST] += weight * thrust_N
            notes[SPEED] += weight * speed_radps
            notes[PITCH] = max(notes[PITCH] + weight * pitch_rad, 0.0)
            notes[POWER] = max(notes[POWER] + weight * power_W, 0.0)
            change[0] += now.step_s * (torque_Nm - generator_Nm) / self.inertia_kgm2
            change[1] += now.step_s * _between(slopes, place, INTEGRAL) * change[0]
        else:
            change[0] = change[1] = 0.0
        add_load(shaft, notes, now.load)

    def columns(self) -> dict[str, FloatArray]:
        return columns_of(self.notes)


@part
def _between(slopes: FloatArray, place: float, column: int) -> float:
    row = min(int(place), len(slopes) - 2)
    value: float = slopes[row, column] + (place - row) * (slopes[row + 1, column] - slopes[row, column])
    return value


@part
def _sum(slopes: FloatArray, place: float, first: int, wind: float, speed: float, pitch: float) -> float:
    total = wind * _between(slopes, place, first) + speed * _between(slopes, place, first + 1)
    return total + pitch * _between(slopes, place, first + 2)


class CorrectedModel(BladedModel):
    def __init__(self, turbine: Turbine) -> None:
        super().__init__(turbine)
        self._slopes = linearised(turbine)
        self._change = np.zeros(2)

    def part(self, forcing: Forcing) -> CorrectedPart:
        turbine, (turning, air) = self._turbine, self._rotor_and_air(forcing)
        notes = on_fixed_tower(turbine, turning, air, forcing.step_s)
        wind_mps = np.abs(air.mean_mps)
        place = np.interp(wind_mps, self._points.wind_mps, np.arange(len(self._slopes)))
        # It fades in across the band's outer half, so that a slowly rising wind meets no jump.
        off_rated = np.clip(2 * np.abs(wind_mps / turbine.rated_mps - 1) / RATED_BAND - 1, 0, 1)
        weight = off_rated * air.running * (notes[:, STOPPED] == 0)
        drive = turning.drive
        return CorrectedPart(
            self._nacelle,
            air.mean_mps,
            notes,
            self._slopes,
            place,
            weight,
            drive.inertia_kgm2,
            drive.efficiency,
            self._change,
        )
