"""Huang et al.'s experiment: six seas, against gradient descent, and a step in a parameter."""

import math
from dataclasses import replace

import numpy as np

from estimation.mooring.layout import Mooring
from estimation.series import BoolArray, FloatArray
from estimation.simulation.floater import Floater
from estimation.simulation.weather import RegularWave, Weather, jonswap_sea
from estimation.twin.parameters.control_model import Motion, coupled_terms, fitted, free_run, published_terms
from estimation.twin.parameters.laws import Tuning
from estimation.validation.comparison import Bench, Comparison
from estimation.validation.huang_plant import record
from estimation.validation.huang_step import step_change

SEAS = (
    (5, 2.1, 9.74),
    (10, 2.88, 9.98),
    (11.4, 3.62, 10.29),
    (18, 4.44, 10.66),
    (22, 5.32, 11.06),
    (25, 6.02, 11.38),
)
"""Wind, Hs and Tp, from the paper's table III."""
PUBLISHED_MAPE_PERCENT, PUBLISHED_R2 = 5.0, 0.95
_RUN_S = 200.0
_TRAINING = Weather(RegularWave(2.0, 11.0, math.radians(60)), 5.0, math.radians(60))
_TOWARDS_RAD = math.radians(30)
_TUNING = Tuning(adaptive_gain_per_s=1e4, least_excitation=1e-10)
"""The paper's k, λ and L. A regular wave excites very little, which only noise-free signals can bear."""
_GRADIENT_GAINS_PER_S2 = (1.0, 10.0)
_FILTERS_S = (0.1, 1.0, 3.0)
_MODES = ("surge", "pitch", "heave")
_UNITS = {"oc4-hybrid": "the hybrid, twelve states", "oc4-turbine": "a plain floater, six states"}
_HEADINGS = ("", "published", "adaptive law", "gradient descent", "our default")


def experiment(bench: Bench) -> list[Comparison]:
    comparisons = []
    for name in bench.progress(list(_UNITS)[: 1 if bench.quick else None]):
        subject = bench.subject(name)
        comparisons += _six_seas(subject.floater, subject.mooring, _UNITS[name], bench.quick)
        comparisons.append(step_change(subject.floater, subject.mooring, _UNITS[name], bench.quick))
    return comparisons


def scores(theta: FloatArray, motion: Motion) -> FloatArray:
    """Σ|error|/Σ|motion| in per cent, then R², for surge, pitch and heave, over free runs of 200 s."""
    count = max(int(len(motion.load) * motion.step_s // _RUN_S), 1)
    runs = [motion.rows(n * _RUN_S, (n + 1) * _RUN_S) for n in range(count)]
    truth = np.concatenate([run.position for run in runs])[:, :3]
    error = np.concatenate([free_run(theta, run) for run in runs])[:, :3] - truth
    error = np.nan_to_num(error, nan=1e9).clip(-1e9, 1e9)
    share = np.abs(error).sum(axis=0) / np.abs(truth).sum(axis=0)
    return np.array([100 * share, 1 - (error**2).mean(axis=0) / truth.var(axis=0)])


def _six_seas(floater: Floater, mooring: Mooring, name: str, quick: bool) -> list[Comparison]:
    modes = 3 + len(floater.hinges)
    published, coupled = published_terms(modes), coupled_terms(modes)
    regular = record(floater, mooring, _TRAINING, _RUN_S, seed=1).lumped
    from_regular = [fitted(regular, published, "adaptive", _TUNING), _best_gradient(regular, published)]
    given, known = [], []
    for number, (wind_mps, hs_m, tp_s) in enumerate(SEAS[2:3] if quick else SEAS):
        weather = Weather(jonswap_sea(hs_m, tp_s, _TOWARDS_RAD), wind_mps, _TOWARDS_RAD)
        training = record(floater, mooring, weather, 400.0 if quick else 1200.0, seed=10 + number)
        test = record(floater, mooring, weather, _RUN_S if quick else 3 * _RUN_S, seed=20 + number)
        thetas = [*from_regular, _default(training.lumped, coupled)]
        given.append([scores(theta, test.lumped) for theta in thetas])
        outside = training.outside
        thetas = [fitted(outside, published, "adaptive", _TUNING), _best_gradient(outside, published)]
        known.append([scores(theta, test.outside) for theta in (*thetas, _default(outside, coupled))])
    notes = (
        "Each figure is that of the worst sea, over free runs of 200 s in a record that was not fitted to.",
        "MAPE is Σ|error|/Σ|motion|. The published figures are bounds for all three modes.",
        "As in the paper, the two laws learn in one regular wave and are given the sum of all loads on each "
        "body, so little but the mass is left to find. The floats work in all six seas here.",
    )
    harder = (
        "The loads given are the waves' and the rotor's thrust. Lines, drag and radiation must be learnt.",
        "Each law learns in another record of the same sea. Our default is the adaptive law with every "
        "coupling of the hull's modes. The paper has no such test.",
    )
    return [
        _table(
            f"Huang: {name}, given every load", np.array(given), (PUBLISHED_MAPE_PERCENT, PUBLISHED_R2), notes
        ),
        _table(f"Huang: {name}, given waves and thrust only", np.array(known), (math.nan, math.nan), harder),
    ]


def _table(
    title: str, found: FloatArray, published: tuple[float, float], notes: tuple[str, ...]
) -> Comparison:
    """`found` is (seas, methods, MAPE or R², modes)."""
    worst = {"MAPE, %": found[:, :, 0].max(axis=0), "R²": found[:, :, 1].min(axis=0)}
    rows: list[list[str | float]] = [
        [f"{mode} {figure}", bound, *values[:, index].tolist()]
        for (figure, values), bound in zip(worst.items(), published, strict=True)
        for index, mode in enumerate(_MODES)
    ]
    return Comparison(title, _HEADINGS, rows, notes)


def _best_gradient(motion: Motion, terms: BoolArray) -> FloatArray:
    """The baseline gets its best chance: each row has the gain that best fits the training record."""
    tunings = (replace(_TUNING, gradient_gain_per_s2=gain) for gain in _GRADIENT_GAINS_PER_S2)
    thetas = np.array([fitted(motion, terms, "gradient", tuning) for tuning in tunings])
    misfit = (
        (thetas @ motion.regressors.T - np.gradient(motion.velocity.T, motion.step_s, axis=1)) ** 2
    ).sum(-1)
    best: FloatArray = thetas[misfit.argmin(axis=0), np.arange(len(terms))]
    return best


def _default(motion: Motion, terms: BoolArray) -> FloatArray:
    """With the filter whose model best runs free through the training record, and so is stable."""
    thetas = [fitted(motion, terms, "adaptive", replace(_TUNING, filter_s=k)) for k in _FILTERS_S]
    return max(thetas, key=lambda theta: float(scores(theta, motion)[1].sum()))
