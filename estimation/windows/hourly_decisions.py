"""From a forecast and an RAO to a decision for each hour."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from estimation.heave.decision import plain_decision
from estimation.heave.outlook import Decision, HeaveCriteria
from estimation.rao.rao import Rao
from estimation.rao.response import Response, needs_worst_heading
from estimation.series import FloatArray, Series
from estimation.unit import Unit
from estimation.waves import forecast as waves
from estimation.waves.forecast import Forecast
from estimation.waves.sea import forecast_sea, step_sea
from estimation.waves.spectrum import FREQUENCY_HZ, Sea, Spectrum
from estimation.waves.steps import step_ends_s
from estimation.well.transfer import pressure_spectrum
from estimation.well.well import Well
from estimation.windows import doubt as doubts
from estimation.windows import plan as names
from estimation.windows.alpha import ALPHA_TABLES, LONGEST_PERIOD_S
from estimation.windows.doubt import BAND_DEVIATIONS, SLIGHT_HEAVE_M, Doubt
from estimation.windows.job_risk import JobRisk, job_risk
from estimation.windows.measured import MeasuredHeave
from estimation.windows.plan import ForecastSkill, Plan
from estimation.windows.runs import find_windows

_FREQUENCY_HZ: FloatArray = np.concatenate([FREQUENCY_HZ, np.geomspace(FREQUENCY_HZ[-1], 2.0, 30)[1:]])
"""A short sea has a tenth of its energy beyond the common grid, and a small hull follows it there."""
_LARGEST_RAO_SCATTER = 0.7
_HEAVE_COLUMNS = (names.HEAVE, names.HEAVE_LOW, names.HEAVE_HIGH, names.HEAVE_LIMIT, names.P_EXCEED)
_DOWNHOLE_COLUMNS = (names.PRESSURE_SWING, names.P_EXCEED_DOWNHOLE, names.DOWNHOLE_BINDS)


def make_plan(
    forecast: Forecast,
    rao: Rao,
    unit: Unit,
    criteria: HeaveCriteria,
    *,
    from_s: float = -math.inf,
    to_s: float = math.inf,
    measured: MeasuredHeave | None = None,
    skill: ForecastSkill | None = None,
    track: Callable[[Sequence[int]], Iterable[int]] = iter,
) -> Plan:
    """A row for each step that lasts beyond `from_s` and starts by `to_s`.

    Each row's risk is that of a whole job in that row's sea. So a job that lies within a window has no more
    risk than the window's worst row, however many rows it spans. The steps pass through `track` as they
    are judged, so that a command can show how far it has come.
    """
    steps = forecast.hours
    until_s = step_ends_s(steps.time_s)
    chosen = np.flatnonzero((until_s > from_s) & (steps.time_s <= to_s))
    judge = _Judge(forecast, rao, unit, criteria, measured, skill)
    seas = [step_sea(forecast, row, _FREQUENCY_HZ) for row in chosen.tolist()]
    rows = [
        {names.DECISION: float(Decision.NO_DATA)}
        if sea is None
        else judge.row(sea, steps.time_s[row], steps[waves.HS][row])
        for row, sea in zip(track(chosen.tolist()), seas, strict=True)
    ]
    judged = Series.from_rows(steps.time_s[chosen].tolist(), rows)
    columns = (
        names.HS_LOW,
        names.HS_HIGH,
        *_HEAVE_COLUMNS,
        names.DECISION,
        *(_DOWNHOLE_COLUMNS if unit.well else ()),
    )
    given = {names.UNTIL: until_s, names.HS: steps[waves.HS], names.TP: steps[waves.TP]}
    hours = Series(
        judged.time_s,
        {name: column[chosen] for name, column in given.items()} | {name: judged[name] for name in columns},
    )
    return Plan(forecast, hours, find_windows(hours, criteria.job_duration_s), judge.notes(hours, seas))


def forecast_heave_m(forecast: Forecast, rao: Rao, unit: Unit, rows: list[int]) -> list[float]:
    """The significant heave of some steps before any correction. NaN where unknown."""
    response = Response(rao, _FREQUENCY_HZ)
    seas = (step_sea(forecast, row, _FREQUENCY_HZ) for row in rows)
    return [
        math.nan if sea is None else response.heave_spectrum(sea, unit.heading_rad).significant_height_m
        for sea in seas
    ]


@dataclass(frozen=True)
class _Correction:
    time_s: float
    error: float


class _Judge:
    """What all the rows of one plan share."""

    def __init__(
        self,
        forecast: Forecast,
        rao: Rao,
        unit: Unit,
        criteria: HeaveCriteria,
        measured: MeasuredHeave | None,
        skill: ForecastSkill | None,
    ) -> None:
        self._issued_s = forecast.issued_s
        self._rao, self._unit, self._criteria, self._skill = rao, unit, criteria, skill
        self._alpha = None if unit.alpha_table is None else ALPHA_TABLES[unit.alpha_table]
        self._response = Response(rao, _FREQUENCY_HZ)
        self._higher_response = None
        if rao.uncertainty_m_per_m is not None:
            higher = rao.amplitude_m_per_m + np.nan_to_num(rao.uncertainty_m_per_m)
            self._higher_response = Response(replace(rao, amplitude_m_per_m=higher), _FREQUENCY_HZ)
        self._correction = None if measured is None else self._correction_by(measured, forecast)

    def row(self, sea: Sea, time_s: float, hs_m: float) -> dict[str, float]:
        heave = self._response.heave_spectrum(sea, self._unit.heading_rad)
        forecast_m = heave.significant_height_m
        if not math.isfinite(forecast_m):
            return {names.DECISION: float(Decision.NO_DATA)}
        rao_scatter = self._rao_scatter(sea, forecast_m)
        doubt = self._doubt(time_s, rao_scatter)
        # A rise was measured against at least a slight heave, and so applies to at least that.
        heave_m = forecast_m * math.exp(doubt.shift)
        heave_m = max(heave_m, SLIGHT_HEAVE_M * math.expm1(doubt.shift))
        if forecast_m > 0:
            heave = Spectrum(heave.frequency_hz, heave.density_m2_per_hz * (heave_m / forecast_m) ** 2)
        elif heave_m > SLIGHT_HEAVE_M:
            return {names.DECISION: float(Decision.NO_DATA)}  # the unit heaves in a sea said to be flat
        alpha, scatter = 1.0, doubt.scatter
        if self._alpha is not None:
            # α stands for the error of the forecast, which must then be left out of the risk.
            alpha = self._alpha.alpha(hs_m, time_s + self._criteria.job_duration_s - self._issued_s)
            scatter = min(rao_scatter, doubt.scatter)
        risk = job_risk(heave, scatter, alpha * self._criteria.limit_m, self._criteria)
        reach = math.exp(BAND_DEVIATIONS * doubt.scatter)
        sea_reach = math.exp(BAND_DEVIATIONS * doubts.assumed_scatter(time_s - self._issued_s))
        row = {
            names.HS_LOW: hs_m / sea_reach,
            names.HS_HIGH: hs_m * sea_reach,
            names.HEAVE: heave_m,
            names.HEAVE_LOW: heave_m / reach,
            names.HEAVE_HIGH: heave_m * reach,
            names.HEAVE_LIMIT: risk.highest_go,
            names.P_EXCEED: risk.p_exceed,
            names.DECISION: float(plain_decision(risk.p_exceed, self._criteria)),
        }
        if self._unit.well is not None:
            row |= _downhole(self._unit.well, heave, risk, alpha, scatter, self._criteria)
        return row

    def notes(self, hours: Series, seas: list[Sea | None]) -> tuple[str, ...]:
        if not len(hours):
            return ("The forecast does not cover the coming hours.",)
        notes = []
        if any(sea and needs_worst_heading(self._rao, sea, self._unit.heading_rad) for sea in seas):
            unknown = "unit's heading" if self._unit.heading_rad is None else "direction of the waves"
            notes.append(f"Where the {unknown} is not known, the worst is taken.")
        if (hours[names.DECISION] == Decision.NO_DATA).any():
            notes.append("Some hours are not known. No window crosses them.")
        if (hours[names.UNTIL][:-1] < hours.time_s[1:]).any():
            notes.append("The forecast skips some hours. No window crosses them.")
        if self._criteria.job_duration_s > (hours[names.UNTIL] - hours.time_s).min():
            notes.append("The job outlasts a forecast step. Start it only where the window has room for it.")
        if self._correction is not None:
            ratio = math.exp(self._correction.error)
            notes.append(f"The first hours are corrected: measured heave is {ratio:.0%} of the forecast.")
        if self._alpha is not None:
            notes.append(f"The limits are reduced by DNV's alpha factors for {self._alpha.title}.")
            if hours.time_s[-1] + self._criteria.job_duration_s - self._issued_s > LONGEST_PERIOD_S:
                notes.append("Alpha factors end 72 h after a forecast's issue. Later hours take the last.")
        if self._skill is not None and self._skill.sets_bands:
            notes.append("The record of past forecasts sets the band, where there is enough of it.")
        else:
            notes.append("The band rests on an assumed error of the forecast.")
        return tuple(notes)

    def _correction_by(self, measured: MeasuredHeave, forecast: Forecast) -> _Correction | None:
        for time_s in ((measured.start_s + measured.end_s) / 2, measured.end_s):
            if sea := forecast_sea(forecast, time_s, _FREQUENCY_HZ):
                forecast_m = self._response.heave_spectrum(sea, self._unit.heading_rad).significant_height_m
                return _Correction(measured.end_s, doubts.log_ratio(measured.significant_m, forecast_m))
        return None

    def _rao_scatter(self, sea: Sea, heave_m: float) -> float:
        """With the errors at all frequencies taken as one, which is the most that they can add up to."""
        if self._higher_response is None or heave_m == 0:
            return 0.0
        higher_m = self._higher_response.heave_spectrum(sea, self._unit.heading_rad).significant_height_m
        return min(max(math.log(higher_m / heave_m), 0.0), _LARGEST_RAO_SCATTER)

    def _doubt(self, time_s: float, rao_scatter: float) -> Doubt:
        lead_s = time_s - self._issued_s
        if record := doubts.record_for(self._skill, lead_s):
            # The record holds the RAO's errors in the seas that came, but not in a kind of sea that did not.
            doubt = doubts.recorded_doubt(record)
            doubt = replace(doubt, scatter=max(doubt.scatter, rao_scatter))
        else:
            doubt = Doubt(0.0, math.hypot(doubts.assumed_scatter(lead_s), rao_scatter))
        if self._correction is None:
            return doubt
        return doubts.corrected(doubt, self._correction.error, time_s - self._correction.time_s)


def _downhole(
    well: Well, heave: Spectrum, heave_risk: JobRisk, alpha: float, scatter: float, criteria: HeaveCriteria
) -> dict[str, float]:
    """Swab is held against the margin to pore pressure, and surge against that to fracture pressure."""
    pressure = pressure_spectrum(well, heave)
    near_Pa, far_Pa = sorted((well.pore_margin_Pa, well.fracture_margin_Pa))
    risk = job_risk(pressure, scatter, alpha * near_Pa, criteria, far_Pa / near_Pa)
    highest_go_m = math.inf
    if pressure.significant_height_m > 0:
        highest_go_m = heave.significant_height_m * risk.highest_go / pressure.significant_height_m
    # Two risks that are both nil, or both certain, do not show which limit is the nearer.
    is_tied = math.isclose(risk.p_exceed, heave_risk.p_exceed, abs_tol=1e-6)
    binds = highest_go_m < heave_risk.highest_go if is_tied else risk.p_exceed > heave_risk.p_exceed
    return {
        names.HEAVE_LIMIT: min(heave_risk.highest_go, highest_go_m),
        names.DECISION: float(plain_decision(max(risk.p_exceed, heave_risk.p_exceed), criteria)),
        names.PRESSURE_SWING: risk.likely_largest,
        names.P_EXCEED_DOWNHOLE: risk.p_exceed,
        names.DOWNHOLE_BINDS: float(binds),
    }
