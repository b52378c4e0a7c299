"""The keys of a unit's mooring."""

from typing import Literal

from pydantic import Field

from estimation.mooring.layout import Mooring
from storage.site.table import NAME, ON_BOARD, Name, OnBoard, OnSeabed, Table, Text, number

MOST_LINES = 32
MOST_SEGMENTS = 12

_SHARE = "a share of the breaking load"
_COEFFICIENT = "the coefficient on the diameter of a cylinder of the line's volume"


class LineTypeTable(Table):
    kind: Text | None = Field(None, description='a kind of line in quotes, such as "studless-chain"')
    nominal_diameter_mm: float | None = number("the nominal diameter in millimetres", 5, 400, None)
    grade: Text | None = Field(None, description='the chain\'s grade in quotes, such as "R4"')
    mass_kg_per_m: float | None = number("the mass in air in kg/m", 0.01, 10_000, None)
    wet_mass_kg_per_m: float | None = number("the weight in sea water in kg/m", -10_000, 10_000, None)
    axial_stiffness_kN: float | None = number("the stiffness EA in kilonewtons", 10, 20e6, None)
    breaking_load_kN: float | None = number("the minimum breaking load in kilonewtons", 1, 100e3, None)
    drag_across: float | None = number(_COEFFICIENT, 0, 20, None)
    drag_along: float | None = number(_COEFFICIENT, 0, 20, None)
    added_mass_across: float | None = number(_COEFFICIENT, 0, 20, None)
    added_mass_along: float | None = number(_COEFFICIENT, 0, 20, None)


class AttachmentTable(Table):
    mass_kg: float = number("the mass in air in kilograms", 0, 1e6)
    volume_m3: float = number("the displaced volume in m³", 0, 1000)
    drag_area_m2: float = number("the drag coefficient times the area, in m²", 0, 1000, 0.0)


class SegmentTable(Table):
    type: Name = Field(description="the name of one of the mooring's line_types, in quotes")
    length_m: float = number("the unstretched length in metres", 0.1, 20e3)
    attachment: AttachmentTable | None = Field(
        None, description="a buoy or clump weight, such as { mass_kg = 8000, volume_m3 = 1 }"
    )


class LineTable(Table):
    name: Name | None = Field(None, description=NAME)
    fairlead_m: OnBoard = Field(description=ON_BOARD)
    anchor_m: OnSeabed = Field(
        description="[forward, to port] or [forward, to port, up] in metres from the reference point "
        "at rest, each within 20000"
    )
    segments: list[SegmentTable] = Field(
        min_length=1,
        max_length=MOST_SEGMENTS,
        description='1 to 12 segments from the fairlead on, such as [{ type = "chain", length_m = 900 }]',
    )
    fatigue_used_before: float = number("the share of the fatigue life already used", 0, 10, 0.0)


class MooringTable(Table):
    enabled: bool = Field(True, description="true or false, without quotes")
    water_depth_m: float | None = number("the water depth in metres", 1, 5000, None)
    warning_share: float = number(_SHARE, 0.01, 1, 0.5)
    alarm_share: float = number(_SHARE, 0.01, 1, 0.6)
    damaged_warning_share: float = number(_SHARE, 0.01, 1, Mooring.damaged_warning_share)
    damaged_alarm_share: float = number(_SHARE, 0.01, 1, Mooring.damaged_alarm_share)
    slack_share: float = number(_SHARE, 0, 0.5, Mooring.slack_share)
    fatigue_curves: Literal["dnv", "api"] = Field("dnv", description='"dnv" or "api"')
    fatigue_factor: float = number("the factor on fatigue damage", 1, 100, Mooring.fatigue_factor)
    offset_warning_m: float | None = number("the inner watch circle's radius in metres", 0.1, 2000, None)
    offset_alarm_m: float | None = number("the outer watch circle's radius in metres", 0.1, 2000, None)
    moordyn: Text | None = Field(None, description="the path of a MoorDyn input file in single quotes")
    line_types: dict[str, LineTypeTable] = Field(
        {}, description="each type under a heading such as [units.mooring.line_types.chain]"
    )
    lines: list[LineTable] = Field(
        [], max_length=MOST_LINES, description="up to 32 lines, each under a [[units.mooring.lines]] heading"
    )
