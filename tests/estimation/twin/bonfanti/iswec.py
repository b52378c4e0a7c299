"""The paper's device in its third sea, simulated once for all these tests."""

import math
from functools import cache

import numpy as np

from estimation import channels
from estimation.simulation.weather import Weather, jonswap_sea
from estimation.twin.bonfanti.sensors import ENCODER_NOISE
from estimation.twin.training import simulated_run, with_noise
from estimation.validation.scoring import fit, scored_rows
from tests.estimation.twin.voyages import subject_of


def subject():
    return subject_of("iswec")


@cache
def run(seed=2, duration_s=160, towards_deg=0, hs_m=1.75):
    return simulated_run(
        subject(), Weather(jonswap_sea(hs_m, 6.5, math.radians(towards_deg))), seed, duration_s
    )


def lesson():
    return run(seed=1, duration_s=700)


@cache
def model(method):
    return method.train(subject(), [lesson()])


def start(method):
    return method.start(subject(), model(method))


def sensed(truth, sensors, encoders=True):
    noise = {
        **sensors.noise,
        **(ENCODER_NOISE if encoders else {}),
        channels.SWAY: 0.05,
        channels.ROLL: 0.001,
    }
    return with_noise(truth, noise, np.random.default_rng(0))


def fits(truth, estimates, from_s=60, names=channels.EXCITATION):
    rows = scored_rows(truth, from_s)
    return np.array([fit(truth[name][rows], estimates[name][rows]) for name in names])
