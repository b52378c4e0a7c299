"""Speed and accuracy of the load forecast.

python tests/benchmarks/bench_load_forecast.py [speed | accuracy | openfast FOLDER]
"""

import math
import re
import sys
import time
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from estimation import channels
from estimation.load_forecast import state as names
from estimation.load_forecast.conditions import Conditions, step_spread
from estimation.load_forecast.forecaster import Forecaster
from estimation.load_forecast.job import Job
from estimation.load_forecast.statistics import hourly_fatigue
from estimation.load_forecast.trials import Trials
from estimation.series import Series
from estimation.simulation.options import Options
from estimation.simulation.runs import Run
from estimation.simulation.weather import Events, Weather, jonswap_sea
from estimation.waves import forecast as sea
from estimation.waves.forecast import Forecast
from storage.site import load_preset

TARGET_S = 60.0
SEEDS = range(101, 105)
CASES = (
    ("oc4-turbine", 2.0, 8.0, 6.0, 180),
    ("oc4-turbine", 3.0, 9.0, 8.4, 180),
    ("oc4-turbine", 6.0, 11.0, 15.0, 150),
    ("oc4-turbine", 10.0, 13.0, 22.0, 180),
    ("drilling-semi", 7.0, 12.0, 20.0, 45),
)
"""Preset, Hs, Tp, wind at 10 m, and the direction from the bow in degrees."""


def passing_storm(hours=66):
    """A wind sea that rises and veers over a swell, so that no two hours are alike."""
    hour = np.arange(float(hours))
    wind_mps = 7 + 15 * np.exp(-(((hour - 30) / 14) ** 2))
    wind_from_rad = np.radians(170 + 2 * hour)
    wind_sea_m, swell_m = 0.016 * wind_mps**2, 1.5 + 0.02 * hour
    columns = {
        sea.HS: np.hypot(wind_sea_m, swell_m),
        sea.TP: 4.2 * np.sqrt(wind_sea_m),
        sea.WAVE_FROM: wind_from_rad,
        sea.WIND_SEA_HS: wind_sea_m,
        sea.WIND_SEA_TP: 4.2 * np.sqrt(wind_sea_m),
        sea.WIND_SEA_FROM: wind_from_rad,
        sea.SWELL_HS: swell_m,
        sea.SWELL_TP: 14 - 0.03 * hour,
        sea.SWELL_FROM: np.full(hours, math.radians(280)),
        channels.WIND_SPEED: wind_mps,
        channels.WIND_FROM: wind_from_rad,
    }
    return Forecast("storm", 0.0, Series(3600 * hour, columns))


def worked_out(unit, forecast, heading_rad=0.0):
    *_, whole = Forecaster().work(Job(unit.floater, unit.mooring, frozenset(), heading_rad, forecast))
    return whole


def speed():
    taken_s = []
    for preset, heading_rad in (("oc4-turbine", 0.0), ("oc4-turbine", None), ("drilling-semi", 0.0)):
        unit = load_preset(preset)
        worked_out(unit, passing_storm(1))  # compiles
        began_s = time.process_time()
        whole = worked_out(unit, passing_storm(), heading_rad)
        taken_s.append(time.process_time() - began_s)
        known = np.isfinite(whole.moored.highest_share(names.MAX)).sum()
        print(f"{preset}, heading {heading_rad}: {known} hours in {taken_s[-1]:.1f} s", flush=True)
    if max(taken_s[:2]) > TARGET_S:
        sys.exit(f"oc4-turbine misses its target of {TARGET_S:g} s")


def accuracy():
    """The most loaded line, against whole hours with coupled dynamic lines and other seeds."""
    for preset, hs_m, tp_s, wind_mps, from_deg in CASES:
        unit = load_preset(preset)
        row = {sea.HS: hs_m, sea.TP: tp_s, channels.WIND_SPEED: wind_mps}
        row |= dict.fromkeys((sea.WAVE_FROM, channels.WIND_FROM), math.radians(from_deg))
        forecast = Forecast("", 0.0, Series.from_rows([0.0], [row]))
        whole = worked_out(unit, forecast)
        weather = step_spread(forecast, 0, unit.floater, 0.0).expected.weather()
        print(
            f"{preset}, Hs {hs_m:g} m, wind {wind_mps:g} m/s:",
            compared(unit, whole.moored, weather, {}),
            flush=True,
        )
        if not whole.one_lost.hours[names.DRIFTS_OFF][0]:
            broken = {int(whole.one_lost.hours[names.LOST_LINE][0]) - 1: -math.inf}
            print("  with the worst line lost:", compared(unit, whole.one_lost, weather, broken), flush=True)


def compared(unit, case, weather, broken):
    index, mooring, said = int(np.nanargmax(case.shares(names.MAX)[:, 0])), unit.mooring, case.hours
    options, came = Options(longest_step_s=0.25), []
    for seed in SEEDS:
        run = Run(unit.floater, mooring, options).whole(weather, 3600, seed, Events(breaks_s=broken))
        tension_N, step_s = run[channels.tension(index + 1)], run.time_s[1] - run.time_s[0]
        fatigue = hourly_fatigue(tension_N, step_s, mooring.lines[index], mooring)
        came.append(
            [
                tension_N.mean(),
                tension_N.max(),
                np.hypot(run[channels.SURGE], run[channels.SWAY]).max(),
                fatigue,
            ]
        )
    mean_N, max_N, offset_m, fatigue = np.transpose(came)
    mean, peak, low, high = (said[names.tension(index + 1, figure)][0] for figure in names.FIGURES)
    return (
        f"mean {mean / mean_N.mean() - 1:+.1%}, "
        f"maximum {peak / 1e3:.0f} kN {peak / np.median(max_N) - 1:+.1%}, "
        f"in band {((low <= max_N) & (max_N <= high)).sum()} of {len(SEEDS)}, "
        f"offset {said[names.offset(names.MAX)][0] / np.median(offset_m) - 1:+.1%}, "
        f"fatigue ×{said[names.fatigue(index + 1)][0] / fatigue.mean():.2f}"
    )


@dataclass(frozen=True)
class LongCrested(Conditions):
    def weather(self):
        return Weather(jonswap_sea(*(value for _, value in self.sea)), self.wind_mps)


def openfast(folder):
    """The upwind line. The maximum is brought to each record's length. Those runs have no tower drag."""
    unit = load_preset("oc4-turbine")
    floater = replace(unit.floater, hull=replace(unit.floater.hull, wind_area_m2=0.0))
    trials = Trials(floater, unit.mooring, frozenset())
    for path in sorted(Path(folder).glob("*_tp*.csv.gz")):
        if not (match := re.fullmatch(r"(?:parked|operating_u(\d+))_hs(.+)_tp(.+)\.csv\.gz", path.name)):
            continue
        wind_mps, hs_m, tp_s = (float(text or 0) for text in match.groups())
        said = trials.full(LongCrested(((sea.HS, hs_m), (sea.TP, tp_s)), wind_mps, 0.0), None)
        record = np.genfromtxt(path, delimiter=",", names=True)
        tension_N = record["tension_2_N"]
        peak_N = said.loads.most_probable[1] + said.loads.scale[1] * math.log(record["time_s"][-1] / 3600)
        fatigue = hourly_fatigue(tension_N, 0.1, unit.mooring.lines[1], unit.mooring)
        print(
            f"{path.name}: mean {said.loads.mean[1] / tension_N.mean() - 1:+.1%}, "
            f"maximum {peak_N / tension_N.max() - 1:+.1%}, fatigue ×{said.fatigue[1] / fatigue:.2f}",
            flush=True,
        )


if __name__ == "__main__":
    name, *rest = sys.argv[1:] or ["speed"]
    {"speed": speed, "accuracy": accuracy, "openfast": openfast}[name](*rest)
