"""What the screen is given in place of a part that is down."""

from estimation.load_forecast.state import LoadProspect
from estimation.mooring.fatigue.state import LineFatigue
from estimation.mooring.register import LineRegister
from estimation.mooring.state import Level, LineLoad, MooringState
from estimation.mooring.watch import levels
from estimation.quality import Status
from estimation.rao.learning import RaoLearning
from estimation.series import Series
from estimation.snapshot import Prospect
from estimation.twin.outlook import MethodReport, TwinOutlook
from estimation.waves.forecast import Forecast
from estimation.windows.plan import ForecastSkill

_NO_ROWS = Series.concatenate([])
_NO_RECORD = ForecastSkill((), _NO_ROWS, sets_bands=False)


def prospect(status: Status, forecast: Forecast | None, rao_method: str) -> Prospect:
    return Prospect(status, forecast, None, _NO_RECORD, RaoLearning(status, rao_method))


def mooring(status: Status, register: LineRegister) -> MooringState:
    fatigue = LineFatigue(None, None, None, 0.0, 0.0, 0.0, None, status.reason)
    lines = tuple(
        LineLoad(line, Level.NORMAL, register.breaks.get(index), fatigue, None)
        for index, line in enumerate(register.mooring.lines)
    )
    in_force = levels(register.mooring, bool(register.lost), False)
    return MooringState(
        status, "quasi-static", in_force, lines, None, Level.NORMAL, status, _NO_ROWS, _NO_ROWS
    )


def loads_ahead(status: Status) -> LoadProspect:
    return LoadProspect(status, None, None, _NO_RECORD, _NO_RECORD)


def twin(status: Status, method: str) -> TwinOutlook:
    return TwinOutlook(method, MethodReport(status), None, _NO_ROWS, _NO_ROWS)
