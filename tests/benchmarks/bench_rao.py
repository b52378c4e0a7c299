"""The thesis's ways to learn an RAO beside ours, each scored on the 20 minutes after those it has seen.

    python -m tests.benchmarks.bench_rao [RECORD.csv ...] [--storm NDBC_FILE]

A record has columns `time_s`, `heave_m` and `wave_elevation_m`. With --storm, the buoy's spectra for the
24 hours around its highest sea drive a made-up hull, and a simulated radar sees them.
"""

import argparse
import time
from pathlib import Path

import numpy as np

from estimation.rao.methods import METHODS
from estimation.series import Series
from estimation.validation.vettestad import spectrum_scores
from storage.site import load_preset
from storage.wave_files import read_waves
from tests.estimation.rao.hulls import radar, realise, semi


def report(name, time_s, heave_m, elevation_m, waves):
    sensed = Series(time_s, {"heave_m": heave_m, "wave_elevation_m": elevation_m})
    for method in METHODS:
        started_s = time.process_time()
        fitness, error = spectrum_scores(load_preset("drilling-semi"), method, sensed, waves).T
        cost_s = (time.process_time() - started_s) * 1200 / np.ptp(time_s)
        print(
            f"| {name} | {method} | {len(error)} | {fitness.mean():.2f} "
            f"| {error.mean():.1%} | {error.max():.1%} | {cost_s:.2f} |"
        )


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
