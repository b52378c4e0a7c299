"""One augmented model for each training run.

The hull and its inputs are identified as one process, so the inputs have dynamics of their own and the
motion reveals them. They enter it `LAG_STEPS` late, which makes the filter a fixed-lag smoother of them.
"""

import math
from collections.abc import Sequence

import numpy as np
from scipy import linalg

from estimation import channels
from estimation.series import FloatArray, Series
from estimation.twin.method import STEP_S, Model, TrainingError
from estimation.twin.subject import Subject
from estimation.twin.yung.modal import modal
from estimation.twin.yung.n4sid import StateSpace, hankel_moments, n4sid
from estimation.twin.yung.offsets import MOTIONS, StaticLines, wander
from estimation.twin.yung.records import bridged, sea_of, smoothed

INPUTS = (channels.WAVE_ELEVATION, *channels.MOORING_TOTALS)
LAG_STEPS = 20

_ORDER = 24
_BLOCK_ROWS = 12
_STRIDES_PER_WAVE = 13
_FEWEST_WAVES = 30
_MOST_RUNS = 16
TOTALS = slice(1, 4)
_LEAST_EXPLAINED = 0.25
_REGULAR_BREADTH = 0.05
"""A regular wave gets this damping ratio, about a swell's, or its filter would follow no other period."""


def train(subject: Subject, runs: Sequence[Series]) -> Model:
    """The outputs are `INPUTS`, then the excitation if every run has it, then the three offsets."""
    if not 0 < len(runs) <= _MOST_RUNS:
        raise TrainingError(
            f"The filter bank takes 1 to {_MOST_RUNS} runs, one for each sea state, not {len(runs)}."
        )
    excited = all(np.isfinite(run[name]).any() for run in runs for name in channels.EXCITATION)
    outputs = INPUTS + channels.EXCITATION if excited else INPUTS
    lines, models = StaticLines(subject.mooring), []
    for number, run in enumerate(runs, 1):
        try:
            models.append(_model(run, outputs, lines))
        except TrainingError as error:
            raise TrainingError(f"Run {number} {error}.") from None
    models.sort(key=lambda model: tuple(model["sea"]))
    return {name: np.array([model[name] for model in models]) for name in models[0]}


def _model(run: Series, outputs: tuple[str, ...], lines: StaticLines) -> Model:
    sea = sea_of(run)
    stride = round(sea.tp_s / _STRIDES_PER_WAVE / STEP_S)
    motion, loads = (
        np.column_stack([smoothed(bridged(run, n), stride) for n in names]) for names in (MOTIONS, outputs)
    )
    table = np.hstack([motion[LAG_STEPS:], loads[:-LAG_STEPS]])
    table[~np.isfinite(table).all(axis=1)] = np.nan
    too_short = TrainingError(
        f"is too short, or has too many gaps: it needs {_FEWEST_WAVES * sea.tp_s:.0f} s of motion, waves and "
        f"mooring loads together, in stretches well over {2 * sea.tp_s:.0f} s"
    )
    # A quarter period's change sizes a channel by its waves, however far it drifts.
    change = table[3 * stride :] - table[: -3 * stride]
    if np.isnan(change).all():
        raise too_short
    mean, size = np.nanmean(table, axis=0), np.sqrt(np.nanmean(change**2, axis=0) / 2)
    if not size.all():
        raise TrainingError(f"has a {(MOTIONS + outputs)[size.argmin()]} that is stuck")
    moments, windows = hankel_moments((table - mean) / size, _BLOCK_ROWS, stride)
    if windows * STEP_S < _FEWEST_WAVES * sea.tp_s:
        raise too_short
    if _explained(moments, len(size)) < _LEAST_EXPLAINED:
        raise TrainingError("has motion that does not follow its waves: check the wave sensor and its clock")
    fading = _REGULAR_BREADTH * 2 * math.pi / sea.tp_s * STEP_S if sea.is_regular else 0.0
    waves = modal(n4sid(moments, len(size), _ORDER), stride, _ORDER, fading)
    return {"sea": np.array([sea.hs_m, sea.tp_s]), **_augmented(waves, mean, size, sea.tp_s, lines)}


def _explained(moments: FloatArray, width: int) -> float:
    """The share of the elevation's variance in mid-window that the whole window's motion accounts for."""
    index = np.arange(len(moments)).reshape(-1, width)
    motion, wave = index[:, : len(MOTIONS)].ravel(), index[_BLOCK_ROWS, len(MOTIONS)]
    among = moments[np.ix_(motion, motion)] + 0.1 * np.eye(len(motion))
    return float(moments[wave, motion] @ np.linalg.solve(among, moments[motion, wave]) / moments[wave, wave])


def _augmented(
    waves: StateSpace, mean: FloatArray, size: FloatArray, tp_s: float, lines: StaticLines
) -> Model:
    """In SI units, with the offsets' states after the identified ones."""
    count = len(MOTIONS)
    slow, slow_start = wander(size[:count], 2 * math.pi / tp_s)
    output, rest = size[:, None] * waves.output, size**2 * waves.rest
    # The offsets as they were when the lagging loads acted.
    late = slow.output @ np.linalg.matrix_power(slow.transition, -LAG_STEPS)
    pull, level = np.zeros((len(size) - count, len(slow.transition))), np.zeros(len(size))
    pull[TOTALS] = lines.slope @ late
    level[TOTALS] = mean[count:][TOTALS] - lines.totals(mean[None, :count])[0]
    if not np.isfinite(level).all():
        raise TrainingError("has a mean position that the site's mooring cannot reach")
    transition = linalg.block_diag(waves.transition, slow.transition)
    start = linalg.solve_discrete_lyapunov(waves.transition, waves.process)
    return {
        "blocks": np.array([transition[n : n + 2, n : n + 2] for n in range(0, len(transition), 2)]),
        "process": linalg.block_diag(waves.process, slow.process),
        "start": linalg.block_diag((start + start.T) / 2, slow_start),
        "sensing": np.hstack([output[:count], slow.output]),
        "sensing_rest": rest[:count],
        "output": np.block([[output[count:], pull], [np.zeros((count, _ORDER)), late]]),
        "level": level,
        "rest": np.concatenate([rest[count:], slow.rest]),
    }
