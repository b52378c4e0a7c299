"""What really happens to a demo unit, from the simulator. Times count from the demo's start."""

import math
from collections import deque

import numpy as np

from desktop.demo.scenarios import Scenario
from desktop.demo.weather import FROM_RAD, PEAK_PERIOD_S, sea_m, wind_mps
from estimation import channels
from estimation.series import FloatArray, Series
from estimation.simulation.options import Options
from estimation.simulation.runs import Run
from estimation.simulation.weather import Change, Events, Spell, Weather, jonswap_sea
from estimation.simulation.wind import at_height_mps
from estimation.unit import Unit

PAST_S = 1260.0
"""How long before the start the motion begins."""

_BLOCK_S = 1800.0
_SPREADING_EXPONENT = 10.0
_WIND_HEIGHT_M = 10.0
_UPWIND_LINE = 1
_SENSED = (*channels.POSE, channels.WAVE_ELEVATION, channels.WIND_SPEED)


class Truth:
    """It runs on for as long as it is asked. Its lines are catenaries, so that the demo starts quickly."""

    def __init__(self, unit: Unit, scenario: Scenario, seed: int) -> None:
        if unit.floater is None or unit.mooring is None or unit.heading_rad is None:
            raise ValueError(f"{unit.name} cannot be simulated")
        self._floater, self._mooring, self._seed = unit.floater, unit.mooring, seed
        self._towards_rad = unit.heading_rad - FROM_RAD + math.pi
        change, breaks_s = None, {}
        if (storm := scenario.storm) is not None:
            weather = self._weather(storm.hs_m, storm.wind_mps, storm.current_mps)
            change = Change(Spell(PAST_S + storm.start_s, storm.rising_s), weather)
        if scenario.turbine_line_breaks_s is not None and unit.floater.turbine is not None:
            breaks_s = {_UPWIND_LINE: PAST_S + scenario.turbine_line_breaks_s}
        self._blocks = Run(unit.floater, unit.mooring, Options(dynamic_lines=False)).endless(
            lambda run_s: self._expected(run_s - PAST_S), _BLOCK_S, seed, Events(change, breaks_s=breaks_s)
        )
        self._kept = deque([next(self._blocks)], maxlen=3)
        self._rows = self._kept[0]

    def motion(self, time_s: FloatArray) -> Series:
        """Times may go back by half an hour at most."""
        run_s = time_s + PAST_S
        while run_s.max(initial=0) > self._rows.time_s[-1]:
            self._kept.append(next(self._blocks))
            self._rows = Series.concatenate(list(self._kept))
        return _at(self._rows, run_s, time_s)

    def earlier(self, seconds: int) -> Series:
        """A second's samples for so long before the motion begins: the same weather, but other waves."""
        from_s, blocks = -PAST_S - seconds, []
        run = Run(self._floater, self._mooring, Options(dynamic_lines=False, longest_step_s=0.5))
        for block in run.endless(lambda run_s: self._expected(from_s + run_s), _BLOCK_S, self._seed + 100):
            blocks.append(block)
            if block.time_s[-1] >= seconds:
                break
        run_s = np.arange(float(seconds))
        return _at(Series.concatenate(blocks), run_s, from_s + run_s)

    def _expected(self, time_s: float) -> Weather:
        hs_m = sea_m(np.array(time_s + _BLOCK_S / 2))
        return self._weather(float(hs_m), float(wind_mps(hs_m)), 0.0)

    def _weather(self, hs_m: float, speed_mps: float, current_mps: float) -> Weather:
        towards_rad = self._towards_rad
        speed_mps = at_height_mps(speed_mps, _WIND_HEIGHT_M, self._floater.wind_height_m)
        waves = jonswap_sea(hs_m, PEAK_PERIOD_S, towards_rad, _SPREADING_EXPONENT)
        return Weather(waves, speed_mps, towards_rad, current_mps, towards_rad)


def _at(rows: Series, run_s: FloatArray, time_s: FloatArray) -> Series:
    return Series(time_s, {name: np.interp(run_s, rows.time_s, rows[name]) for name in _SENSED})
