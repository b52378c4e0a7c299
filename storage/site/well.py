"""From a site file's well to the engine's."""

from pydantic import Field

from estimation.well.well import Mud, Well, WellSection
from storage.site.problems import Place
from storage.site.table import Table, number

_PA_PER_BAR = 1e5
_NARROWEST_ANNULUS_MM = 5.0
_THICKEST_BINGHAM_CP = 500.0


class SectionTable(Table):
    length_m: float = number("the length in metres", 1, 15e3)
    hole_diameter_mm: float = number("the bore of the hole, casing or riser in millimetres", 50, 1200)
    pipe_diameter_mm: float = number("the string's outer diameter in millimetres", 25, 1000)


class WellTable(Table):
    pore_margin_bar: float = number("how far the static pressure is above pore pressure, in bar", 0.1, 500)
    fracture_margin_bar: float = number("how far it is below fracture pressure, in bar", 0.1, 500)
    mud_density_kg_per_m3: float = number("the mud's density in kg/m³", 700, 3000)
    bulk_modulus_GPa: float = number("the mud's bulk modulus in gigapascals", 0.1, 5, 1.5)
    plastic_viscosity_cP: float = number("the mud's plastic viscosity in centipoise", 0.5, 5000)
    flow_index: float = number("the Herschel-Bulkley exponent", 0.3, 1, 1.0)
    yield_stress_Pa: float = number("the mud's yield stress in pascals", 0, 60, 0.0)
    clinging_constant: float = number("Burkhardt's constant", 0.2, 0.6, 0.5)
    sections: list[SectionTable] = Field(
        min_length=1,
        max_length=12,
        description="1 to 12 sections from the surface down, such as "
        "[{ length_m = 4000, hole_diameter_mm = 216, pipe_diameter_mm = 127 }]",
    )


def build_well(table: WellTable, place: Place) -> Well:
    if table.flow_index == 1 and table.plastic_viscosity_cP > _THICKEST_BINGHAM_CP:
        raise place.at("plastic_viscosity_cP").bad(
            table.plastic_viscosity_cP,
            f"is out of range. Give at most {_THICKEST_BINGHAM_CP:g}, or add its flow_index.",
        )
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
            flow_index=table.flow_index,
        ),
        pore_margin_Pa=_PA_PER_BAR * table.pore_margin_bar,
        fracture_margin_Pa=_PA_PER_BAR * table.fracture_margin_bar,
        clinging_constant=table.clinging_constant,
    )
