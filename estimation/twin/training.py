"""The runs that a twin's methods learn from."""

import numpy as np

from estimation.series import Series
from estimation.simulation.options import Options
from estimation.simulation.weather import Weather, jonswap_sea
from estimation.twin.method import STEP_S
from estimation.twin.settings import SeaState
from estimation.twin.subject import Subject

RUN_S = 1800.0


def simulated_run(subject: Subject, weather: Weather, seed: int, duration_s: float = RUN_S) -> Series:
    """The truth at `STEP_S`, from the nonlinear simulator with dynamic lines."""
    from estimation.simulation.runs import Run

    run = Run(subject.floater, subject.mooring, Options(longest_step_s=STEP_S))
    rows = run.whole(weather, duration_s, seed)
    return rows.rows(slice(None, None, round(STEP_S / run.simulator.step_s)))


def training_run(subject: Subject, sea: SeaState, number: int) -> Series:
    """A long-crested sea along +x, with no wind. Its seed is one that no experiment uses."""
    return simulated_run(subject, Weather(jonswap_sea(*sea)), seed=900_000 + number)


def with_noise(truth: Series, deviations: dict[str, float], random: np.random.Generator) -> Series:
    """Only these channels, each with white noise: no truth is left in it."""
    noisy = {name: truth[name] + random.normal(0, sd, len(truth)) for name, sd in deviations.items()}
    return Series(truth.time_s, noisy)
