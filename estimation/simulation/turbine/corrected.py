"""Pre-calculated loads, plus the thrust that the hub's motion adds through the rotor and controller."""

from typing import NamedTuple

import numpy as np

from estimation.series import ComplexArray, FloatArray
from estimation.simulation.forcing import Forcing
from estimation.simulation.part import Moment
from estimation.simulation.turbine.bladed import BladedModel
from estimation.simulation.turbine.design import Turbine
from estimation.simulation.turbine.linearised import (
    GENERATOR_SLOPE,
    INTEGRAL,
    PROPORTIONAL,
    THRUST_BY_PITCH,
    THRUST_BY_SPEED,
    THRUST_BY_WIND,
    TORQUE_BY_PITCH,
    TORQUE_BY_SPEED,
    TORQUE_BY_WIND,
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
    """A row of `linearised` for each step."""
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
            slope = self.slopes[now.step]
            wind_mps = air_past_hub(shaft, 0j, 0.0, now.velocity)[0]
            speed_radps = change[0]
            pitch_rad = slope[PROPORTIONAL] * speed_radps + change[1]
            thrust_N = slope[THRUST_BY_WIND] * wind_mps + slope[THRUST_BY_SPEED] * speed_radps
            thrust_N += slope[THRUST_BY_PITCH] * pitch_rad
            torque_Nm = slope[TORQUE_BY_WIND] * wind_mps + slope[TORQUE_BY_SPEED] * speed_radps
            torque_Nm += slope[TORQUE_BY_PITCH] * pitch_rad
            generator_Nm = slope[GENERATOR_SLOPE] * speed_radps
            power_W = self.efficiency * (generator_Nm * notes[SPEED] + notes[SHAFT_TORQUE] * speed_radps)
            notes[THRUST] += weight * thrust_N
            notes[SPEED] += weight * speed_radps
            notes[PITCH] = max(notes[PITCH] + weight * pitch_rad, 0.0)
            notes[POWER] = max(notes[POWER] + weight * power_W, 0.0)
            # The trapezoidal rule in speed, which is stable at any step.
            damping = slope[GENERATOR_SLOPE] - slope[TORQUE_BY_SPEED]
            damping -= slope[TORQUE_BY_PITCH] * slope[PROPORTIONAL]
            inertia_kgm2 = self.inertia_kgm2 + now.step_s / 2 * damping
            change[0] += now.step_s * (torque_Nm - generator_Nm) / inertia_kgm2
            change[1] += now.step_s * slope[INTEGRAL] * change[0]
        else:
            change[0] = change[1] = 0.0
        add_load(shaft, notes, now.load)

    def columns(self) -> dict[str, FloatArray]:
        return columns_of(self.notes)


class CorrectedModel(BladedModel):
    def __init__(self, turbine: Turbine) -> None:
        super().__init__(turbine)
        self._slopes = linearised(turbine)
        self._change = np.zeros(2)

    def part(self, forcing: Forcing) -> CorrectedPart:
        turbine, (turning, air) = self._turbine, self._rotor_and_air(forcing)
        notes = on_fixed_tower(turbine, turning, air, forcing.step_s)
        wind_mps = np.abs(air.mean_mps)
        slopes = self._points.between(self._slopes, wind_mps)
        # It fades in across the band's outer half, so that a slowly rising wind meets no jump.
        off_rated = np.clip(2 * np.abs(wind_mps / turbine.rated_mps - 1) / RATED_BAND - 1, 0, 1)
        weight = off_rated * air.running * (notes[:, STOPPED] == 0)
        drivetrain = (turbine.inertia_kgm2, turbine.efficiency)
        return CorrectedPart(self._nacelle, air.mean_mps, notes, slopes, weight, *drivetrain, self._change)
