"""A load forecast, worked out step by step."""

import hashlib
from collections.abc import Iterator
from dataclasses import fields, is_dataclass

import numpy as np

from estimation.load_forecast import state as names
from estimation.load_forecast.conditions import Spread, is_parked, step_spread
from estimation.load_forecast.hour import Row, step_rows
from estimation.load_forecast.job import Job
from estimation.load_forecast.state import Case, LoadForecast
from estimation.load_forecast.trials import OPTIONS, Trials
from estimation.mooring.watch import levels
from estimation.series import Series
from estimation.simulation.floater import Floater
from estimation.simulation.options import SimulationError
from estimation.simulation.turbine.cautions import cautions
from estimation.waves.steps import HOUR_S
from estimation.windows.plan import UNTIL

_KINDS_KEPT = 16
_NO_CURRENT = "No current is forecast, and none is included."
_ANY_LINE = "so all weather is taken from the worst side, and every line is given the worst line's load."


class Forecaster:
    """Units with the same hull and lines share their runs. It is used from one thread at a time."""

    def __init__(self) -> None:
        self._kinds: dict[object, Trials] = {}

    def work(self, job: Job) -> Iterator[LoadForecast]:
        """The forecast so far, after each step. The last is whole."""
        trials, steps, forecast = self._trials(job), job.steps(), job.forecast
        moored: list[Row] = []
        one_lost: list[Row] = []
        notes = dict.fromkeys([_NO_CURRENT, *job.floater.cautions])

        def so_far(done_share: float) -> LoadForecast:
            time_s = [start_s for _, start_s, _ in steps[: len(moored)]]
            cases = (
                Case(job.mooring, levels(job.mooring, damaged, dynamic=True), Series.from_rows(time_s, rows))
                for damaged, rows in ((bool(job.lost), moored), (True, one_lost))
            )
            now, later = cases
            return LoadForecast(
                forecast.source, forecast.issued_s, job.lost, now, later, tuple(notes), done_share
            )

        for row, start_s, end_s in steps:
            yield so_far(len(moored) / len(steps))
            common = {UNTIL: end_s}
            rows: tuple[Row, Row] = {}, {}
            if (spread := step_spread(forecast, row, job.floater, job.heading_rad)) is None:
                notes["The forecast gives no sea for some hours. Their loads are unknown."] = None
            elif trials.held:
                common |= {
                    names.HS: float(forecast.hours[names.HS][row]),
                    names.WIND: spread.expected.wind_mps,
                }
                notes |= dict.fromkeys(_assumptions(job, spread))
                try:
                    rows = step_rows(trials, spread, (end_s - start_s) / HOUR_S)
                except SimulationError:
                    notes["In some hours the simulated unit capsized or its lines had no solution."] = None
            else:
                rows = {names.DRIFTS_OFF: 1.0}, {names.DRIFTS_OFF: 1.0}
            moored.append(common | rows[0])
            one_lost.append(common | rows[1])
        yield so_far(1.0)

    def _trials(self, job: Job) -> Trials:
        kind = _digest(job.floater), job.mooring, job.lost
        trials = self._kinds.pop(kind, None) or Trials(job.floater, job.mooring, job.lost)
        self._kinds = dict([*self._kinds.items(), (kind, trials)][-_KINDS_KEPT:])
        return trials


def _digest(floater: Floater) -> bytes:
    """Each unit of a farm has a floater of its own, though their figures be the same."""
    stream = hashlib.sha256()

    def add(value: object) -> None:
        if isinstance(value, np.ndarray):
            stream.update(value.tobytes())
        elif is_dataclass(value):
            for field in fields(value):
                add(getattr(value, field.name))
        elif isinstance(value, tuple):
            for part in value:
                add(part)
        else:
            stream.update(repr(value).encode())

    add(floater)
    return stream.digest()


def _assumptions(job: Job, spread: Spread) -> Iterator[str]:
    expected, turbine = spread.expected, job.floater.turbine
    if job.heading_rad is None:
        yield f"The unit's heading is not set, {_ANY_LINE}"
    elif expected.towards_rad is None:
        yield f"The forecast lacks a direction of wind or waves, {_ANY_LINE}"
    if not spread.has_wind:
        yield "Where the forecast has no wind, the worst up to that which would raise its sea is assumed."
    if turbine is None:
        return
    if expected.wind_mps > turbine.cut_out_mps:
        yield f"The turbine is taken as parked while the wind at its hub is over {turbine.cut_out_mps:g} m/s."
    if spread.rough.wind_mps < expected.wind_mps:
        yield "The rotor pushes hardest at its rated wind, so less wind than forecast can mean more load."
    if not is_parked(job.floater, expected.wind_mps):
        yield from cautions(turbine, OPTIONS.turbine_model, expected.wind_mps, expected.towards_rad or 0.0)
