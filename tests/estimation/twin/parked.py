"""A parked OC4 in a 4 m sea, as an engine meets it."""

import math
from dataclasses import replace
from functools import cache

import numpy as np

from estimation import channels
from estimation.simulation.options import Options
from estimation.simulation.runs import Run
from estimation.simulation.weather import Weather, jonswap_sea
from estimation.twin.training import with_noise
from storage.site import load_preset
from tests.seas import pose_readings

NOISE = dict(zip(channels.POSE, [0.03] * 3 + [math.radians(0.03)] * 3, strict=True))


@cache
def parked_readings(method):
    """The unit, its readings, and the truth."""
    unit = load_preset("oc4-turbine")
    truth = Run(unit.floater, unit.mooring, Options(dynamic_lines=False)).whole(
        Weather(jonswap_sea(4, 11)), 400, 5
    )
    sensed = with_noise(truth, NOISE, np.random.default_rng(0))
    return (
        replace(unit, twin=replace(unit.twin, method=method)),
        pose_readings(sensed.time_s, **sensed.columns),
        truth,
    )
