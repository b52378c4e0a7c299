"""A well with the string in slips, as the site file describes it."""

import math
from dataclasses import dataclass


@dataclass(frozen=True)
class WellSection:
    """A stretch of annulus with one hole (or casing or riser) diameter and one pipe diameter."""

    length_m: float
    hole_diameter_m: float
    pipe_diameter_m: float

    @property
    def pipe_area_m2(self) -> float:
        return math.pi / 4 * self.pipe_diameter_m**2

    @property
    def annulus_area_m2(self) -> float:
        return math.pi / 4 * self.hole_diameter_m**2 - self.pipe_area_m2

    @property
    def gap_m(self) -> float:
        return (self.hole_diameter_m - self.pipe_diameter_m) / 2


@dataclass(frozen=True)
class Mud:
    """Herschel-Bulkley, τ = τy + k·γ̇ⁿ: Bingham plastic with n = 1, and Newtonian with no yield stress either.

    Where the flow index n is not 1, `plastic_viscosity_Pa_s` is the consistency k, in Pa·sⁿ.
    """

    density_kg_per_m3: float
    bulk_modulus_Pa: float
    plastic_viscosity_Pa_s: float
    yield_stress_Pa: float = 0.0
    flow_index: float = 1.0


@dataclass(frozen=True)
class Well:
    """Sections run from the surface down to the bit. The string is closed, as by a float valve.

    The margins are how far the static pressure at the bit lies above pore and below fracture pressure.
    """

    sections: tuple[WellSection, ...]
    mud: Mud
    pore_margin_Pa: float
    fracture_margin_Pa: float
    clinging_constant: float = 0.5
