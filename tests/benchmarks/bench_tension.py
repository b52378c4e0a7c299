"""Tension's accuracy by sensor quality, against OpenFAST's lines and on other moorings, and its cost.

Given the names of records, it makes only the table by sensors, for those.
"""

import math
import sys
import time
from dataclasses import replace
from pathlib import Path

import numpy as np
import rainflow
from scipy.interpolate import CubicSpline

from estimation import channels
from estimation.mooring.tension.estimator import TensionEstimator, compile_kernels
from estimation.series import Series
from storage.site import load_preset
from tests.estimation.mooring.tension import trial
from tests.estimation.mooring.tension.trial import Sensors

RECORDS = Path(__file__).resolve().parents[3] / "shared" / "data" / "oc4"
HELD_OUT = ("parked_hs2.5", "parked_hs3.5", "parked_hs4.5", "operating_u8", "operating_u18")
WARM_UP_S = 120

SHIP = Sensors(mru_noise=0.01, gnss_hz=1, wander_s=30, gnss_after_s=0.03)
SUITES = {
    "Exact, 10 Hz": Sensors(mru_noise=0, gnss_noise_m=0, heading_noise_deg=0),
    "10 Hz, 5 cm and 0.05°": Sensors(),
    "The same, with accelerations": Sensors(acceleration_noise_mps2=0.001),
    "1 Hz GNSS of 2 cm, and an MRU": replace(SHIP, gnss_noise_m=0.02),
    "1 Hz GNSS of 10 cm, and an MRU": replace(SHIP, gnss_noise_m=0.1),
    "1 Hz GNSS of 50 cm, and an MRU": replace(SHIP, gnss_noise_m=0.5),
    "Everything at 1 Hz, 2 cm": Sensors(1, 0.02, 1, 0.02, resolution=0.01),
}


def record(name):
    table = np.genfromtxt(next(RECORDS.glob(f"{name}*")), delimiter=",", names=True)
    pose = np.column_stack([table[column.replace("_rad", "_deg")] for column in channels.POSE]) * trial.METRES
    return CubicSpline(table["time_s"], pose), Series(
        table["time_s"], {n: table[n] for n in table.dtype.names}
    )


def equivalent_load(tension):
    return sum(count * size**3 for size, count in rainflow.count_cycles(tension)) ** (1 / 3)


def figures(mooring, loads, truth, from_s=WARM_UP_S, line=None):
    """For the line whose tension varies most, against the truth at its own rate."""
    loads, truth = (s.rows((s.time_s >= from_s) & (s.time_s <= truth.time_s[-1] - 4)) for s in (loads, truth))
    line = trial.per_line(truth, mooring).std(axis=1).argmax() if line is None else line
    error = trial.errors_N(loads, truth, mooring)[line]
    ours, real = loads[channels.tension(line + 1)], truth[channels.tension(line + 1)]
    return (
        np.sqrt(np.mean(error**2)) / 1e3,
        100 * (ours.max() / real.max() - 1),
        100 * (equivalent_load(ours) / equivalent_load(real) - 1),
        100 * np.mean(np.abs(error) <= 1.96 * loads[channels.tension_sd(line + 1)]),
        100 * np.mean(loads["line_model"] == 2),
    )


def show(label, rows):
    """The least and the greatest of each figure."""
    styles = (".1f", "+.1f", "+.0f", ".0f", ".0f")
    spans = zip(np.min(rows, axis=0), np.max(rows, axis=0), styles, strict=True)
    cells = (" to ".join(dict.fromkeys((f"{low:{s}}", f"{high:{s}}"))) for low, high, s in spans)
    print(f"| {label} | {' | '.join(cells)} |", flush=True)


def score(mooring, pose, truth, sensors, seed, dynamic=True):
    loads = trial.estimate(mooring, sensors.readings(pose, truth.time_s[-1], seed), dynamic).loads
    return figures(mooring, loads, truth)


def by_sensors(mooring, cases):
    print("| Sensors | RMS error, kN | Peak, % | Fatigue load, % | In the 95 % band, % | Dynamic, % |")
    for label, sensors in SUITES.items():
        show(label, [score(mooring, *case, sensors, seed) for seed, case in enumerate(cases)])
    rows = [score(mooring, *case, Sensors(), seed, dynamic=False) for seed, case in enumerate(cases)]
    show("Catenary alone, 10 Hz, 5 cm", rows)


def by_heading(mooring, pose, truth):
    turns = [trial.turned(mooring, pose, math.radians(angle)) for angle in (30, 90, 135, 250)]
    show("Axes turned by 30° to 250°", [score(*turn, truth, Sensors(), 0) for turn in turns])


def after_failure(mooring):
    pose, truth = record("failure_line2")
    estimator = TensionEstimator(mooring, dynamic=True)
    estimator.set_lost(frozenset({1}), 415.0)
    loads = trial.run(estimator, trial.merge(Sensors().readings(pose, truth.time_s[-1]))).loads
    show("The two lines left after a failure", [figures(mooring, loads, truth, 415, line) for line in (0, 2)])


def speed(mooring):
    merged = trial.merge(Sensors().readings(trial.hull(600), 600))
    rows = len(merged.motion)
    for dynamic in (True, False):
        start_s = time.process_time()
        trial.run(TensionEstimator(mooring, dynamic), merged)
        block_s = time.process_time() - start_s
        estimator, calls_s = TensionEstimator(mooring, dynamic), []
        for row in range(2000):
            one = merged.rows(slice(row, row + 1))
            start_s = time.perf_counter()
            estimator.update(one, one.arrived_s[0])
            calls_s.append(time.perf_counter() - start_s)
        print(
            f"{len(mooring.lines)} lines, {dynamic=}: {1e6 * block_s / rows:.0f} µs a row in a block, "
            f"{1e6 * np.median(calls_s):.0f} µs a live call"
        )


def main():
    compile_kernels()
    oc4, rig = load_preset("oc4-turbine").mooring, load_preset("drilling-semi").mooring
    if names := sys.argv[1:]:
        by_sensors(oc4, [record(name) for name in names])
        return
    speed(oc4)
    speed(rig)
    if RECORDS.is_dir():
        cases = [record(name) for name in HELD_OUT]
        by_sensors(oc4, cases)
        by_heading(oc4, *cases[2])
        after_failure(oc4)
    poses = [trial.hull(600, sd, period_s) for sd, period_s in ((0.2, 8), (0.5, 11), (1.0, 14))]
    by_sensors(rig, [(pose, trial.true_loads(rig, pose, 600)) for pose in poses])


if __name__ == "__main__":
    main()
