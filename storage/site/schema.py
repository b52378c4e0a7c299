"""The keys of a site file. Each description finishes the sentence "Give ..." in an error message."""

from typing import Annotated, Any, Literal

from pydantic import BaseModel, ConfigDict, Field, StringConstraints

from estimation.heave.outlook import JOB_DURATION_RANGE_S, LIMIT_RANGE_M, HeaveCriteria

Text = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1, pattern=r"^\P{Cc}*$")]
Name = Annotated[Text, StringConstraints(max_length=64)]
OnBoard = Annotated[list[Annotated[float, Field(ge=-500, le=500)]], Field(min_length=3, max_length=3)]
OnSeabed = Annotated[list[Annotated[float, Field(ge=-20e3, le=20e3)]], Field(min_length=2, max_length=3)]

_ON_BOARD = "[forward, to port, up] in metres from the reference point, each within 500"
_FOLDER = "a folder's path in single quotes"
_NAME = "a name of 1 to 64 characters, in quotes"


def _number(meaning: str, least: float, most: float, default: Any = ...) -> Any:
    return Field(default, ge=least, le=most, description=f"{meaning}, from {least:.10g} to {most:.10g}")


class Table(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True, allow_inf_nan=False, frozen=True, defer_build=True)


class HeaveTable(Table):
    limit_m: float = _number("the heave limit in metres from the mean level", *LIMIT_RANGE_M)
    job_duration_s: float = _number("the job's duration in seconds", *JOB_DURATION_RANGE_S)
    marginal_risk: float = _number("a probability", 0.001, 0.9, HeaveCriteria.marginal_risk)
    no_go_risk: float = _number("a probability", 0.001, 0.9, HeaveCriteria.no_go_risk)
    predictor: Text = Field("adaptive", description="a predictor's name in quotes")
    alpha_table: Text | None = Field(None, description="a table's name in quotes, or leave the key out")


class RaoTable(Table):
    design: Text | None = Field(default=None, description="the path of a CSV or WAMIT file in single quotes")
    method: Text = Field(default="pooled", description="a method's name in quotes")


class WavesTable(Table):
    folder: Text = Field(description=_FOLDER)


class SectionTable(Table):
    length_m: float = _number("the length in metres", 1, 15e3)
    hole_diameter_mm: float = _number("the bore of the hole, casing or riser in millimetres", 50, 1200)
    pipe_diameter_mm: float = _number("the string's outer diameter in millimetres", 25, 1000)


class WellTable(Table):
    pore_margin_bar: float = _number("how far the static pressure is above pore pressure, in bar", 0.1, 500)
    fracture_margin_bar: float = _number("how far it is below fracture pressure, in bar", 0.1, 500)
    mud_density_kg_per_m3: float = _number("the mud's density in kg/m³", 700, 3000)
    bulk_modulus_GPa: float = _number("the mud's bulk modulus in gigapascals", 0.1, 5, 1.5)
    plastic_viscosity_cP: float = _number("the mud's plastic viscosity in centipoise", 0.5, 500)
    yield_stress_Pa: float = _number("the mud's yield stress in pascals", 0, 60, 0.0)
    clinging_constant: float = _number("Burkhardt's constant", 0.2, 0.6, 0.5)
    sections: list[SectionTable] = Field(
        min_length=1,
        max_length=12,
        description="1 to 12 sections from the surface down, such as "
        "[{ length_m = 4000, hole_diameter_mm = 216, pipe_diameter_mm = 127 }]",
    )


class ForecastTable(Table):
    product: Text = Field(default="ww3-4km", description='a product\'s name in quotes, or "none"')
    base_url: Text | None = Field(default=None, description="the server's address in quotes")
    path: Text | None = Field(default=None, description="the pattern of a run's path in quotes")
    variables: dict[str, Text] = Field(default={}, description='names in quotes, such as { hs_m = "hs" }')
    contact: Text | None = Field(default=None, description="an e-mail address in quotes")
    folder: Text | None = Field(default=None, description=_FOLDER)
    old_after_h: float = _number("the age in hours at which a forecast is old", 1, 240, 20.0)


class LineTypeTable(Table):
    kind: Text | None = Field(None, description='a kind of line in quotes, such as "studless-chain"')
    nominal_diameter_mm: float | None = _number("the nominal diameter in millimetres", 5, 400, None)
    grade: Text | None = Field(None, description='the chain\'s grade in quotes, such as "R4"')
    mass_kg_per_m: float | None = _number("the mass in air in kg/m", 0.01, 10_000, None)
    wet_mass_kg_per_m: float | None = _number("the weight in sea water in kg/m", -10_000, 10_000, None)
    axial_stiffness_kN: float | None = _number("the stiffness EA in kilonewtons", 10, 20e6, None)
    breaking_load_kN: float | None = _number("the minimum breaking load in kilonewtons", 1, 100e3, None)


class SegmentTable(Table):
    type: Name = Field(description="the name of one of the mooring's line_types, in quotes")
    length_m: float = _number("the unstretched length in metres", 0.1, 20e3)


class LineTable(Table):
    name: Name | None = Field(None, description=_NAME)
    fairlead_m: OnBoard = Field(description=_ON_BOARD)
    anchor_m: OnSeabed = Field(
        description="[forward, to port] or [forward, to port, up] in metres from the reference point "
        "at rest, each within 20000"
    )
    segments: list[SegmentTable] = Field(
        min_length=1,
        max_length=12,
        description='1 to 12 segments from the fairlead on, such as [{ type = "chain", length_m = 900 }]',
    )


class MooringTable(Table):
    enabled: bool = Field(True, description="true or false, without quotes")
    water_depth_m: float | None = _number("the water depth in metres", 1, 5000, None)
    warning_share: float = _number("a share of the breaking load", 0.01, 1, 0.4)
    alarm_share: float = _number("a share of the breaking load", 0.01, 1, 0.5)
    offset_warning_m: float | None = _number("the inner watch circle's radius in metres", 0.1, 2000, None)
    offset_alarm_m: float | None = _number("the outer watch circle's radius in metres", 0.1, 2000, None)
    line_types: dict[str, LineTypeTable] = Field(
        {}, description="each type under a heading such as [units.mooring.line_types.chain]"
    )
    lines: list[LineTable] = Field(
        [], max_length=32, description="up to 32 lines, each under a [[units.mooring.lines]] heading"
    )


class FeedTable(Table):
    url: Text = Field(description='the feed\'s address in quotes, such as "udp://0.0.0.0:5602"')
    name: Name | None = Field(None, description=_NAME)
    format: Text | None = Field(None, description="a format's name in quotes, or leave the key out")
    invert: list[Literal["heave", "roll", "pitch"]] = Field(
        [], description='a list with any of "heave", "roll" and "pitch", such as ["heave"]'
    )
    motion_sensor_m: OnBoard = Field([0.0, 0.0, 0.0], description=_ON_BOARD)
    antenna_m: OnBoard = Field([0.0, 0.0, 0.0], description=_ON_BOARD)


class UnitTable(Table):
    name: Name = Field(description=_NAME)
    preset: Text | None = Field(None, description="a preset's name in quotes")
    latitude_deg: float | None = _number("decimal degrees, north positive", -90, 90, None)
    longitude_deg: float | None = _number("decimal degrees, east positive", -180, 180, None)
    heading_deg: float | None = _number("the bow's true heading at rest in degrees", 0, 360, None)
    well_centre_m: OnBoard = Field([0.0, 0.0, 0.0], description=_ON_BOARD)
    heave: HeaveTable = Field(
        description="limit_m and job_duration_s under a [units.heave] heading, or name a preset"
    )
    mooring: MooringTable | None = Field(
        None, description="a [units.mooring] table; enabled = false in it switches the mooring off"
    )
    rao: RaoTable = Field(default_factory=RaoTable, description="a [units.rao] table")
    waves: WavesTable | None = Field(None, description="folder under a [units.waves] heading")
    well: WellTable | None = Field(None, description="a [units.well] table")
    feeds: list[FeedTable] = Field([], description="each feed under a [[units.feeds]] heading")


class HistoryTable(Table):
    path: Text = Field(
        default="history.db", description="a file's path in single quotes, such as 'D:\\logs\\history.db'"
    )


class SiteTable(Table):
    name: Name | None = Field(None, description=_NAME)
    history: HistoryTable = Field(default_factory=HistoryTable, description="path under a [history] heading")
    forecast: ForecastTable = Field(default_factory=ForecastTable, description="a [forecast] table")
    units: list[UnitTable] = Field(
        min_length=1, description="at least one unit, each under a [[units]] heading with double brackets"
    )
