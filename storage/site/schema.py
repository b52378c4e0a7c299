"""The keys of a site and of its units. Those of a larger topic are in that topic's module."""

from pydantic import Field

from estimation.heave.outlook import JOB_DURATION_RANGE_S, LIMIT_RANGE_M, HeaveCriteria
from storage.retention import Retention
from storage.site.display import DisplayTable
from storage.site.feeds import FeedTable
from storage.site.forecast import ForecastTable
from storage.site.hull import HullTable
from storage.site.mooring_schema import MooringTable
from storage.site.reports import ReportsTable
from storage.site.simulator import SimulatorTable
from storage.site.table import FOLDER, NAME, ON_BOARD, Name, OnBoard, Table, Text, number
from storage.site.twin import TwinTable
from storage.site.well import WellTable


class HeaveTable(Table):
    limit_m: float = number("the heave limit in metres from the mean level", *LIMIT_RANGE_M)
    job_duration_s: float = number("the job's duration in seconds", *JOB_DURATION_RANGE_S)
    marginal_risk: float = number("a probability", 0.001, 0.9, HeaveCriteria.marginal_risk)
    no_go_risk: float = number("a probability", 0.001, 0.9, HeaveCriteria.no_go_risk)
    predictor: Text = Field("adaptive", description="a predictor's name in quotes")
    alpha_table: Text | None = Field(None, description="a table's name in quotes, or leave the key out")


class RaoTable(Table):
    design: Text | None = Field(default=None, description="the path of a CSV or WAMIT file in single quotes")
    method: Text = Field(default="pooled", description="a method's name in quotes")


class WavesTable(Table):
    folder: Text = Field(description=FOLDER)


class UnitTable(Table):
    name: Name = Field(description=NAME)
    preset: Text | None = Field(None, description="a preset's name in quotes")
    latitude_deg: float | None = number("decimal degrees, north positive", -90, 90, None)
    longitude_deg: float | None = number("decimal degrees, east positive", -180, 180, None)
    heading_deg: float | None = number("the bow's true heading at rest in degrees", 0, 360, None)
    well_centre_m: OnBoard = Field([0.0, 0.0, 0.0], description=ON_BOARD)
    heave: HeaveTable = Field(
        description="limit_m and job_duration_s under a [units.heave] heading, or name a preset"
    )
    mooring: MooringTable | None = Field(
        None, description="a [units.mooring] table; enabled = false in it switches the mooring off"
    )
    hull: HullTable | None = Field(None, description="a [units.hull] table")
    simulator: SimulatorTable | None = Field(None, description="a [units.simulator] table")
    twin: TwinTable = Field(default_factory=TwinTable, description="a [units.twin] table")
    rao: RaoTable = Field(default_factory=RaoTable, description="a [units.rao] table")
    waves: WavesTable | None = Field(None, description="folder under a [units.waves] heading")
    well: WellTable | None = Field(None, description="a [units.well] table")
    feeds: list[FeedTable] = Field([], description="each feed under a [[units.feeds]] heading")


class HistoryTable(Table):
    path: Text = Field(
        default="history.db", description="a file's path in single quotes, such as 'D:\\logs\\history.db'"
    )
    full_rate_days: float | None = number("the days for which every sample is kept", 1, 36_500, None)
    around_alarms_min: float = number(
        "the minutes kept in full before and after an alarm", 1, 1440, Retention.around_alarms_s / 60
    )
    disk_warning_days: float = number("the days of disk space left", 1, 365, Retention.disk_warning_days)

    @property
    def retention(self) -> Retention:
        return Retention(self.full_rate_days, 60 * self.around_alarms_min, self.disk_warning_days)


class SiteTable(Table):
    name: Name | None = Field(None, description=NAME)
    history: HistoryTable = Field(default_factory=HistoryTable, description="path under a [history] heading")
    forecast: ForecastTable = Field(default_factory=ForecastTable, description="a [forecast] table")
    display: DisplayTable = Field(default_factory=DisplayTable, description="a [display] table")
    reports: ReportsTable = Field(default_factory=ReportsTable, description="a [reports] table")
    units: list[UnitTable] = Field(
        min_length=1, description="at least one unit, each under a [[units]] heading with double brackets"
    )
