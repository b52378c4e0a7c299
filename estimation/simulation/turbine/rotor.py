"""The full model: the blades feel the hull's motion, and the controller answers it."""

from typing import NamedTuple

import numpy as np

from estimation.series import FloatArray
from estimation.simulation.forcing import Forcing
from estimation.simulation.part import Moment
from estimation.simulation.turbine.bladed import BladedModel
from estimation.simulation.turbine.blades import Inflow
from estimation.simulation.turbine.nacelle import Nacelle, add_load, air_past_hub, in_shaft_axes, shaft_of
from estimation.simulation.turbine.turning import NOTES, SPEED, Air, Turning, columns_of, turn


class RotorPart(NamedTuple):
    nacelle: Nacelle
    turning: Turning
    air: Air
    notes: FloatArray

    def act(self, now: Moment) -> None:
        air, step, notes = self.air, now.step, self.notes[now.step]
        shaft = shaft_of(self.nacelle, air.mean_mps[step], now.pose[3], now.pose[4])
        x, y, z = air_past_hub(shaft, air.overall_mps[step], now.pose[5], now.velocity)
        _, nodding, swinging = in_shaft_axes(shaft, now.velocity[3], now.velocity[4], now.velocity[5])
        by_y, by_z = air.gradient_per_s[0, step] + swinging, air.gradient_per_s[1, step] - nodding
        inflow = Inflow(x, y, z, by_y, by_z, abs(air.mean_mps[step]), air.shear_exponent[step])
        turn(self.turning, inflow, air.running[step] > 0, now.step_s, notes)
        # The gyroscopic moment, −ω × H.
        spin = self.turning.inertia_kgm2 * notes[SPEED]
        notes[4] -= swinging * spin
        notes[5] += nodding * spin
        add_load(shaft, notes, now.load)

    def columns(self) -> dict[str, FloatArray]:
        return columns_of(self.notes)


class RotorModel(BladedModel):
    def part(self, forcing: Forcing) -> RotorPart:
        return RotorPart(self._nacelle, *self._rotor_and_air(forcing), np.zeros((len(forcing), NOTES)))
