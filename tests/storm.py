"""A simulated storm that rises and dies away, on a feed that drops out, and what the alarms make of it."""

import math
from collections import defaultdict
from itertools import takewhile

import numpy as np

from estimation import channels
from estimation.alarms.transitions import alarms_at
from estimation.engine import Engine
from estimation.mooring.state import OFFSET
from estimation.mooring.watch import levels
from estimation.series import Series
from estimation.simulation.options import Options
from estimation.simulation.runs import Run
from estimation.simulation.weather import Weather, jonswap_sea
from tests.seas import pose_readings

STEP_S = 0.5
BLOCK_S = 300.0
SEEN_WITHIN_S = 3.5
NOISE = [[0.03]] * 3 + [[3e-4]] * 3
PEAKS = {"drilling-semi": (12.0, 32.0, 0.9), "oc4-turbine": (12.0, 24.0, 1.3)}
"""Hs in m, and wind and current in m/s."""


def simulate(unit, peak, duration_s, seed=1):
    def weather_at(time_s):
        share = math.sin(math.pi * min(1.0, max(0.0, time_s + BLOCK_S / 2) / (0.95 * duration_s))) ** 2
        hs_m, wind_mps, current_mps = (
            calm + share * (top - calm) for calm, top in zip((2.5, 8.0, 0.1), peak, strict=True)
        )
        sea = jonswap_sea(hs_m, 5.0 + 2.8 * math.sqrt(hs_m), 0.2)
        return Weather(sea, wind_mps, 0.2, current_mps, 0.2)

    run = Run(unit.floater, unit.mooring, Options(dynamic_lines=False))
    blocks = takewhile(lambda rows: rows.time_s[0] < duration_s, run.endless(weather_at, BLOCK_S, seed))
    rows = Series.concatenate(list(blocks))
    time_s = np.arange(0.0, duration_s, STEP_S)
    names = (*channels.POSE, channels.WIND_SPEED)
    return Series(time_s, {name: np.interp(time_s, rows.time_s, rows[name]) for name in names})


def heard(time_s):
    """Every 90 minutes the whole feed is lost for 90 s. Once it flaps: 5 s off in each 12, for 4 minutes."""
    lost = (time_s % 5400 >= 400) & (time_s % 5400 < 490)
    flapping_s = time_s - 0.45 * time_s[-1]
    return ~(lost | ((flapping_s >= 0) & (flapping_s < 240) & (flapping_s % 12 < 5)))


def play(unit, motion, seed=1):
    """The alarm events and the loads, with nobody there to acknowledge anything."""
    motion = motion.rows(heard(motion.time_s))
    noise = dict(
        zip(channels.POSE, np.random.default_rng(seed).normal(0, NOISE, (6, len(motion))), strict=True)
    )
    motion = Series(motion.time_s, {name: v + noise.get(name, 0.0) for name, v in motion.columns.items()})
    engine, events, loads = Engine(unit, 0.0, dynamic=False), [], []
    for start in range(0, len(motion), 1200):
        block = motion.rows(slice(start, start + 1200))
        records = engine.step(pose_readings(block.time_s, **block.columns), block.time_s[-1])
        events += records.alarms
        loads.append(records.streams["mooring"])
    return events, Series.concatenate(loads)


def passed_limits(unit, loads):
    """By tag, the time of each sample at or past its level."""
    mooring, shares = unit.mooring, levels(unit.mooring, damaged=False, dynamic=False)
    limits = {
        "offset_warning": (OFFSET, mooring.offset_warning_m),
        "offset_high": (OFFSET, mooring.offset_alarm_m),
    }
    for number, line in enumerate(mooring.lines, 1):
        for word, share in (("warning", shares.warning_share), ("high", shares.alarm_share)):
            limits[f"tension_{word}_{number}"] = channels.tension(number), share * line.breaking_load_N
    passed = {tag: loads.time_s[loads[name] >= limit] for tag, (name, limit) in limits.items()}
    return {tag: time_s for tag, time_s in passed.items() if len(time_s)}


def hidden(passed, events):
    """Samples past a level for which neither its alarm nor the one above it was in view."""
    missed = []
    for tag, times_s in passed.items():
        own = [event for event in events if event.tag in (tag, tag.replace("warning", "high"))]
        for time_s in times_s:
            if not any(alarm.active and not alarm.aside for alarm in alarms_at(own, time_s + SEEN_WITHIN_S)):
                missed.append((tag, time_s))
    return missed


def chattering(events):
    """ISA-18.2: raised three times within a minute."""
    raised_s = defaultdict(list)
    for event in events:
        if event.event == "raised":
            raised_s[event.tag].append(event.time_s)
    return [tag for tag, s in raised_s.items() if any(c - a <= 60 for a, c in zip(s, s[2:], strict=False))]
