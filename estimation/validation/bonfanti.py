"""Bonfanti et al. 2020: the wave loads on ISWEC, by sensor set, and with the plant changed."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from estimation import channels
from estimation.series import FloatArray, Series
from estimation.simulation.floater import Floater
from estimation.simulation.weather import Weather, jonswap_sea
from estimation.twin.bonfanti import FILTER, NETWORK
from estimation.twin.bonfanti.sensors import ENCODER_NOISE, FULL, IMU, IMU_DGPS, MRU, SensorSet
from estimation.twin.method import Estimator
from estimation.twin.methods import METHODS
from estimation.twin.subject import Subject
from estimation.twin.training import simulated_run, with_noise
from estimation.validation.comparison import Bench, Comparison
from estimation.validation.scoring import estimated, scored_rows

SEAS = ((0.75, 4.0), (1.25, 5.0), (1.75, 5.85), (2.25, 6.75))
"""Hs in metres and the energy period in seconds: the paper's table 1."""

_Start = Callable[[], Estimator]
_AXES = ("surge", "heave", "pitch")
_TRAINING_SEED, _TEST_SEED = 20_200, 20_300
_CHANGES = (("Mass", 0.85), ("Mass", 1.15), ("Stiffness", 0.85), ("Stiffness", 1.15))
_HEADINGS = ("Published filter", "Our filter", "Published network", "Our network", "Our default")


@dataclass(frozen=True)
class _Case:
    """The published fits are in surge, heave and pitch."""

    sensors: SensorSet
    noisy: bool
    by_filter: tuple[float, float, float]
    by_network: tuple[float, float, float]

    @property
    def name(self) -> str:
        return f"{self.sensors.name}, {'noise' if self.noisy else 'no noise'}"


_CASES = (
    _Case(FULL, False, (0.928, 0.981, 0.917), (0.974, 0.965, 0.977)),
    _Case(MRU, False, (0.910, 0.971, 0.901), (0.951, 0.941, 0.961)),
    _Case(IMU_DGPS, False, (0.910, 0.967, 0.902), (0.950, 0.939, 0.959)),
    _Case(IMU, False, (0.893, 0.758, 0.889), (0.913, 0.542, 0.940)),
    _Case(MRU, True, (0.898, 0.873, 0.895), (0.950, 0.771, 0.955)),
    _Case(IMU_DGPS, True, (0.875, 0.744, 0.824), (0.912, 0.327, 0.863)),
    _Case(IMU, True, (0.878, 0.744, 0.819), (0.854, 0.322, 0.839)),
)
"""The first is from the paper's tables 3 and 4, and the rest from its table 6."""


def goodness(truth: FloatArray, estimate: FloatArray) -> float:
    """The paper's equation 30: 1 − ‖truth − estimate‖ / ‖truth‖."""
    return float(1 - np.linalg.norm(truth - estimate) / np.linalg.norm(truth))


def sea(hs_m: float, energy_period_s: float) -> Weather:
    spectrum = jonswap_sea(hs_m, energy_period_s)[0].spectrum
    return Weather(jonswap_sea(hs_m, energy_period_s**2 * spectrum.moment(0) / spectrum.moment(-1)))


def experiment(bench: Bench) -> list[Comparison]:
    from estimation.twin.bonfanti.filter import HarmonicFilter
    from estimation.twin.bonfanti.harmonics import tune
    from estimation.twin.bonfanti.network_training import train

    subject = bench.subject("iswec")
    seas, training_s, test_s, warm_up_s = (SEAS[2:3], 700, 130, 90) if bench.quick else (SEAS, 900, 400, 150)
    cases, changes = (_CASES[-1:], _CHANGES[1:2]) if bench.quick else (_CASES, _CHANGES)
    noisy = [case for case in cases if case.noisy]

    def runs(plant: Subject, states: Sequence[tuple[float, float]], seed: int, span_s: float) -> list[Series]:
        return [simulated_run(plant, sea(*each), seed + SEAS.index(each), span_s) for each in states]

    lessons, tests = runs(subject, seas, _TRAINING_SEED, training_s), runs(subject, seas, _TEST_SEED, test_s)
    sets = [case.sensors for case in noisy]
    tuned = tune(lessons)
    ours: list[_Start] = [
        partial(FILTER.start, subject, tuned),
        partial(NETWORK.start, subject, train(subject, lessons, sets)),
        partial(METHODS["default"].start, subject, {}),
    ]
    at_once: list[_Start] = [
        partial(HarmonicFilter, subject, tuned, lag_steps=0),
        partial(NETWORK.start, subject, train(subject, lessons, sets, ahead_steps=0)),
    ]
    fits = partial(_fits, warm_up_s=warm_up_s)
    by_set = [
        row for case in bench.progress(cases) for row in _rows(case.name, case, fits(ours, tests, case))
    ]
    no_lag = [
        row for case in bench.progress(noisy) for row in _rows(case.name, case, fits(at_once, tests, case))
    ]
    varied: list[Sequence[str | float]] = []
    for what, ratio in bench.progress(changes):
        plant = replace(subject, floater=_changed(subject.floater, what, ratio))
        records = runs(plant, seas[len(seas) // 4 :][:2], _TEST_SEED, test_s)
        case = _after_change(what)
        varied += _rows(f"{what} {ratio - 1:+.0%}", case, fits(ours, records, case))
    return [
        Comparison("Bonfanti: fit of the wave loads on ISWEC", ("Sensors", *_HEADINGS), by_set, _SET_NOTES),
        Comparison("Bonfanti: the same with no later samples", ("Sensors", *_HEADINGS[:-1]), no_lag),
        Comparison("Bonfanti: a changed plant, IMU with noise", ("Plant", *_HEADINGS), varied, _CHANGE_NOTES),
    ]


_SET_NOTES = (
    "Fit is 1 − ‖truth − estimate‖ / ‖truth‖. Ours is the mean over the paper's four seas, in new waves.",
    "Except for the full set, the paper weights 35 seas by an energy that it does not tabulate.",
    "Our methods use up to 2.5 s of later samples, and the paper's use none. Our hull is not the paper's.",
)
_CHANGE_NOTES = (
    "The estimators keep the unchanged model. Ours is the mean over the second and third seas.",
    "The published figures are the worst in pitch that the paper's text gives. It only plots the rest.",
)


def _changed(floater: Floater, what: str, ratio: float) -> Floater:
    """The paper's equation 33. Its mass includes the added mass at infinite frequency."""
    if what == "Mass":
        return replace(
            floater, mass=floater.mass + (ratio - 1) * (floater.mass + floater.radiation.added_mass)
        )
    return replace(floater, stiffness=ratio * floater.stiffness)


def _after_change(what: str) -> _Case:
    """In pitch the filter loses up to 0.18 with mass and 0.20 with stiffness. The network keeps 0.77."""
    by_filter = _CASES[-1].by_filter[2] - (0.18 if what == "Mass" else 0.20)
    return _Case(IMU, True, (math.nan, math.nan, by_filter), (math.nan, math.nan, 0.77))


def _fits(
    starts: Sequence[_Start], records: Sequence[Series], case: _Case, warm_up_s: float
) -> list[list[float]]:
    """By axis and method. Every set has the gyroscope's encoders."""
    noise = {name: sd * case.noisy for name, sd in {**case.sensors.noise, **ENCODER_NOISE}.items()}
    total = np.zeros((len(_AXES), len(starts)))
    for number, truth in enumerate(records):
        sensed, rows = with_noise(truth, noise, np.random.default_rng(number)), scored_rows(truth, warm_up_s)
        for column, start in enumerate(starts):
            estimates = estimated(start(), sensed)
            total[:, column] += [goodness(truth[n][rows], estimates[n][rows]) for n in channels.EXCITATION]
    return [[float(each) / len(records) for each in row] for row in total]


def _rows(name: str, case: _Case, fits: list[list[float]]) -> list[Sequence[str | float]]:
    return [
        (f"{name}: {axis}", by_filter, ours[0], by_network, *ours[1:])
        for axis, by_filter, by_network, ours in zip(
            _AXES, case.by_filter, case.by_network, fits, strict=True
        )
    ]
