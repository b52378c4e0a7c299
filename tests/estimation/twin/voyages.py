"""Simulated runs, the sensors that watch them, and how an estimate is scored."""

import math
from functools import cache

import numpy as np

from estimation import channels
from estimation.motion.merged import MergedMotion
from estimation.series import Series
from estimation.simulation.options import Options
from estimation.simulation.runs import Run
from estimation.simulation.weather import Weather, jonswap_sea
from estimation.twin.default.estimator import DEFAULT
from estimation.twin.grid import as_measured_s
from estimation.twin.method import ESTIMATES, STEP_S
from estimation.twin.monitor import TwinMonitor
from estimation.twin.subject import Subject
from estimation.twin.training import with_noise
from storage.site import load_preset

POSE = dict(zip(channels.POSE, [0.05] * 3 + [math.radians(0.05)] * 3, strict=True))
ACCELERATIONS = POSE | {channels.SURGE_ACCELERATION: 0.001, channels.HEAVE_ACCELERATION: 0.001}
MRU = {name: POSE[name] for name in channels.POSE[2:5]}
HEAVE = {channels.HEAVE: 0.05}
GNSS = (channels.SURGE, channels.SWAY, channels.YAW)


@cache
def subject_of(preset="oc4-turbine"):
    unit = load_preset(preset)
    return Subject(unit.floater, unit.mooring)


def simulated(preset, weather, duration_s, seed=11, *events):
    subject = subject_of(preset)
    run = Run(subject.floater, subject.mooring, Options(dynamic_lines=False))
    truth = run.whole(weather, duration_s, seed, *events)
    return truth.rows(slice(None, None, round(STEP_S / run.simulator.step_s)))


@cache
def oblique_sea():
    """OC4 at work in Hs 4 m and Tp 10 s, which comes from 140° off the bow."""
    return simulated("oc4-turbine", Weather(jonswap_sea(4, 10, math.radians(40), 10), 14), 500)


def sensed(truth, noise):
    return with_noise(truth, noise, np.random.default_rng(0))


def changed(series, **columns):
    return Series(series.time_s, {**series.columns, **columns})


def held(motion, names, rows):
    """These channels come only once in so many rows."""
    source = np.maximum((np.arange(len(motion)) - 3) // rows * rows + 3, 0)
    return changed(motion, **{name: motion[name][source] for name in names})


def merged(motion):
    return MergedMotion(motion, as_measured_s(motion), motion.time_s, np.ones(len(motion), dtype=bool))


def monitor_of(subject=None, method=DEFAULT, ready=True):
    return TwinMonitor(subject or subject_of(), "method", method, {}, ready)


def watched(motion, subject=None, rows=100, monitor=None):
    """The estimates, and the outlook after each block, by its time."""
    monitor, whole, parts, outlooks = monitor or monitor_of(subject), merged(motion), [], {}
    for first in range(0, len(motion), rows):
        block = whole.rows(slice(first, first + rows))
        now_s = block.motion.time_s[-1]
        parts.append(monitor.update(block, now_s))
        outlooks[now_s] = monitor.outlook(now_s)
    return Series.concatenate([*parts, monitor.finish()]), outlooks


def last(outlooks):
    return outlooks[max(outlooks)]


def scores(truth, estimates, from_s=120.0, to_s=math.inf):
    """The elevation's correlation, the loads' three fits, and each error's RMS in stated deviations."""
    estimates = estimates.rows(
        (estimates.time_s >= from_s) & (estimates.time_s < min(to_s, truth.time_s[-1] - 4))
    )
    real = np.array([np.interp(estimates.time_s, truth.time_s, truth[name]) for name in ESTIMATES])
    ours = np.array([estimates[name] for name in ESTIMATES])
    stated = np.array([estimates[channels.deviation(name)] for name in ESTIMATES])
    fits = 1 - np.sqrt(((real - ours) ** 2).mean(axis=1)) / real.std(axis=1)
    return (
        np.corrcoef(real[0], ours[0])[0, 1],
        fits[1:],
        np.sqrt((((real - ours) / stated) ** 2).mean(axis=1)),
    )
