"""A moving hull, its sensors, and the path from their readings to tensions."""

import math
from dataclasses import dataclass, replace

import numpy as np
from scipy.interpolate import CubicSpline
from scipy.signal import lfilter

from estimation import channels
from estimation.mooring.dynamic.lines import DynamicMooring
from estimation.mooring.tension.estimator import Loads, TensionEstimator
from estimation.motion.merger import MotionMerger
from estimation.rigid_body import rotation
from estimation.series import Series
from storage.site import load_preset
from tests.seas import in_arrival_order, irregular, readings

METRES = np.array([1, 1, 1, *[math.radians(1)] * 3])
"""A noise or a motion of one metre goes with one degree."""


def hull(duration_s, sd=0.5, period_s=10.0, seed=0):
    """The pose as a function of time: waves on a slow drift."""
    time_s = np.arange(-1, duration_s + 1, 0.1)
    waves = [irregular(time_s, sd, period_s, 10 * seed + axis) for axis in range(6)]
    drift = [irregular(time_s, 2 * sd, 110, 10 * seed + 6 + axis) for axis in range(3)]
    pose = np.array(waves).T * [1, 0.6, 0.8, 0.6, 0.8, 0.2]
    pose[:, [0, 1, 5]] += np.array(drift).T * [1, 1, 0.3]
    return CubicSpline(time_s, pose * METRES)


def turned(mooring, pose, angle_rad):
    """The same event, in axes in which the waves travel towards `angle_rad`."""
    turn = rotation(0, 0, angle_rad)
    lines = [
        replace(line, fairlead_m=tuple(turn @ line.fairlead_m), anchor_m=tuple(turn @ line.anchor_m))
        for line in mooring.lines
    ]
    attitude = turn @ rotation(*pose(pose.x)[:, 3:].T) @ turn.T
    roll, yaw = (
        np.arctan2(attitude[:, 2, 1], attitude[:, 2, 2]),
        np.arctan2(attitude[:, 1, 0], attitude[:, 0, 0]),
    )
    table = np.column_stack([pose(pose.x)[:, :3] @ turn.T, roll, -np.arcsin(attitude[:, 2, 0]), yaw])
    return replace(mooring, lines=tuple(lines)), CubicSpline(pose.x, table)


def true_loads(mooring, pose, duration_s):
    """The dynamic lines on the exact motion, at 10 Hz."""
    time_s = np.arange(round(10 * duration_s)) / 10
    lines = DynamicMooring(mooring)
    lines.reset(-0.1, pose(-0.1), pose(-0.1, 1))
    return lines.advance(time_s, pose(time_s), pose(time_s, 1))


@dataclass(frozen=True)
class Sensors:
    """An MRU, and a receiver for position and heading whose error may wander with `wander_s`."""

    mru_hz: float = 10.0
    mru_noise: float = 0.05
    gnss_hz: float = 10.0
    gnss_noise_m: float = 0.05
    heading_noise_deg: float = 0.05
    wander_s: float = 0.0
    gnss_after_s: float = 0.0
    acceleration_noise_mps2: float | None = None
    resolution: float = 1e-9

    def readings(self, pose, duration_s, seed=0, fault=lambda time_s, pose: pose):
        """`fault` spoils the measured pose; NaN there is a value that was not sent."""
        random = np.random.default_rng(seed)
        mru_s = np.arange(round(duration_s * self.mru_hz)) / self.mru_hz
        gnss_s = np.arange(round(duration_s * self.gnss_hz)) / self.gnss_hz + self.gnss_after_s
        error = random.normal(size=(len(gnss_s), 6))
        if self.wander_s:
            kept = math.exp(-1 / (self.gnss_hz * self.wander_s))
            error[:, :2] = lfilter([math.sqrt(1 - kept**2)], [1, -kept], error[:, :2], axis=0)
        error *= [self.gnss_noise_m] * 2 + [self.heading_noise_deg] * 4
        gnss = fault(gnss_s, self._rounded(pose(gnss_s) + error * METRES))
        mru = fault(
            mru_s, self._rounded(pose(mru_s) + random.normal(0, self.mru_noise, (len(mru_s), 6)) * METRES)
        )
        from_mru = {channels.POSE[axis]: mru[:, axis] for axis in (2, 3, 4)}
        if self.acceleration_noise_mps2 is not None:
            felt = pose(mru_s, 2) + random.normal(0, self.acceleration_noise_mps2, mru.shape)
            from_mru |= {channels.SURGE_ACCELERATION: felt[:, 0], channels.HEAVE_ACCELERATION: felt[:, 2]}
        from_gnss = {channels.POSE[axis]: gnss[:, axis] for axis in (0, 1, 5)}
        both = in_arrival_order(readings(gnss_s, "GNSS", "gga", **from_gnss), readings(mru_s, **from_mru))
        sent = (replace(r, values={n: v for n, v in r.values.items() if not math.isnan(v)}) for r in both)
        return [reading for reading in sent if reading.values]

    def _rounded(self, pose):
        return np.round(pose / (self.resolution * METRES)) * self.resolution * METRES


def merge(sent):
    return MotionMerger(load_preset("oc4-turbine"), sent[0].arrived_s).merge(sent, sent[-1].arrived_s)


def joined(parts):
    tables = (Series.concatenate([getattr(p, name) for p in parts]) for name in ("loads", "pose", "motion"))
    return Loads(*tables, np.concatenate([part.seen_s for part in parts]))


def run(estimator, merged):
    return joined([estimator.update(merged, merged.arrived_s[-1]), estimator.finish()])


def estimate(mooring, sent, dynamic=True):
    return run(TensionEstimator(mooring, dynamic), merge(sent))


def per_line(loads, mooring, name=channels.tension):
    return np.array([loads[name(n + 1)] for n in range(len(mooring.lines))])


def errors_N(loads, truth, mooring):
    """As (lines, rows of `loads`)."""
    return per_line(loads, mooring) - CubicSpline(truth.time_s, per_line(truth, mooring), axis=1)(
        loads.time_s
    )
