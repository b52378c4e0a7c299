"""Training runs from a unit's own log, in which a wave sensor stands for the truth."""

import numpy as np

from estimation import channels
from estimation.series import FloatArray, Series
from estimation.simulation.environment import Environment
from estimation.twin.method import STEP_S, TrainingError
from estimation.twin.subject import Subject
from estimation.twin.training import RUN_S

_LEAST_S = 900.0
_LONGEST_GAP_S = 2.0
_EDGE_S = 60.0
_MOST_RUNS = 6
_OFTEN_SLOW = (channels.SURGE, channels.SWAY, channels.YAW, channels.WAVE_ELEVATION)
_NEEDED = (channels.WAVE_ELEVATION, channels.HEAVE, channels.PITCH)


def logged_runs(subject: Subject, motion: Series, loads: Series) -> list[Series]:
    """Unbroken stretches of up to half an hour, spread over the heights of sea that the log holds.

    `loads` are the line model's. The excitation is worked out from the waves, as if they ran along +x.
    """
    known = motion.rows(np.isfinite(sum(motion[name] for name in _NEEDED)))
    stretches = [
        piece
        for whole in np.split(known.time_s, np.flatnonzero(np.diff(known.time_s) > _LONGEST_GAP_S) + 1)
        if len(whole) and np.ptp(whole) >= _LEAST_S
        for piece in np.array_split(whole, max(1, round(np.ptp(whole) / RUN_S)))
    ]
    if not stretches:
        raise TrainingError(
            f"The logs hold no {_LEAST_S / 60:g} minutes of heave, pitch and measured waves without a gap."
        )
    heights = [known[channels.WAVE_ELEVATION][known.time_s.searchsorted(piece)].std() for piece in stretches]
    ranks = np.unique(np.linspace(0, len(stretches) - 1, _MOST_RUNS).round().astype(int))
    return [_run(subject, motion, loads, stretches[n]) for n in np.argsort(heights)[ranks]]


def _run(subject: Subject, motion: Series, loads: Series, stretch_s: FloatArray) -> Series:
    time_s = stretch_s[0] + STEP_S * np.arange(round(np.ptp(stretch_s) / STEP_S) + 1)
    columns = {name: _on_grid(motion, name, time_s) for name in motion.columns}
    columns |= {name: _on_grid(loads, name, time_s) for name in channels.MOORING_TOTALS}
    waves = Series(time_s, {channels.WAVE_ELEVATION: columns[channels.WAVE_ELEVATION]})
    forcing = Environment(subject.floater, len(subject.mooring.lines), STEP_S).recorded(waves, _EDGE_S)
    columns |= dict(zip(channels.EXCITATION, forcing.waves.excitation[0:5:2, -len(time_s) :], strict=True))
    return Series(time_s, columns)


def _on_grid(series: Series, name: str, time_s: FloatArray) -> FloatArray:
    """Unknown across a gap. A slow sensor's value is held from row to row, so only its changes are used."""
    values = series[name]
    fresh = np.isfinite(values) & ((np.diff(values, prepend=np.nan) != 0) | (name not in _OFTEN_SLOW))
    if fresh.sum() < 2:
        return np.full(len(time_s), np.nan)
    known_s = series.time_s[fresh]
    after = known_s.searchsorted(time_s).clip(1, len(known_s) - 1)
    bridged = np.abs(known_s[[after - 1, after]] - time_s).sum(axis=0) <= 2 * _LONGEST_GAP_S
    return np.where(bridged, np.interp(time_s, known_s, values[fresh]), np.nan)
