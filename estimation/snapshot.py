"""All that the screen shows of a unit at one moment."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from estimation.alarms import Alarm, AlarmLog
from estimation.connection import Connection
from estimation.heave.outlook import Decision, HeaveCriteria, HeaveOutlook
from estimation.load_forecast.job import Job
from estimation.load_forecast.state import LoadProspect
from estimation.mooring.state import MooringState
from estimation.motion.latest import Measurement
from estimation.quality import Quality, Status
from estimation.rao.learning import RaoLearning
from estimation.series import Series
from estimation.twin.outlook import MethodReport, TwinOutlook
from estimation.twin.parameters.state import DriftOutlook
from estimation.unit import Unit
from estimation.waves.forecast import Forecast
from estimation.well.outlook import DownholeOutlook
from estimation.windows.plan import ForecastSkill, Plan

TRACE_SPAN_S = 150.0


@dataclass(frozen=True)
class Prospect:
    """The coming hours. `status` says why there is no plan, or what is wrong with its forecast."""

    status: Status
    forecast: Forecast | None
    plan: Plan | None
    skill: ForecastSkill
    learning: RaoLearning


@dataclass(frozen=True)
class Snapshot:
    """`measured` holds only values that are still fresh; `refused` counts implausible ones by reason."""

    unit: Unit
    time_s: float
    criteria: HeaveCriteria
    heave: HeaveOutlook
    heave_trace: Series
    downhole: DownholeOutlook | None
    prospect: Prospect
    connections: tuple[Connection, ...]
    mooring: MooringState | None
    measured: Mapping[str, Measurement]
    refused: Mapping[str, int]
    alarms: tuple[Alarm, ...]
    twin: TwinOutlook | None = None
    drift: DriftOutlook | None = None
    loads_ahead: LoadProspect | None = None
    load_job: Job | None = None
    """The load forecast that the engine waits for."""
    alarms_aside: tuple[Alarm, ...] = ()
    """Shelved, suppressed or out of service, and so not among `alarms`."""
    alarm_log: AlarmLog = field(default_factory=AlarmLog)

    def withdrawn(self, alarm: Alarm) -> "Snapshot":
        """With every present value unknown, for when no newer snapshot comes."""
        status = Status(Quality.UNAVAILABLE, alarm.message)
        mooring = self.mooring
        if mooring is not None:
            lines = tuple(load.unknown() for load in mooring.lines)
            mooring = replace(mooring, status=status, lines=lines, offset=None)
        heave = HeaveOutlook(Decision.NO_DATA, alarm.message, status)
        prospect = replace(self.prospect, status=status, plan=None)
        return replace(
            self,
            heave=heave,
            downhole=None,
            prospect=prospect,
            mooring=mooring,
            loads_ahead=self.loads_ahead and replace(self.loads_ahead, status=status, forecast=None),
            twin=self.twin and replace(self.twin, report=MethodReport(status), sea=None),
            drift=None,
            measured={},
            alarms=(alarm, *(other for other in self.alarms if other.tag != alarm.tag)),
        )
