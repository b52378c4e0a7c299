"""Simulated units that differ from what the detector is told, and the sensors that watch them.

The detector's tests and benchmark reach the simulator through this module alone.
"""

import math
from dataclasses import dataclass, replace
from functools import cache

import numpy as np
from scipy.signal import butter, lfilter

from estimation import channels
from estimation.mooring.failure.detector import FailureDetector
from estimation.motion.merged import MergedMotion
from estimation.series import Series
from estimation.simulation.options import Options
from estimation.simulation.runs import Run
from estimation.simulation.weather import Change, Events, Push, Spell, Weather, jonswap_sea
from storage.site import load_preset

TURBINE, RIG = "oc4-turbine", "drilling-semi"
WIND = (channels.WIND_SPEED, channels.WIND_FROM)
ROTOR = (channels.ROTOR_SPEED, channels.BLADE_PITCH)
NOISE = {
    **dict.fromkeys(channels.POSE[:3], 0.05),
    **dict.fromkeys(channels.POSE[3:], math.radians(0.05)),
    channels.WIND_SPEED: 0.5,
    channels.WIND_FROM: math.radians(3),
    channels.ROTOR_SPEED: 0.002,
    channels.BLADE_PITCH: math.radians(0.05),
}
BREAK_S, EVENT_S = 330.0, 420.0
"""When things happen in the tests, and in the benchmark."""
SEAS = {"Hs 1.5 m": (1.5, 7.5, 7.0), "Hs 4 m": (4.0, 10.0, 13.0), "Hs 8 m": (8.0, 13.0, 23.0)}
SPREAD = 10.0
BREEZE = Weather(jonswap_sea(2.0, 8.5, 0.4, SPREAD), 7.0, 0.6)
RATED_WIND = replace(BREEZE, wind_mps=11, wind_towards_rad=math.pi)
UPSETS = {
    "trip": Events(stop_s=(BREAK_S, 450)),
    "squall": Events(Change(Spell(BREAK_S, 15, 450), replace(BREEZE, wind_mps=28, wind_towards_rad=0))),
    "storm": Events(Change(Spell(BREAK_S, 90), Weather(jonswap_sea(9, 13, 2.0, SPREAD), 24, 2.0))),
    "vessel": Events(pushes=(Push(Spell(BREAK_S, 2, 450), (4e5, 0, 0), (-30, 0, 0)),)),
    "ballast": Events(pushes=(Push(Spell(BREAK_S, 30), (0, 0, -6e5), (30, 0, -10)),)),
}


@cache
def unit(name):
    return load_preset(name)


def detector(name):
    return FailureDetector(unit(name).mooring, unit(name).hull)


def simulate(name, seed, duration_s, weather, upset=None, broken=None, mooring=None):
    """The truth at 10 Hz. `broken` is a line and its time; `mooring` replaces the preset's, exactly."""
    plant = _plant(name, seed) if mooring is None else (unit(name).floater, mooring)
    events = replace(upset or Events(), breaks_s=dict([broken] if broken else []))
    truth = Run(*plant, Options(dynamic_lines=False)).whole(weather, duration_s, seed, events)
    wind_from_rad = (truth[channels.WIND_FROM_BOW] - truth[channels.YAW]) % math.tau
    return Series(truth.time_s, {**truth.columns, channels.WIND_FROM: wind_from_rad})


def _plant(name, seed):
    """Inertias, stiffnesses, windage and line weight are each 10 to 20 % from the detector's."""
    random = np.random.default_rng([seed, 1])

    def off():
        return 1 + random.choice([-1, 1]) * random.uniform(0.1, 0.2)

    floater, mooring, weight = unit(name).floater, unit(name).mooring, off()
    hull = floater.hull
    heavier, stiffer = (np.sqrt([off() for _ in channels.POSE]) for _ in range(2))
    floater = replace(
        floater,
        hull=replace(hull, wind_area_m2=hull.wind_area_m2 * off(), wind_height_m=hull.wind_height_m * off()),
        mass=floater.mass * np.outer(heavier, heavier),
        stiffness=floater.stiffness * np.outer(stiffer, stiffer),
    )
    lines = tuple(
        replace(
            line, segments=tuple(replace(s, mass_kg_per_m=s.mass_kg_per_m * weight) for s in line.segments)
        )
        for line in mooring.lines
    )
    return floater, replace(mooring, lines=lines)


def weather(sea, towards_rad):
    hs_m, tp_s, wind_mps = SEAS[sea]
    return Weather(
        jonswap_sea(hs_m, tp_s, towards_rad, SPREAD), wind_mps, towards_rad + 0.3, 0.3, towards_rad - 0.8
    )


def upsets(name, random):
    """Each as its name, the weather before it, its events and any false position, for `shifted`."""
    hull, towards_rad, aside_rad = unit(name).hull, *random.uniform(0, math.tau, 2)
    calm, rough, storm = (weather(sea, towards_rad) for sea in SEAS)
    usual = calm if random.random() < 0.5 else rough
    push_N = tuple(hull.largest_push_N * f(aside_rad) for f in (math.cos, math.sin))
    x_m, y_m = random.uniform(-1, 1, 2) * hull.yaw_radius_m

    def change(ramp_s, later):
        return Events(Change(Spell(EVENT_S, ramp_s, EVENT_S + ramp_s + 90), later))

    def push(ramp_s, force_N, z_m):
        return Events(pushes=(Push(Spell(EVENT_S, ramp_s, EVENT_S + 150), force_N, (x_m, y_m, z_m)),))

    yield "storm rising in 2 min", calm, change(120, storm), None
    yield "gust of 10 m/s in 5 s", usual, change(5, replace(usual, wind_mps=usual.wind_mps + 10)), None
    yield (
        "squall of 28 m/s in 15 s",
        usual,
        change(15, replace(usual, wind_mps=28, wind_towards_rad=aside_rad)),
        None,
    )
    yield (
        "sea turning in 1 min",
        rough,
        change(60, replace(rough, waves=weather("Hs 4 m", towards_rad + 1.6).waves)),
        None,
    )
    yield (
        "current of 1 m/s in 1 min",
        usual,
        change(60, replace(usual, current_mps=1, current_towards_rad=aside_rad)),
        None,
    )
    if hull.rotor:
        yield (
            "trip and restart",
            replace(usual, wind_mps=11),
            Events(stop_s=(EVENT_S, EVENT_S + 150)),
            None,
        )
    yield "vessel's push", usual, push(2, (*push_N, 0), 0), None
    yield "thruster", usual, push(5, (*push_N, 0), -hull.draught_m), None
    yield "ballast of 0.5 % in 1 min", usual, push(60, (0, 0, -0.05 * hull.mass_kg), -10), None
    yield "crane lift of 0.2 % in 3 s", usual, push(3, (0, 0, -0.02 * hull.mass_kg), 20), None
    size_m = math.exp(random.uniform(math.log(0.3), math.log(30)))
    yield (
        "position jump of 0.3 to 30 m",
        usual,
        None,
        (size_m, aside_rad, EVENT_S + random.random(), 0.01, EVENT_S + 150),
    )
    yield "position drift of 10 m", usual, None, (10, aside_rad, EVENT_S, random.uniform(10, 120))


@dataclass(frozen=True)
class Sensors:
    """A motion sensor at 10 Hz with high-passed heave. Position and heading come every `fix_rows` rows.

    `wander_m` is the deviation of a position error that changes over about a minute.
    """

    fix_rows: int = 1
    without: tuple[str, ...] = ()
    wander_m: float = 0.0

    def measure(self, truth, seed):
        random, time_s = np.random.default_rng([seed, 2]), truth.time_s
        names = [name for name in NOISE if name in truth.columns and name not in self.without]
        values = {name: truth[name] + random.normal(0, NOISE[name], len(truth)) for name in names}
        values[channels.HEAVE] = lfilter(*butter(2, 0.02, "high", fs=10), values[channels.HEAVE])
        times = dict.fromkeys(names, time_s)
        memory = math.exp(-0.1 / 60)
        for name in (channels.SURGE, channels.SWAY):
            kicks = random.normal(0, self.wander_m * math.sqrt(1 - memory**2), len(truth))
            values[name] = values[name] + lfilter([1], [1, -memory], kicks)
        phase = seed % self.fix_rows
        fix = np.maximum((np.arange(len(truth)) - phase) // self.fix_rows * self.fix_rows + phase, 0)
        for name in (channels.SURGE, channels.SWAY, channels.YAW):
            values[name], times[name] = values[name][fix], time_s[fix]
        return MergedMotion(Series(time_s, values), Series(time_s, times), time_s, np.ones(len(truth), bool))


def shifted(truth, size_m, towards_rad, start_s, ramp_s, end_s=math.inf):
    """As a receiver would give it whose position goes out by `size_m` over `ramp_s`, and comes back."""
    error_m = size_m * Spell(start_s, ramp_s, end_s).share(truth.time_s)
    moved = {
        channels.SURGE: truth[channels.SURGE] + error_m * math.cos(towards_rad),
        channels.SWAY: truth[channels.SWAY] + error_m * math.sin(towards_rad),
    }
    return Series(truth.time_s, {**truth.columns, **moved})


def openfast_run(path):
    """The pose, wind and rotor signals of a reference run, in SI units."""
    table = np.genfromtxt(path, delimiter=",", names=True)
    scales = {"_deg": ("_rad", math.pi / 180), "_rpm": ("_radps", math.pi / 30)}
    columns = {}
    for name in table.dtype.names:
        suffix, scale = scales.get(name[-4:], (name[-4:], 1.0))
        columns[name[:-4] + suffix] = scale * table[name]
    return Series(table["time_s"], columns)
