"""A well with the string in slips, as the site file describes it."""

from dataclasses import dataclass


@dataclass(frozen=True)
class WellSection:
    """A stretch of annulus with one hole (or casing or riser) diameter and one pipe diameter."""

    length_m: float
    hole_diameter_m: float
    pipe_diameter_m: float


@dataclass(frozen=True)
class Mud:
    """Bingham plastic; Newtonian with no yield stress."""

    density_kg_per_m3: float
    bulk_modulus_Pa: float
    plastic_viscosity_Pa_s: float
    yield_stress_Pa: float = 0.0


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
