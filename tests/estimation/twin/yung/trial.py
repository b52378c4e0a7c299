"""What the filter bank's tests and benchmark share."""

from functools import cache

import numpy as np
from filterpy.kalman import KalmanFilter, MMAEFilterBank
from scipy.linalg import block_diag

from estimation.series import Series
from estimation.simulation.weather import Weather, jonswap_sea
from estimation.twin.settings import BANK_SEAS
from estimation.twin.subject import Subject
from estimation.twin.training import simulated_run, with_noise
from estimation.twin.yung.method import METHOD
from estimation.validation.scoring import estimated, scored_rows
from storage.site import load_preset

NOISE = {"surge_m": 0.05, "sway_m": 0.05, "heave_m": 0.05, "roll_rad": 0.00087, "pitch_rad": 0.00087}


@cache
def subject(preset="oc4-turbine"):
    unit = load_preset(preset)
    return Subject(unit.floater, unit.mooring)


@cache
def run(sea, seed, duration_s, towards_rad=0.0, wind_mps=0.0):
    return simulated_run(subject(), Weather(jonswap_sea(*sea, towards_rad), wind_mps), seed, duration_s)


def lessons():
    """The calmest and the roughest of the paper's bank."""
    return [run(BANK_SEAS[0], 1, 900), run(BANK_SEAS[-1], 2, 900)]


@cache
def model():
    return METHOD.train(subject(), lessons())


def sensed(truth):
    return with_noise(truth, NOISE, np.random.default_rng(0))


def changed(rows, **columns):
    """Without those that are None."""
    return Series(rows.time_s, {n: c for n, c in {**rows.columns, **columns}.items() if c is not None})


def at_1_hz(values):
    return np.where(np.arange(len(values)) % 10 == 3, values, np.nan)


def scored(estimator, rows, truth):
    """The truth and the estimates, after a minute."""
    span = scored_rows(truth, 60)
    return truth.rows(span), estimated(estimator, rows).rows(span)


def filterpy_bank(filters, variances):
    members = []
    for n, blocks in enumerate(filters.blocks):
        member = KalmanFilter(2 * len(blocks), len(variances))
        member.x, member.P = np.zeros(member.dim_x), filters.start[n].copy()
        member.F, member.Q = block_diag(*blocks), filters.process[n]
        member.H, member.R = filters.sensing[n], np.diag(variances)
        members.append(member)
    return MMAEFilterBank(members, np.full(len(members), 1 / len(members)), members[0].dim_x)
