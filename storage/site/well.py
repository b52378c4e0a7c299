"""From a site file's well to the engine's."""

from estimation.well.well import Mud, Well, WellSection
from storage.site.problems import Place
from storage.site.schema import WellTable

_PA_PER_BAR = 1e5
_NARROWEST_ANNULUS_MM = 5.0


def build_well(table: WellTable, place: Place) -> Well:
    for index, section in enumerate(table.sections):
        if section.pipe_diameter_mm > section.hole_diameter_mm - _NARROWEST_ANNULUS_MM:
            raise place.at("sections", index, "pipe_diameter_mm").bad(
                section.pipe_diameter_mm,
                f"leaves no annulus in a hole of {section.hole_diameter_mm:g} mm. Check both diameters.",
            )
    return Well(
        sections=tuple(
            WellSection(s.length_m, s.hole_diameter_mm / 1e3, s.pipe_diameter_mm / 1e3)
            for s in table.sections
        ),
        mud=Mud(
            density_kg_per_m3=table.mud_density_kg_per_m3,
            bulk_modulus_Pa=1e9 * table.bulk_modulus_GPa,
            plastic_viscosity_Pa_s=table.plastic_viscosity_cP / 1e3,
            yield_stress_Pa=table.yield_stress_Pa,
        ),
        pore_margin_Pa=_PA_PER_BAR * table.pore_margin_bar,
        fracture_margin_Pa=_PA_PER_BAR * table.fracture_margin_bar,
        clinging_constant=table.clinging_constant,
    )
