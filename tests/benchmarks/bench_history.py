"""Disk use and speed of the history, and speed of the tables. The data are simulated."""

import argparse
import tempfile
import time
from pathlib import Path

import numpy as np

from desktop.commands import export
from estimation import channels
from estimation.records import Records
from estimation.series import Series
from storage.history import History
from storage.motion_log import MotionLogSource
from storage.tables import SeriesWriter

RATE_HZ = 10
DURATION_S = 1800
ROWS_PER_COMMIT = 5


def simulated_streams(duration_s):
    """35 columns in four streams. Readings are rounded as a sensor rounds them; the rest use every bit."""
    rng = np.random.default_rng(1)
    time_s = 1.8e9 + np.arange(duration_s * RATE_HZ) / RATE_HZ

    def waves():
        return sum(0.3 * np.sin(w * time_s + rng.uniform(0, 6)) for w in rng.uniform(0.3, 1.0, 8))

    return {
        "readings/PSXN/mru": Series(time_s, {f"reading_{n}": waves().round(2) for n in range(6)}),
        "motion": Series(time_s, {name: waves() for name in (*channels.POSE, channels.WELL_HEAVE)}),
        "heave": Series(time_s, {f"heave_{n}_m": waves() for n in range(8)}),
        "mooring": Series(time_s, {channels.tension(n): 1e6 + 1e5 * waves() for n in range(1, 15)}),
    }


def measure_history(folder):
    path, streams, rows = folder / "history.db", simulated_streams(DURATION_S), DURATION_S * RATE_HZ
    with History.open(path) as history:
        empty_bytes = path.stat().st_size
        started_s = time.process_time()
        for row in range(0, rows, ROWS_PER_COMMIT):
            part = slice(row, row + ROWS_PER_COMMIT)
            history.append([Records("Rig", {name: series.rows(part) for name, series in streams.items()})])
        print(f"Live writing: {(time.process_time() - started_s) / DURATION_S:.2%} of a core")
        print(f"Write-ahead log: {path.with_name('history.db-wal').stat().st_size / 1e6:.1f} MB")
        started_s = time.process_time()
        read = sum(map(len, history.samples("Rig")))
        print(f"Reading samples with estimates: {read / (time.process_time() - started_s):,.0f} rows/s")
    print(f"Disk use: {(path.stat().st_size - empty_bytes) / DURATION_S * 86_400 / 1e6:.0f} MB a day")

    parser = argparse.ArgumentParser()
    export.add_arguments(parser)
    started_s = time.process_time()
    export.run(parser.parse_args(["--db", str(path), "--out", str(folder / "export.csv")]))
    print(f"Export: {rows / (time.process_time() - started_s):,.0f} rows/s")


def measure_motion_log(folder):
    path = folder / "motion.csv"
    with SeriesWriter(path, channels.POSE[:5]) as writer:
        writer.write(simulated_streams(20_000)["motion"])
    started_s = time.process_time()
    rows = sum(1 for _ in MotionLogSource(path, "log"))
    print(f"Reading a motion log of 6 columns: {(time.process_time() - started_s) / rows * 1e6:.1f} µs a row")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        measure_history(Path(name))
        measure_motion_log(Path(name))
