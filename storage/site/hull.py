"""From a site file's hull to the engine's."""

from itertools import pairwise
from typing import Annotated

from pydantic import Field

from estimation.hull import Hull, Rotor
from storage.site.problems import Place
from storage.site.table import Table, number


class RotorTable(Table):
    hub_height_m: float = number("the hub's height above the water in metres", 5, 400)
    wind_mps: list[Annotated[float, Field(ge=0, le=60)]] = Field(
        min_length=2, max_length=100, description="2 to 100 rising wind speeds in m/s, such as [4, 11, 25]"
    )
    thrust_kN: list[Annotated[float, Field(ge=0, le=20e3)]] = Field(
        min_length=2,
        max_length=100,
        description="the steady thrust in kilonewtons at each wind speed, such as [120, 700, 270]",
    )


class HullTable(Table):
    displacement_t: float = number("the displacement in tonnes", 1, 1e6)
    draught_m: float = number("the draught in metres", 0.1, 250)
    kg_m: float = number("the centre of gravity's height above the keel in metres", 0, 250)
    gm_transverse_m: float = number("the transverse metacentric height in metres", 0.05, 1000)
    gm_longitudinal_m: float = number("the longitudinal metacentric height in metres", 0.05, 1000)
    roll_period_s: float = number("the natural period of roll in seconds", 2, 200)
    pitch_period_s: float = number("the natural period of pitch in seconds", 2, 200)
    yaw_radius_m: float = number("the radius of gyration in yaw in metres", 0.5, 200)
    added_mass_share: float = number("the added mass in surge and sway over the displacement", 0, 3, 0.6)
    wind_area_m2: float = number("the wind area times its drag coefficient in m²", 0, 50e3)
    wind_height_m: float = number("the height of that area's centre above the water in metres", 0, 300)
    largest_push_kN: float = number("the most that thrusters or a vessel can push, in kilonewtons", 0, 50e3)
    rotor: RotorTable | None = Field(None, description="a [units.hull.rotor] table")


def build_hull(table: HullTable, place: Place) -> Hull:
    return Hull(
        mass_kg=1e3 * table.displacement_t,
        draught_m=table.draught_m,
        gravity_height_m=table.kg_m - table.draught_m,
        metacentric_heights_m=(table.gm_transverse_m, table.gm_longitudinal_m),
        tilt_periods_s=(table.roll_period_s, table.pitch_period_s),
        yaw_radius_m=table.yaw_radius_m,
        added_mass_share=table.added_mass_share,
        wind_area_m2=table.wind_area_m2,
        wind_height_m=table.wind_height_m,
        largest_push_N=1e3 * table.largest_push_kN,
        rotor=None if table.rotor is None else _rotor(table.rotor, place.at("rotor")),
    )


def _rotor(table: RotorTable, place: Place) -> Rotor:
    if any(later <= earlier for earlier, later in pairwise(table.wind_mps)):
        raise place.at("wind_mps").bad(table.wind_mps, "does not rise. List each speed once, lowest first.")
    if len(table.thrust_kN) != len(table.wind_mps):
        raise place.at("thrust_kN").error(
            f"has {len(table.thrust_kN)} entries for {len(table.wind_mps)} wind speeds. Give one for each."
        )
    return Rotor(table.hub_height_m, tuple(table.wind_mps), tuple(1e3 * kN for kN in table.thrust_kN))
