"""Yung et al.'s experiment: waves and mooring load on OC4, through three seas that the bank has not seen."""

import math
from collections.abc import Callable
from functools import partial

import numpy as np

from estimation import channels
from estimation.mooring.layout import Mooring
from estimation.mooring.tension.estimator import TensionEstimator
from estimation.motion.merged import MergedMotion
from estimation.series import Series
from estimation.simulation.options import Options
from estimation.simulation.runs import LEAD_IN_S, Run
from estimation.simulation.weather import RegularWave, Weather, jonswap_sea
from estimation.twin.method import STEP_S, Method, Model
from estimation.twin.methods import METHODS
from estimation.twin.settings import BANK_SEAS, SeaState
from estimation.twin.subject import Subject
from estimation.twin.training import simulated_run, training_run, with_noise
from estimation.validation.comparison import Bench, Comparison
from estimation.validation.scoring import correlation, estimated, fit, scored_rows

VALIDATION_SEAS: tuple[SeaState, ...] = ((2.5, 9.63), (4.5, 11.47), (3.5, 10.68))
NOISE = {name: 0.05 if name.endswith("_m") else math.radians(0.05) for name in channels.POSE}

_PUBLISHED = {
    channels.WAVE_ELEVATION: ("Wave elevation", 0.9845),
    channels.MOORING_TOTALS[0]: ("Mooring force in surge", 0.8136),
    channels.MOORING_TOTALS[1]: ("Mooring force in heave", 0.5171),
    channels.MOORING_TOTALS[2]: ("Mooring moment in pitch", 0.9500),
}
_PUBLISHED_SPEED = 20.0
_RECORD_S, _QUICK_RECORD_S = 2000.0, 500.0
_SHORT_RUN_S = 420.0
_WARM_UP_S = 120.0

_REGULAR_NOTES = (
    "Sea states 2, 6 and 4 follow one another, with 0.05 m and 0.05° of noise. The bank is trained on "
    "regular waves of states 1, 3, 5 and 7. A correlation is blind to amplitude, so a fit stands beside it.",
    "The paper's plant was QBlade, and its filter has no lag; our bank's is 2 s. The default's mooring loads "
    "are those of the console's dynamic lines. The published speed is MATLAB's, on another computer.",
)
_IRREGULAR_NOTES = (
    "The same, in JONSWAP seas for training and for validation. The paper has no such figures.",
)


def experiment(bench: Bench) -> list[Comparison]:
    subject = bench.subject("oc4-turbine")
    regular, irregular = [], []
    for number, sea in bench.progress(list(enumerate(BANK_SEAS))):
        regular.append(simulated_run(subject, _regular(sea), number, _SHORT_RUN_S))
        irregular.append(
            simulated_run(subject, _irregular(sea), number, _SHORT_RUN_S)
            if bench.quick
            else training_run(subject, sea, number)
        )
    default = _trained(METHODS["default"], subject, irregular)
    cases = [
        ("regular waves, as published", _regular, regular, _REGULAR_NOTES),
        ("irregular waves", _irregular, irregular, _IRREGULAR_NOTES),
    ]
    comparisons = []
    for title, weather, runs, notes in bench.progress(cases):
        truth = seas_in_turn(subject, weather, _QUICK_RECORD_S if bench.quick else _RECORD_S)
        sensed = with_noise(truth, NOISE, np.random.default_rng(1))
        bank = partial(_by_bank, subject, _trained(METHODS["yung"], subject, runs))
        columns = [
            _figures(bench, way, sensed, truth) for way in (bank, partial(_by_default, subject, default))
        ]
        published = [*(figure for _, figure in _PUBLISHED.values()), math.nan, _PUBLISHED_SPEED]
        if weather is _irregular:
            published = [math.nan] * len(published)
        names = [f"{name}, correlation" for name, _ in _PUBLISHED.values()]
        names += ["Wave elevation, fit", "Speed, times real time"]
        rows = list(zip(names, published, *columns, strict=True))
        headings = ("Figure", "Published", "Our reproduction", "Our default")
        comparisons.append(Comparison(f"Yung et al.: OC4 in {title}", headings, rows, notes, digits=4))
    return comparisons


def seas_in_turn(subject: Subject, weather: Callable[[SeaState], Weather], duration_s: float) -> Series:
    """One run, in which each of `VALIDATION_SEAS` fades into the next."""
    run = Run(subject.floater, subject.mooring, Options(longest_step_s=STEP_S))
    block_s = math.ceil((LEAD_IN_S + duration_s) / len(VALIDATION_SEAS))
    seas, blocks = iter(VALIDATION_SEAS), []
    for rows in run.endless(lambda _: weather(next(seas)), block_s, seed=246):
        blocks.append(rows)
        if rows.time_s[-1] >= duration_s - STEP_S * 1.5:
            break
    truth = Series.concatenate(blocks)
    return truth.rows(slice(None, None, round(STEP_S / run.simulator.step_s)))


def _regular(sea: SeaState) -> Weather:
    return Weather(RegularWave(*sea))


def _irregular(sea: SeaState) -> Weather:
    return Weather(jonswap_sea(*sea))


def _trained(method: Method, subject: Subject, runs: list[Series]) -> Model:
    return method.train(subject, runs) if method.train else {}


def _by_bank(subject: Subject, model: Model, sensed: Series) -> Series:
    return estimated(METHODS["yung"].start(subject, model), sensed)


def _by_default(subject: Subject, model: Model, sensed: Series) -> Series:
    waves = estimated(METHODS["default"].start(subject, model), sensed)
    return Series(sensed.time_s, {**waves.columns, **_line_loads(subject.mooring, sensed).columns})


def _line_loads(mooring: Mooring, pose: Series) -> Series:
    measured_s = Series(pose.time_s, dict.fromkeys(pose.columns, pose.time_s))
    merged = MergedMotion(pose, measured_s, pose.time_s, np.ones(len(pose), dtype=bool))
    lines = TensionEstimator(mooring, dynamic=True)
    return Series.concatenate([lines.update(merged, pose.time_s[-1]).loads, lines.finish().loads])


def _figures(bench: Bench, way: Callable[[Series], Series], sensed: Series, truth: Series) -> list[float]:
    # Compiling is not timed.
    way(sensed.rows(slice(100)))
    began_s = bench.clock()
    ours = way(sensed)
    speed = len(sensed) * STEP_S / (bench.clock() - began_s)
    rows = scored_rows(truth, _WARM_UP_S)
    pairs = {name: (truth[name][rows], ours[name][rows]) for name in _PUBLISHED}
    return [*(correlation(*pair) for pair in pairs.values()), fit(*pairs[channels.WAVE_ELEVATION]), speed]
