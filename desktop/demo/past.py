"""The history that the demo starts with, so that it has advice to give at once."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from importlib.metadata import version
from pathlib import Path

import numpy as np

from desktop.demo.truth import PAST_S
from desktop.demo.units import DemoUnit
from desktop.demo.weather import forecast_hours
from estimation import channels
from estimation.engine import Engine
from estimation.planning import Planning
from estimation.readings import TABLE_FORMAT, Reading
from estimation.records import Records
from estimation.series import Series
from estimation.waves.forecast import Forecast
from storage.history import History

_STEP_S = 0.5
_FARM_PAST_S = 300.0
_LEARNT_S = 12 * 3600
_FORECASTS_AGO_H = (36, 24, 15)


def write_past(units: Sequence[DemoUnit], path: Path, start_s: float, clock: Callable[[], float]) -> None:
    """Units that are alike share one engine's work, and a farm gets only the past that advice needs."""
    models = {unit.likeness: unit for unit in units}
    from_s = -PAST_S if len(models) == len(units) else -_FARM_PAST_S
    with History.open(path) as history:
        history.begin_run(start_s + from_s, "simulated", version("heavewatch"))
        history.append([_last_watch(unit, start_s) for unit in units if unit.has_wave_radar])
        engines = {
            key: Engine(unit.site_unit.unit, start_s + from_s, dynamic=False) for key, unit in models.items()
        }
        # A second pass covers the time that the first took, so that the live data follow on without a gap.
        for _ in range(2):
            time_s = np.arange(from_s, clock() - start_s, _STEP_S)
            from_s += _STEP_S * len(time_s)
            pasts = {
                key: _stepped(engines[key], unit.measured(unit.motion(time_s)), start_s)
                for key, unit in models.items()
            }
            history.append([replace(pasts[unit.likeness], unit=unit.site_unit.unit.name) for unit in units])


def _stepped(engine: Engine, motion: Series, start_s: float) -> Records:
    columns = {name: values.tolist() for name, values in _as_counted(motion).columns.items()}
    readings = [
        Reading("Simulated past", TABLE_FORMAT, at_s, at_s, dict(zip(columns, values, strict=True)))
        for at_s, *values in zip((start_s + motion.time_s).tolist(), *columns.values(), strict=True)
    ]
    return Records(
        engine.unit.name, engine.step(readings, readings[-1].arrived_s).streams if readings else {}
    )


def _last_watch(unit: DemoUnit, start_s: float) -> Records:
    """What twelve hours of heave and waves, and the forecasts before them, have taught."""
    planning = Planning(unit.site_unit.unit)
    for hours_ago in _FORECASTS_AGO_H:
        issued_s = 3600 * (start_s // 3600 - hours_ago)
        hours = forecast_hours(start_s, issued_s, issued_s + 3600 * np.arange(67.0))
        planning.set_forecast(Forecast("Simulated", issued_s, hours), issued_s)
        planning.prospect(issued_s, unit.site_unit.unit.criteria)
    record = _as_counted(unit.truth.earlier(_LEARNT_S))
    planning.add_motion(
        Series(start_s + record.time_s, {**record.columns, channels.WELL_HEAVE: record[channels.HEAVE]})
    )
    return Records(unit.site_unit.unit.name, states=planning.take_states())


def _as_counted(motion: Series) -> Series:
    """In whole centimetres, as the sensors send them."""
    levels = motion.columns.keys() & {channels.HEAVE, channels.WAVE_ELEVATION}
    return Series(motion.time_s, {**motion.columns, **{name: motion[name].round(2) for name in levels}})
