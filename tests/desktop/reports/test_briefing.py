from dataclasses import replace

import numpy as np
import pytest

from desktop.demo.weather import forecast_hours
from desktop.reports.briefing import EVERY_S, Briefer, Briefing
from estimation.engine import Engine
from estimation.load_forecast import state as loads
from estimation.mooring.state import Level, Levels
from estimation.series import Series
from estimation.waves.forecast import Forecast
from estimation.windows.plan import UNTIL
from storage.history import History
from tests.desktop.reports.night import HOUR, START


@pytest.fixture(scope="module")
def snapshot(night):
    engine = Engine(night.units[0].unit, START, dynamic=False)
    engine.handle(Forecast("Made up", START, forecast_hours(START, START, START + HOUR * np.arange(60.0))))
    return engine.snapshot()


def test_the_history_keeps_the_windows_and_the_highest_coming_load_as_advised(snapshot, tmp_path):
    mooring, time_s = snapshot.unit.mooring, START + HOUR * np.arange(-1.0, 3.0)
    columns = {UNTIL: time_s + HOUR, loads.offset(loads.MAX): np.array([9.0, 4.0, 6.0, np.nan])}
    columns[loads.tension(2, loads.MAX)] = mooring.lines[1].breaking_load_N * np.array([0.9, 0.3, 0.55, 0.4])
    case = loads.Case(mooring, Levels(0.5, 0.6), Series(time_s, columns))
    forecast = loads.LoadForecast("Made up", START, frozenset(), case, case, ())
    ahead = replace(snapshot.loads_ahead, forecast=forecast)
    with History.open(tmp_path / "h.db") as history:
        history.append([Briefer().follow(replace(snapshot, loads_ahead=ahead))])
        (stored,) = Briefing.read(history, "Rig")
    assert stored.planned.windows == snapshot.prospect.plan.windows != ()
    assert stored.heave_record == snapshot.prospect.skill.rows
    load = stored.moored
    assert (load.line, load.time_s, load.level, load.offset_m) == ("Line 2", START + HOUR, Level.WARNING, 6.0)


def test_a_briefing_is_stored_only_when_due_or_when_a_limit_changes(snapshot):
    briefer, changed = Briefer(), replace(snapshot, criteria=replace(snapshot.criteria, limit_m=9.0))
    steps = [(snapshot, 0), (snapshot, 1), (changed, 2), (changed, EVERY_S - 1), (changed, EVERY_S)]
    stored = [bool(briefer.follow(replace(each, time_s=START + later_s))) for each, later_s in steps]
    assert stored == [True, False, True, False, True]
