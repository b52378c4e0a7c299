"""Made-up motion for tests."""

import math

import numpy as np

from estimation import channels
from estimation.readings import TABLE_FORMAT, Reading
from estimation.series import Series
from estimation.waves.forecast import Forecast


def irregular(time_s, sd=0.3, period_s=11.0, seed=0):
    """A Gaussian record with a peak at `period_s`."""
    random = np.random.default_rng(seed)
    frequency_hz = np.abs(random.normal(1 / period_s, 0.18 / period_s, 120))
    phase = random.uniform(0, math.tau, 120)
    return sd * math.sqrt(2 / 120) * np.cos(math.tau * np.outer(time_s, frequency_hz) + phase).sum(axis=1)


def readings(time_s, feed="MRU", format="tss1", **columns):
    columns = {name: np.broadcast_to(values, len(time_s)).tolist() for name, values in columns.items()}
    return [
        Reading(feed, format, t, t, {name: values[row] for name, values in columns.items()})
        for row, t in enumerate(np.asarray(time_s, dtype=float).tolist())
    ]


def pose_readings(time_s, **columns):
    return readings(time_s, "log", TABLE_FORMAT, **(dict.fromkeys(channels.POSE, 0.0) | columns))


def in_arrival_order(*streams):
    return sorted((reading for stream in streams for reading in stream), key=lambda r: r.arrived_s)


def write_motion_log(path, time_s, **columns):
    table = np.column_stack([time_s, *(np.broadcast_to(c, len(time_s)) for c in columns.values())])
    np.savetxt(path, table, fmt="%.4f", delimiter=",", header=",".join(["time_s", *columns]), comments="")
    return path


def steady_forecast(issued_s, hs_m=2.0, tp_s=10.0):
    time_s = issued_s + 3600 * np.arange(67.0)
    return Forecast("Test", issued_s, Series(time_s, {"hs_m": hs_m + 0 * time_s, "tp_s": tp_s + 0 * time_s}))
