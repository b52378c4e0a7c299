"""Lines and motions shared by the tests and the benchmark."""

import math
from dataclasses import replace

import numpy as np
from scipy.interpolate import CubicSpline

from estimation import channels
from estimation.mooring.dynamic.lines import DynamicMooring
from estimation.mooring.layout import Attachment, Line, Mooring, Segment
from estimation.series import Series
from storage.site import load_preset
from tests.reference_runs import read_run


def chain(length_m):
    return Segment(length_m, 140, 0.151, 6e8, 7e6, 1.33, 0.2, 1.0, 0.5)


def wire(length_m):
    return Segment(length_m, 34, 0.072, 3.8e8, 6e6, 1.2, 0.02)


def polyester(length_m):
    return Segment(length_m, 22, 0.143, 1.8e8, 9e6, 1.2, 0.02)


def carrying(part, mass_kg, volume_m3):
    return replace(part, attachment=Attachment(mass_kg, volume_m3, drag_area_m2=volume_m3 ** (2 / 3)))


def single(segments, span_m, depth_m, fairlead_z_m=-15.0):
    line = Line("A", (-30.0, 0.0, fairlead_z_m), (-30.0 - span_m, 0.0, -depth_m), tuple(segments))
    return Mooring((line,), 0.4, 0.5, 10, 20)


def waves(amplitudes):
    """Three periods in each of the six motions, growing from rest over the first 10 s or so."""
    rng = np.random.default_rng(1)
    radps = 2 * np.pi / (np.array([7.0, 11.0, 17.0]) * rng.uniform(0.9, 1.1, (6, 3)))
    phase = rng.uniform(0, 2 * np.pi, (6, 3))

    def motion(time_s):
        sines = np.sin(radps * time_s[:, None, None] + phase) @ [0.2, 0.5, 0.3]
        return sines * amplitudes * -np.expm1(-((time_s[:, None] / 8) ** 2))

    return motion


STORM = waves([3, 0, 2, 0, 0.04, 0])
EVERY_WAY = waves([2, 3, 1.5, 0.04, 0.04, 0.05])
RIG_LINE = single([chain(150), wire(600), chain(600)], 1300, 300)

OTHER_LINES = {
    "taut polyester": (single([chain(100), polyester(1300), chain(100)], 1145, 1000), STORM),
    "chain, wire, chain": (RIG_LINE, STORM),
    "buoy and clump": (
        single([carrying(chain(150), 9e3, 1), carrying(wire(300), 2e3, 18), chain(450)], 835, 300),
        STORM,
    ),
    "out of plane": (RIG_LINE, waves([0, 8, 0, 0.05, 0, 0.1])),
}


def rates(motion, time_s):
    return (motion(time_s + 1e-4) - motion(time_s - 1e-4)) / 2e-4


def drive(mooring, motion, time_s, **options):
    lines = DynamicMooring(mooring, **options)
    pose, rate = motion(time_s), rates(motion, time_s)
    lines.reset(time_s[0], pose[0], rate[0])
    return lines.advance(time_s, pose, rate)


def rms(values):
    return np.sqrt(np.mean(np.square(values), axis=-1))


def openfast(path):
    """The run's record, and our loads for its motion. A line whose tension ends at zero is lost there."""
    record = read_run(path)
    pose = np.column_stack([record[name] for name in channels.POSE])
    rate = CubicSpline(record.time_s, pose)(record.time_s, 1)
    lines = DynamicMooring(load_preset("oc4-turbine").mooring)
    lines.reset(0.0, pose[0], rate[0])
    tensions = np.array([record[channels.tension(n)] for n in (1, 2, 3)])
    whole = (tensions > 0).all(axis=0)
    before = lines.advance(record.time_s[whole], pose[whole], rate[whole])
    lines.set_lost(frozenset(np.flatnonzero(tensions[:, -1] == 0).tolist()))
    return record, Series.concatenate(
        [before, lines.advance(record.time_s[~whole], pose[~whole], rate[~whole])]
    )


def tank_peaks_N(path, period_s):
    """The mean peak of a cycle in Lindahl's tank test: measured, and ours."""
    diameter_m = math.sqrt(4 * 0.0818 / (math.pi * 7800))
    # The given drag coefficients both act on 2.2 mm times the length.
    scale = 0.0022 / diameter_m
    links = Segment(33, 0.0818, diameter_m, 1e4, 1e3, 2.5 * scale, 0.5 * scale / math.pi, 3.8, 0)

    def circle(time_s):
        angle, radius = 2 * np.pi * time_s / period_s, -0.2 * np.expm1(-((time_s / period_s) ** 2))
        return np.outer(radius * np.cos(angle), np.eye(6)[0]) - np.outer(radius * np.sin(angle), np.eye(6)[2])

    def mean_peak(time_s, tension_N):
        cycle = (time_s - time_s[0]) // period_s
        return np.mean([tension_N[cycle == n].max() for n in range(int(cycle[-1]))])

    time_s = np.arange(0, 10 * period_s, 0.01)
    ours = drive(single([links], 32.554, 3, 0.3), circle, time_s, water_kg_per_m3=1000)["tension_1_N"]
    measured, settled = np.loadtxt(path), time_s > 4 * period_s
    column = {1.25: 1, 3.5: 2}[period_s]
    return mean_peak(measured[:, 0], measured[:, column]), mean_peak(time_s[settled], ours[settled])
