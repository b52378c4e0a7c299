"""Pre-calculated loads: those of the rotor on a fixed tower, applied at the moving hub."""

from typing import NamedTuple

from estimation.series import ComplexArray, FloatArray
from estimation.simulation.forcing import Forcing
from estimation.simulation.part import Moment
from estimation.simulation.turbine.bladed import BladedModel
from estimation.simulation.turbine.nacelle import Nacelle, add_load, shaft_of
from estimation.simulation.turbine.turning import columns_of, on_fixed_tower


class LoadsPart(NamedTuple):
    nacelle: Nacelle
    mean_mps: ComplexArray
    notes: FloatArray

    def act(self, now: Moment) -> None:
        shaft = shaft_of(self.nacelle, self.mean_mps[now.step], now.pose[3], now.pose[4])
        add_load(shaft, self.notes[now.step], now.load)

    def columns(self) -> dict[str, FloatArray]:
        return columns_of(self.notes)


class LoadsModel(BladedModel):
    def part(self, forcing: Forcing) -> LoadsPart:
        turning, air = self._rotor_and_air(forcing)
        notes = on_fixed_tower(self._turbine, turning, air, forcing.step_s)
        return LoadsPart(self._nacelle, air.mean_mps, notes)
