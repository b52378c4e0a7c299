"""A unit that is not quite its site file, in changing weather, as its sensors report it."""

import math
from dataclasses import replace

import numpy as np
from scipy.optimize import brentq
from scipy.signal import lfilter

from estimation import channels
from estimation.mooring.quasi_static import QuasiStaticMooring
from estimation.series import Series
from estimation.simulation.options import Options
from estimation.simulation.runs import Run
from estimation.simulation.weather import Weather, jonswap_sea
from estimation.twin.training import with_noise
from estimation.validation.faults import softened

HOUR_S = 3600.0
NOISE = {
    **dict.fromkeys(channels.POSE[:2], 0.1),
    channels.HEAVE: 0.05,
    **dict.fromkeys(channels.POSE[3:], math.radians(0.05)),
    channels.WAVE_ELEVATION: 0.1,
}
WANDER = {
    **dict.fromkeys(channels.POSE[:2], 0.05),
    **dict.fromkeys(channels.POSE[3:5], math.radians(0.01)),
}
_WANDER_KEPT = math.exp(-0.1 / 120)


def a_day(seed, from_h=0.0):
    """Calm to storm and back. The wind passes cut-in, rated and cut-out, and all of it turns by 200°."""
    start_rad = np.random.default_rng(seed).uniform(0, math.tau)

    def weather_at(time_s):
        hour = from_h + time_s / HOUR_S
        hours = (0, 3, 8, 13, 16, 20, 24)
        wind_mps = np.interp(hour % 24, hours, (2, 5, 12, 28, 22, 9, 2))
        hs_m = np.interp(hour % 24, hours, (0.7, 1.2, 3, 8, 7, 3, 0.7))
        towards_rad = start_rad + math.radians(200) * hour / 24
        sea = jonswap_sea(hs_m, 5.5 + 2.8 * math.sqrt(hs_m), towards_rad - 0.4, 4 if seed % 3 else None)
        return Weather(sea, wind_mps, towards_rad, 0.3 * math.sin(math.tau * hour / 12.4), start_rad + 1)

    return weather_at


def as_built(unit, seed):
    """Mass, tilt stiffness, drag, windage and each line are off the site file's figures."""
    off, floater = np.random.default_rng(seed + 1000).uniform, unit.floater
    stiffness = floater.stiffness.copy()
    stiffness[3:5, 3:5] *= off(0.9, 1.1)
    hull = floater.hull
    floater = replace(
        floater,
        hull=replace(
            hull,
            wind_area_m2=off(0.8, 1.2) * hull.wind_area_m2,
            wind_height_m=off(0.8, 1.2) * hull.wind_height_m,
        ),
        mass=off(0.95, 1.05) * floater.mass,
        stiffness=stiffness,
        drag=replace(floater.drag, area_m2=off(0.7, 1.3) * floater.drag.area_m2),
    )
    mooring = softened(unit.mooring, off(0.92, 1.08))
    lines = tuple(line.with_length(line.length_m + off(-0.5, 0.5)) for line in mooring.lines)
    return floater, replace(mooring, lines=lines)


def sail(unit, weather_at, hours, seed, loss_at_h=math.inf, pay_out=False, dynamic=False):
    """Blocks of what is sensed. A fifth of the mooring's stiffness goes 80 s before `loss_at_h`."""
    floater, mooring = as_built(unit, seed)
    run = Run(floater, mooring, Options(dynamic_lines=dynamic))
    random, wandered = np.random.default_rng(seed + 2000), dict.fromkeys(WANDER, (0.0,))
    noise = NOISE | dict.fromkeys(floater.hinges, math.radians(0.05))
    for truth in run.endless(weather_at, 1800.0, seed):
        truth = truth.rows(np.abs(truth.time_s * 10 - np.round(truth.time_s * 10)) < 0.01)
        columns = dict(with_noise(truth, noise, random).columns)
        for name, sd in WANDER.items():
            kicks = random.normal(0, sd * math.sqrt(1 - _WANDER_KEPT**2), len(truth))
            wander, wandered[name] = lfilter([1], [1, -_WANDER_KEPT], kicks, zi=wandered[name])
            columns[name] += wander
        for name in channels.POSE[:2]:
            columns[name][np.round(truth.time_s * 10) % 10 > 0] = np.nan
        if floater.turbine:
            columns[channels.ROTOR_SPEED] = truth[channels.ROTOR_SPEED]
        yield Series(truth.time_s, columns)
        if truth.time_s[-1] >= hours * HOUR_S:
            return
        if truth.time_s[-1] >= loss_at_h * HOUR_S - 120:
            run.simulator.set_mooring(paid_out(mooring, 0.8) if pay_out else softened(mooring, 0.8))
            loss_at_h = math.inf


def without(block, *names):
    return Series(block.time_s, {name: column for name, column in block.columns.items() if name not in names})


def paid_out(mooring, ratio):
    """All lines longer by the same, until surge stiffness at rest is `ratio` of what it was."""

    def longer(extra_m):
        return replace(
            mooring, lines=tuple(line.with_length(line.length_m + extra_m) for line in mooring.lines)
        )

    def stiffness(extra_m):
        ahead, astern = QuasiStaticMooring(longer(extra_m)).wrenches(np.outer(np.eye(6)[0], [0.5, -0.5]))[0]
        return float(astern - ahead)

    wanted = ratio * stiffness(0.0)
    most_m = 0.05 * min(line.length_m for line in mooring.lines)
    return longer(brentq(lambda extra_m: stiffness(extra_m) - wanted, 0.0, most_m, xtol=0.01))
