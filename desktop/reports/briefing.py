"""What the console was advising, stored now and then, so that a report need not work it out again."""

from dataclasses import dataclass

import numpy as np

from desktop.reports.setup import Stored
from estimation.connection import Connection
from estimation.heave.outlook import HeaveCriteria
from estimation.load_forecast import state as loads
from estimation.mooring.state import Break, Levels
from estimation.records import Records
from estimation.snapshot import Snapshot
from estimation.windows import plan
from estimation.windows.plan import LeadSkill, Window

EVERY_S = 600.0
_SCORED_HOURS = 13


@dataclass(frozen=True)
class LineState:
    name: str
    broken: Break | None
    used_share: float | None


@dataclass(frozen=True)
class Planned:
    """Each of `steps` is a start, an end and a `Decision`'s number."""

    source: str
    issued_s: float
    credit: str
    windows: tuple[Window, ...]
    steps: tuple[tuple[float, float, int], ...]


@dataclass(frozen=True)
class ComingLoad:
    """The hour of a load forecast with the highest most probable maximum, and the largest offset of any."""

    time_s: float
    line: str
    tension_N: float
    share: float
    level: int
    offset_m: float


class Briefing(Stored):
    """`scored_hours` has each hour's start, and its significant heave: measured, and as forecast 24 h and
    6 h before. The two problems are empty while all is well."""

    kind = "briefing"
    criteria: HeaveCriteria
    connection: Connection | None = None
    lines: tuple[LineState, ...] = ()
    levels: Levels | None = None
    planned: Planned | None = None
    plan_problem: str = ""
    moored: ComingLoad | None = None
    one_lost: ComingLoad | None = None
    load_problem: str = ""
    scored_hours: tuple[tuple[float, float, float, float], ...] = ()
    heave_record: tuple[LeadSkill, ...] = ()
    load_record: tuple[LeadSkill, ...] = ()


class Briefer:
    """Gives one unit's briefing every ten minutes of its time, and at each change that a report tells of."""

    def __init__(self) -> None:
        self._said: object = None

    def follow(self, snapshot: Snapshot, final: bool = False) -> Records:
        coming, ahead = snapshot.prospect.plan, snapshot.loads_ahead
        gist = (
            snapshot.time_s // EVERY_S,
            snapshot.criteria,
            _open_connection(snapshot) is None,
            snapshot.mooring and [load.broken for load in snapshot.mooring.lines],
            coming and coming.forecast.issued_s,
            ahead and ahead.forecast and (ahead.forecast.issued_s, ahead.forecast.done_share == 1),
        )
        if gist == self._said and not final:
            return Records(snapshot.unit.name)
        self._said = gist
        return briefing_of(snapshot).records(snapshot.unit.name)


def briefing_of(snapshot: Snapshot) -> Briefing:
    prospect, mooring, ahead = snapshot.prospect, snapshot.mooring, snapshot.loads_ahead
    forecast = ahead.forecast if ahead and ahead.forecast and ahead.forecast.done_share == 1 else None
    recent = prospect.skill.recent.rows(slice(-_SCORED_HOURS, None))
    scored = (recent.time_s, *(recent[n] for n in (plan.MEASURED, plan.FORECAST_24H, plan.FORECAST_6H)))
    return Briefing(
        time_s=snapshot.time_s,
        criteria=snapshot.criteria,
        connection=_open_connection(snapshot),
        lines=tuple(
            LineState(load.line.name, load.broken, load.fatigue.used_share)
            for load in (mooring.lines if mooring else ())
        ),
        levels=mooring.levels if mooring else None,
        planned=_planned(prospect.plan) if prospect.plan else None,
        plan_problem=prospect.status.reason,
        moored=_highest(forecast.moored.after(snapshot.time_s)) if forecast else None,
        one_lost=_highest(forecast.one_lost.after(snapshot.time_s)) if forecast else None,
        load_problem=ahead.status.reason if ahead else "",
        scored_hours=tuple(zip(*(column.tolist() for column in scored), strict=True)),
        heave_record=prospect.skill.rows,
        load_record=ahead.max_record.rows if ahead else (),
    )


def _open_connection(snapshot: Snapshot) -> Connection | None:
    return next((each for each in snapshot.connections[:1] if each.end_s is None), None)


def _planned(coming: plan.Plan) -> Planned:
    hours, forecast = coming.hours, coming.forecast
    steps: list[tuple[float, float, int]] = []
    for start_s, end_s, decision in zip(hours.time_s, hours[plan.UNTIL], hours[plan.DECISION], strict=True):
        goes_on = bool(steps) and steps[-1][1:] == (start_s, decision)
        steps.append((steps.pop()[0] if goes_on else float(start_s), float(end_s), int(decision)))
    return Planned(forecast.source, forecast.issued_s, forecast.credit, coming.windows, tuple(steps))


def _highest(case: loads.Case) -> ComingLoad | None:
    shares = case.shares(loads.MAX)
    if not np.isfinite(shares).any():
        return None
    line, row = map(int, np.unravel_index(np.nanargmax(shares), shares.shape))
    share = float(shares[line, row])
    return ComingLoad(
        float(case.hours.time_s[row]),
        case.line_name(line, row),
        float(case.hours[loads.tension(line + 1, loads.MAX)][row]),
        share,
        int(case.tension_level(share)),
        float(np.fmax.reduce(case.hours[loads.offset(loads.MAX)])),
    )
