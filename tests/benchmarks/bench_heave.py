"""Accuracy, calibration, steadiness and speed of the heave advisor.

    python -m tests.benchmarks.bench_heave [RECORD.csv ...]

A record is a CSV file, gzipped or not, with evenly sampled columns `time_s` and `heave_m`,
and optionally `wave_elevation_m`.
Without records, it measures simulated Gaussian seas and the speed.
"""

import argparse
import time
from itertools import pairwise, product
from pathlib import Path

import numpy as np
from scipy.interpolate import CubicSpline

from estimation.heave.advisor import REPORTED_HORIZONS_S, HeaveAdvisor
from estimation.heave.outlook import Decision, HeaveCriteria
from tests.estimation.heave.seas import gaussian_sea, passed_within

SETTLED_S = 900
RISK_BINS = (0, 0.01, 0.05, 0.2, 0.5, 0.8, 1.001)
JOBS = ((5, (1.5, 2.2)), (20, (2.0, 2.8)), (180, (2.6, 3.2, 3.8)), (3600, (3.7, 4.3, 4.9)))
"""Durations in seconds, each with limits in standard deviations."""


def fitness(truth, estimate):
    return 1 - np.sqrt(np.mean((truth - estimate) ** 2, axis=0)) / truth.std(axis=0)


def report_prediction(name, table):
    time_s, heave_m = table["time_s"], table["heave_m"]
    waves_m = table["wave_elevation_m"] if "wave_elevation_m" in table.dtype.names else None
    rows = np.flatnonzero((time_s >= time_s[0] + SETTLED_S) & (time_s < time_s[-1] - 21))
    truth = CubicSpline(time_s, heave_m)(time_s[rows, None] + REPORTED_HORIZONS_S)
    for predictor, with_waves in product(("arx", "adaptive"), (False, True)):
        if with_waves and waves_m is None:
            continue
        advisor = HeaveAdvisor(HeaveCriteria(1.0, 180.0), predictor)
        out = advisor.update(time_s, heave_m, waves_m if with_waves else None)
        predicted = np.column_stack([out[f"heave_in_{h}s_m"][rows] for h in REPORTED_HORIZONS_S])
        error_m = (truth - predicted)[:, REPORTED_HORIZONS_S.index(10)]
        covered = np.mean(np.abs(error_m) <= 1.96 * out["heave_in_10s_sd_m"][rows])
        cells = " | ".join(f"{value:.3f}" for value in fitness(truth, predicted))
        print(f"| {name} | `{predictor}`{' with waves' * with_waves} | {cells} | {100 * covered:.1f} % |")


def report_reliability(name, records, jobs):
    for duration_s, limits in jobs:
        stated, observed = [], []
        for time_s, heave_m in records:
            for limit in limits:
                criteria = HeaveCriteria(limit * heave_m.std(), duration_s)
                risk = HeaveAdvisor(criteria).update(time_s, heave_m)["p_exceed"]
                rows = np.isfinite(risk) & (time_s < time_s[-1] - duration_s)
                stated.append(risk[rows])
                observed.append(passed_within(time_s, heave_m - heave_m.mean(), criteria)[rows])
        stated, observed = np.concatenate(stated), np.concatenate(observed)
        bins = [(stated >= low) & (stated < high) for low, high in pairwise(RISK_BINS)]
        cells = [
            f"{100 * stated[b].mean():.1f} / {100 * observed[b].mean():.1f}" if b.mean() > 0.003 else "–"
            for b in bins
        ]
        print(f"| {name} | {duration_s} s | {' | '.join(cells)} |", flush=True)


def report_steadiness():
    time_s, heave_m = gaussian_sea(6 * 3600, seed=50)
    for limit_m in (3.3, 3.8):
        criteria = HeaveCriteria(limit_m, 180.0)
        out = HeaveAdvisor(criteria).update(time_s, heave_m)
        known = out["decision"] != Decision.NO_DATA
        plain = np.digitize(out["p_exceed"][known], [criteria.marginal_risk, criteria.no_go_risk])
        held, unheld = (np.count_nonzero(np.diff(d)) / 6 for d in (out["decision"][known], plain))
        risk = np.median(out["p_exceed"][known])
        print(f"median risk {risk:.2f}: {held:.1f} changes an hour, {unheld:.1f} without hysteresis")


def report_rise():
    shares = []
    for seed in range(8):
        time_s, heave_m = gaussian_sea(3300, seed=seed)
        advisor = HeaveAdvisor(HeaveCriteria(3.0, 180.0))
        advisor.update(time_s, heave_m * np.interp(time_s, [2400, 3000], [1, 2]))
        shares.append(advisor.outlook().significant_heave_m / 8)
    print(f"5 min after doubling: level reads {np.mean(shares):.0%} on average, {min(shares):.0%} at worst")


def report_speed():
    for rate_hz, duration_s in ((5, 1200), (10, 3600), (100, 1200)):
        time_s, heave_m = gaussian_sea(duration_s + 200, rate_hz=rate_hz)
        count = rate_hz * duration_s
        advisor = HeaveAdvisor(HeaveCriteria(3.0, 180.0))
        marks = [time.process_time()]
        advisor.update(time_s[:count], heave_m[:count])
        marks.append(time.process_time())
        for row in range(count, count + 1000):
            advisor.update(time_s[row : row + 1], heave_m[row : row + 1])
        marks.append(time.process_time())
        for _ in range(1000):
            advisor.outlook()
        block_s, live_s, outlook_s = np.diff([*marks, time.process_time()])
        print(
            f"{rate_hz} Hz: {duration_s} s in {block_s:.3f} s ({1e6 * block_s / count:.1f} µs a sample), "
            f"update of one sample {1e3 * live_s:.0f} µs, outlook {1e3 * outlook_s:.0f} µs"
        )


def main():
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("records", nargs="*", type=Path)
    paths = parser.parse_args().records
    tables = [np.genfromtxt(path, delimiter=",", names=True) for path in paths]
    records = [(table["time_s"], table["heave_m"]) for table in tables]
    if records:
        print(f"Fitness {REPORTED_HORIZONS_S} s ahead; 95 % band's coverage at 10 s")
        for path, table in zip(paths, tables, strict=True):
            report_prediction(path.name, table)
    else:
        report_speed()
        report_steadiness()
        report_rise()
    print(f"Risk in %, stated / observed, in bins with edges {RISK_BINS}")
    if records:
        report_reliability("records", records, JOBS[:3])
        return
    for width in (0.08, 0.3):
        seas = [gaussian_sea(4 * 3600, rate_hz=1, width=width, period_s=16, seed=seed) for seed in range(3)]
        report_reliability(f"width {width}", seas, JOBS)


if __name__ == "__main__":
    main()
