"""Vettestad: a rig's heave seconds ahead, and its heave spectrum 20 minutes ahead."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from estimation import channels
from estimation.heave.advisor import REPORTED_HORIZONS_S, HeaveAdvisor
from estimation.rao.learner import RaoLearner
from estimation.rao.thesis import banded
from estimation.series import FloatArray, Series
from estimation.simulation.options import Options
from estimation.simulation.runs import Run
from estimation.simulation.weather import Weather, jonswap_sea
from estimation.twin.subject import Subject
from estimation.twin.training import with_noise
from estimation.unit import Unit
from estimation.validation.comparison import Bench, Comparison
from estimation.validation.scoring import fit
from estimation.waves.spectrum import MeasuredWaves

_PUBLISHED_AHEAD = (0.81, 0.65, 0.36, 0.16, -0.01)
_PUBLISHED_SPECTRUM = {"last": 0.49, "mean": 0.63, "arx": math.nan, "pooled": math.nan}
_NOISE_M = {channels.HEAVE: 0.01, channels.WAVE_ELEVATION: 0.05}
_ROW_S = 0.5
_SETTLED_S, _PREDICTED_S = 900.0, 7200.0
_PERIOD_S = 1200.0
_UNSCORED_PERIODS = 4
"""The mean of four needs as many first."""


def experiment(bench: Bench) -> list[Comparison]:
    unit = bench.preset("drilling-semi")
    sensed = with_noise(
        _truth(bench.subject(unit.name), 2.1 if bench.quick else 12.0), _NOISE_M, np.random.default_rng(1)
    )
    early = sensed.rows(sensed.time_s < (2 * _SETTLED_S if bench.quick else _PREDICTED_S))
    predictors = (("arx", False), ("adaptive", False), ("adaptive", True))
    ahead = [_fits_ahead(unit, early, *choice) for choice in bench.progress(predictors)]
    spectra: list[list[str | float]] = [
        [method, _PUBLISHED_SPECTRUM[method], *spectrum_scores(unit, method, sensed).mean(axis=0).tolist()]
        for method in bench.progress(list(_PUBLISHED_SPECTRUM))
    ]
    caveat = "The published figures are from a real rig, which moves less regularly than a simulated one."
    return [
        Comparison(
            "Vettestad: fitness of the predicted heave",
            ("Ahead", "Published", "Our ARX", "Our default", "Our default with a wave sensor"),
            [
                [f"{s} s", _PUBLISHED_AHEAD[n], *(fits[n] for fits in ahead)]
                for n, s in enumerate(REPORTED_HORIZONS_S)
            ],
            (caveat,),
            digits=2,
        ),
        Comparison(
            "Vettestad: the heave spectrum of the next 20 minutes (our default is `pooled`)",
            ("RAO", "Published fitness", "Our fitness", "Error in significant heave"),
            spectra,
            digits=2,
        ),
    ]


def spectrum_scores(
    unit: Unit, method: str, sensed: Series, waves: Sequence[MeasuredWaves] = ()
) -> FloatArray:
    """Per period not yet learnt from: fitness at the thesis's frequencies, and relative error in height."""
    learner, scores = RaoLearner(replace(unit, rao_method=method)), {}
    for measured in waves:
        learner.add_waves(measured)
    for rows in np.array_split(np.arange(len(sensed)), int(4 * np.ptp(sensed.time_s) / _PERIOD_S)):
        part = sensed.rows(rows)
        learner.add_motion(part.time_s, part[channels.HEAVE], part[channels.WAVE_ELEVATION])
        learning = learner.learning()
        came, expected = learning.heave_spectrum, learning.expected_heave_spectrum
        if came and expected and learning.hours_learnt * 3600 > (_UNSCORED_PERIODS + 0.5) * _PERIOD_S:
            scores[learning.period_end_s] = (
                fit(banded(came.density_m2_per_hz), banded(expected.density_m2_per_hz)),
                abs(expected.significant_height_m / came.significant_height_m - 1),
            )
    return np.array(list(scores.values()))


def _truth(unit: Subject, hours: float) -> Series:
    """A spread sea on the bow, which rises and lengthens."""

    def weather_at(time_s: float) -> Weather:
        return Weather(jonswap_sea(2.5 + time_s / 20_000, 9.5 + time_s / 15_000, math.radians(160), 4.0))

    run, blocks = Run(unit.floater, unit.mooring, Options(dynamic_lines=False, longest_step_s=_ROW_S / 2)), []
    for block in run.endless(weather_at, _PERIOD_S, seed=7):
        blocks.append(block)
        if block.time_s[-1] > 3600 * hours:
            break
    return Series.concatenate(blocks).rows(slice(None, None, round(_ROW_S / run.simulator.step_s)))


def _fits_ahead(unit: Unit, sensed: Series, predictor: str, with_waves: bool) -> list[float]:
    time_s, heave_m = sensed.time_s, sensed[channels.HEAVE]
    waves_m = sensed[channels.WAVE_ELEVATION] if with_waves else None
    advice = HeaveAdvisor(unit.criteria, predictor).update(time_s, heave_m, waves_m)
    rows = np.flatnonzero((time_s >= _SETTLED_S) & (time_s < time_s[-1] - max(REPORTED_HORIZONS_S)))
    return [
        fit(heave_m[rows + round(ahead_s / _ROW_S)], advice[f"heave_in_{ahead_s}s_m"][rows])
        for ahead_s in REPORTED_HORIZONS_S
    ]
