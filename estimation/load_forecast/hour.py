"""One step of a load forecast, from the runs of its weather."""

import math
from dataclasses import dataclass, replace

import numpy as np

from estimation.load_forecast import state as names
from estimation.load_forecast.conditions import Conditions, Spread
from estimation.load_forecast.statistics import Extremes
from estimation.load_forecast.trials import Trial, Trials
from estimation.mooring.what_if import DRIFT_OFF_RADII, what_if_lost
from estimation.series import FloatArray
from estimation.windows.doubt import BAND_DEVIATIONS
from estimation.windows.plan import BAND_PROBABILITY

Row = dict[str, float]

_GUMBEL_LOW, _GUMBEL_HIGH = (-math.log(-math.log((1 + side * BAND_PROBABILITY) / 2)) for side in (-1, 1))
_MODEL_SCATTER_OF_MEAN, _MODEL_SCATTER_OF_SWING = 0.03, 0.15
"""Assumed: the simulator's own error, in the mean and in the maximum's excess over it."""


@dataclass(frozen=True)
class _Figures:
    """`table` is (`FIGURES`, lines and offset)."""

    table: FloatArray
    fatigue: FloatArray


def step_rows(trials: Trials, spread: Spread, hours: float) -> tuple[Row, Row]:
    """As moored, and with the worst line lost. The step lasts this many hours."""
    expected, only = spread.expected, None
    if any_line := expected.towards_rad is None:
        expected, only = expected.towards(trials.worst_ways.tension_rad), trials.worst_ways.line

    def trial(conditions: Conditions, failed: int | None = None) -> Trial:
        if not any_line:
            return trials.beside(conditions, expected, only, failed)
        ways = trials.worst_ways
        return trials.beside(conditions.towards(ways.tension_rad), expected, only, failed)

    usual = trials.full(expected, only)
    mild, rough = trial(spread.mild).loads.most_probable, trial(spread.rough).loads.most_probable
    moored = _Figures(_banded(usual.loads, mild, rough), usual.fatigue)
    if any_line:
        across = trials.beside(expected.towards(trials.worst_ways.offset_rad), expected, only, None)
        moored.table[:, -1] *= max(across.loads.most_probable[-1] / max(moored.table[1, -1], 1e-3), 1.0)
    common = {names.ANY_LINE: float(any_line)}

    losses = what_if_lost(
        trials.mooring, trials.lost, usual.mean_pose, usual.loads.most_probable[:-1].tolist()
    )
    harm = {
        line: (loss.drifts_off, usual.loads.mean[line] if loss.drifts_off else loss.worst_share)
        for line, loss in enumerate(losses)
        if loss is not None
    }
    one_lost: Row = {}
    if harm:
        failed = max(harm, key=harm.__getitem__)
        one_lost = {names.DRIFTS_OFF: 1.0}
        if not harm[failed][0]:
            damaged = trial(spread.expected, failed)
            one_lost = _row(trials, _like(damaged, usual.loads, mild, rough, trials), any_line, hours)
        one_lost[names.LOST_LINE] = math.nan if any_line else failed + 1
    return common | _row(trials, moored, any_line, hours), common | one_lost


def _banded(loads: Extremes, mild: FloatArray, rough: FloatArray) -> FloatArray:
    """The weather's error, the luck of the hour and the model's error are independent, and add in squares."""
    peak = loads.most_probable
    model = BAND_DEVIATIONS * np.hypot(
        _MODEL_SCATTER_OF_MEAN * loads.mean, _MODEL_SCATTER_OF_SWING * (peak - loads.mean)
    )
    down, up = peak - np.min([mild, rough, peak], axis=0), np.max([mild, rough, peak], axis=0) - peak
    low = peak - np.sqrt(down**2 + (_GUMBEL_LOW * loads.scale) ** 2 + model**2)
    high = peak + np.sqrt(up**2 + (_GUMBEL_HIGH * loads.scale) ** 2 + model**2)
    return np.array([loads.mean, peak, np.maximum(low, 0.0), high])


def _like(damaged: Trial, usual: Extremes, mild: FloatArray, rough: FloatArray, trials: Trials) -> _Figures:
    """The weather's error moves every line by the ratio that it moves the most loaded one as moored."""
    count = len(trials.breaking_N)
    guide = [int(np.nanargmax(usual.most_probable[:-1] / trials.breaking_N))] * count + [count]
    ratio = damaged.loads.most_probable / np.maximum(usual.most_probable[guide], 1e-3)
    edges = mild[guide] * ratio, rough[guide] * ratio
    # Most of the offset is now the lines' own pull, which no error in the weather changes.
    for edge, moored in zip(edges, (mild, rough), strict=True):
        edge[-1] = damaged.loads.most_probable[-1] + moored[-1] - usual.most_probable[-1]
    return _Figures(_banded(damaged.loads, *edges), damaged.fatigue)


def _row(trials: Trials, figures: _Figures, any_line: bool, hours: float) -> Row:
    if any_line:
        figures = _as_the_worst(trials, figures)
    row = {names.DRIFTS_OFF: float(figures.table[0, -1] > DRIFT_OFF_RADII * trials.mooring.offset_alarm_m)}
    for figure, values in zip(names.FIGURES, figures.table.tolist(), strict=True):
        row |= {names.tension(line + 1, figure): values[line] for line in trials.held}
        row[names.offset(figure)] = values[-1]
    return row | {names.fatigue(line + 1): hours * float(figures.fatigue[line]) for line in trials.held}


def _as_the_worst(trials: Trials, figures: _Figures) -> _Figures:
    table = figures.table.copy()
    shares = table[:, :-1] / trials.breaking_N
    table[:, :-1] = np.outer(shares[:, np.nanargmax(shares[1])], trials.breaking_N)
    return replace(
        figures, table=table, fatigue=np.full_like(figures.fatigue, np.fmax.reduce(figures.fatigue))
    )
