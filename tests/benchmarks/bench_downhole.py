"""Accuracy and speed of the downhole model, on simulated seas.

python -m tests.benchmarks.bench_downhole
"""

import time

import numpy as np

from estimation.heave.outlook import HeaveCriteria
from estimation.waves.spectrum import FREQUENCY_HZ, Spectrum
from estimation.well.monitor import DownholeMonitor
from estimation.well.transfer import pressure_spectrum
from tests.estimation.well.wells import BINGHAM, STEPPED, UNIFORM, lumped_swing_Pa, sea_and_swing

JOB = HeaveCriteria(1.0, 180.0)
PERIODS_S = (7, 11, 16)


def report_linearisation():
    print(f"Linearised against true Bingham friction, deviation / largest swing, at periods {PERIODS_S}")
    for sd_m in (0.1, 0.5, 1.5):
        cells = []
        for period_s in PERIODS_S:
            time_s, heave_m, linear = sea_and_swing(BINGHAM, 600, 40, sd_m, period_s)
            linear, true = (
                np.abs(p[time_s > 60]) for p in (linear, lumped_swing_Pa(BINGHAM, time_s, heave_m))
            )
            deviation, largest = np.linalg.norm(linear) / np.linalg.norm(true), linear.max() / true.max()
            cells.append(f"{100 * (deviation - 1):+.0f} / {100 * (largest - 1):+.0f} %")
        print(f"| {4 * sd_m:g} m | {' | '.join(cells)} |")


def report_live_swing():
    print(
        f"Live swing against the frequency response, RMS error / error of deviation, at periods {PERIODS_S}"
    )
    for name, well in (("Newtonian", UNIFORM), ("Bingham", BINGHAM)):
        for rate_hz in (1, 10):
            cells = []
            for period_s in PERIODS_S:
                sea = sea_and_swing(well, 1200, period_s=period_s)
                time_s, heave_m, true = (column[:: 20 // rate_hz] for column in sea)
                live = DownholeMonitor(well, JOB).update(time_s, heave_m.round(2))["downhole_swing_Pa"]
                live, true = live[time_s > 300], true[time_s > 300]
                error, size = (live - true).std() / true.std(), live.std() / true.std()
                cells.append(f"{100 * error:.0f} / {100 * (size - 1):+.0f} %")
            print(f"| {name}, {rate_hz} Hz | {' | '.join(cells)} |")


def report_speed():
    heave = Spectrum(FREQUENCY_HZ, np.ones(len(FREQUENCY_HZ)))
    time_s, heave_m, _ = sea_and_swing(STEPPED, 1200, rate_hz=10)
    monitor = DownholeMonitor(STEPPED, JOB)
    monitor.update(time_s[:9000], heave_m[:9000])
    for name, call in (
        ("pressure_spectrum, three sections", lambda _: pressure_spectrum(STEPPED, heave)),
        (
            "update of one 10 Hz sample",
            lambda row: monitor.update(time_s[row : row + 1], heave_m[row : row + 1]),
        ),
        ("outlook", lambda _: monitor.outlook()),
    ):
        started_s = time.process_time()
        for row in range(9000, 10_000):
            call(row)
        print(f"{name}: {1e3 * (time.process_time() - started_s):.0f} µs")


if __name__ == "__main__":
    report_speed()
    report_live_swing()
    report_linearisation()
