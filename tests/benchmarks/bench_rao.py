"""The thesis's ways to learn an RAO beside ours, each scored on the 20 minutes after those it has seen.

    python -m tests.benchmarks.bench_rao [RECORD.csv ...] [--storm NDBC_FILE]

A record has columns `time_s`, `heave_m` and `wave_elevation_m`. With --storm, the buoy's spectra for the
24 hours around its highest sea drive a made-up hull, and a simulated radar sees them.
"""

import argparse
import time
from dataclasses import replace
from pathlib import Path

import numpy as np

from estimation.rao.learner import METHODS, RaoLearner
from estimation.rao.thesis import banded
from storage.site import load_preset
from storage.wave_files import read_waves
from tests.estimation.rao.hulls import radar, realise, semi

FIRST_SCORED = 4
"""The mean of four needs as many periods first."""


def report(name, time_s, heave_m, elevation_m, waves):
    for method in METHODS:
        learner = RaoLearner(replace(load_preset("drilling-semi"), rao_method=method))
        for measured in waves:
            learner.add_waves(measured)
        scores, started_s = {}, time.process_time()
        for rows in np.array_split(np.arange(len(time_s)), int(np.ptp(time_s) / 300)):
            learner.add_motion(time_s[rows], heave_m[rows], elevation_m[rows])
            learning = learner.learning()
            if learning.hours_learnt * 3 > FIRST_SCORED + 0.5:
                scores[learning.period_end_s] = score(
                    learning.heave_spectrum, learning.expected_heave_spectrum
                )
        fitness, error = np.array(list(scores.values())).T
        cost_s = (time.process_time() - started_s) / (len(scores) + FIRST_SCORED)
        print(
            f"| {name} | {method} | {len(scores)} | {fitness.mean():.2f} "
            f"| {error.mean():.1%} | {error.max():.1%} | {cost_s:.2f} |"
        )


def score(measured, expected):
    """NRMSE fitness at the thesis's 37 frequencies, and the relative error in significant heave."""
    truth, estimate = banded(measured.density_m2_per_hz), banded(expected.density_m2_per_hz)
    fitness = 1 - np.linalg.norm(truth - estimate) / np.linalg.norm(truth - truth.mean())
    return fitness, abs(expected.significant_height_m / measured.significant_height_m - 1)


def storm(path):
    seas = [waves.spectrum for waves in read_waves(path)]
    first = max(0, int(np.argmax([sea.significant_height_m for sea in seas])) - 16)
    seas, random = seas[first : first + 24], np.random.default_rng(0)
    heave_m = np.concatenate([realise(sea, lambda f: semi(f, 20.0), 3600, random)[0] for sea in seas])
    waves = [radar(seas[period // 3], 1200.0 * (period + 1), random) for period in range(3 * len(seas))]
    return np.arange(float(len(heave_m))), heave_m, np.full(len(heave_m), np.nan), waves


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("records", nargs="*", type=Path)
    parser.add_argument("--storm", type=Path)
    arguments = parser.parse_args()
    if not arguments.records and not arguments.storm:
        parser.error("give a record or --storm")
    print("| Record | Method | Periods | Spectrum fitness | Mean error | Worst error | CPU s a period |")
    print("|---" * 7 + "|")
    for path in arguments.records:
        table = np.genfromtxt(path, delimiter=",", names=True)
        report(path.name.split(".")[0], table["time_s"], table["heave_m"], table["wave_elevation_m"], [])
    if arguments.storm:
        report("storm", *storm(arguments.storm))


if __name__ == "__main__":
    main()
