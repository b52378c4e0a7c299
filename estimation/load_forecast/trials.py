"""One unit, simulated in one weather after another. Every run has the same random phases."""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from estimation import channels
from estimation.load_forecast.conditions import Conditions, fitting_wind_mps, is_parked
from estimation.load_forecast.line_dynamics import LineDynamics, fit_dynamics
from estimation.load_forecast.statistics import Extremes, extremes, hourly_fatigue
from estimation.mooring.layout import Mooring
from estimation.series import FloatArray, Series
from estimation.simulation.floater import Floater
from estimation.simulation.options import Options
from estimation.simulation.runs import Run
from estimation.simulation.weather import Events
from estimation.waves import forecast as names

OPTIONS = Options(dynamic_lines=False, longest_step_s=0.25)
_RUN_S, _SEARCH_RUN_S = 1800.0, 600.0
_SEED = 0
_KEPT_RUNS = 2000
_SEARCH_HS_M, _SEARCH_TP_S = 5.0, 10.0


@dataclass(frozen=True)
class Trial:
    """`loads` has each line's tension in newtons, and last the offset in metres. `fatigue` is per hour."""

    loads: Extremes
    fatigue: FloatArray
    mean_pose: Series
    dynamics: LineDynamics


@dataclass(frozen=True)
class WorstWays:
    """Where weather must run to load a line most, which line that is, and where for the largest offset."""

    tension_rad: float
    line: int
    offset_rad: float


class Trials:
    """Results are kept, so that like hours, later forecasts and like units share them."""

    def __init__(self, floater: Floater, mooring: Mooring, lost: frozenset[int]) -> None:
        self.floater, self.mooring, self.lost = floater, mooring, lost
        self.held = [index for index in range(len(mooring.lines)) if index not in lost]
        self.breaking_N = np.array([line.breaking_load_N for line in mooring.lines])
        self.full = lru_cache(_KEPT_RUNS)(self._full)
        self.beside = lru_cache(_KEPT_RUNS)(self._beside)

    def _full(self, conditions: Conditions, only: int | None) -> Trial:
        """With the dynamics of every line, or of `only` one."""
        run = self._run(conditions, self.lost, _RUN_S)
        dynamics = fit_dynamics(self.mooring, run, self.held if only is None else [only])
        return self._trial(run, dynamics, self.lost)

    def _beside(
        self, conditions: Conditions, like: Conditions, only: int | None, failed: int | None
    ) -> Trial:
        """In other weather, or with one more line gone, but with the dynamics fitted in `like`."""
        lost = self.lost if failed is None else self.lost | {failed}
        return self._trial(self._run(conditions, lost, _RUN_S), self.full(like, only).dynamics, lost)

    @cached_property
    def worst_ways(self) -> WorstWays:
        """Tried in a gale, along each line and between each two."""
        reach_m = np.array([np.subtract(line.fairlead_m, line.anchor_m) for line in self.mooring.lines])
        along = np.sort(np.arctan2(reach_m[:, 1], reach_m[:, 0]))
        between = along + np.diff(along, append=along[0] + math.tau) / 2
        ways_rad = np.concatenate([along, between]).tolist()
        sea = ((names.HS, _SEARCH_HS_M), (names.TP, _SEARCH_TP_S))
        gales = (Conditions(sea, fitting_wind_mps(_SEARCH_HS_M), way_rad) for way_rad in ways_rad)
        runs = (self._run(gale, self.lost, _SEARCH_RUN_S) for gale in gales)
        peaks = np.array([extremes(self._loads(run), _step_s(run)).most_probable for run in runs])
        way, line = np.unravel_index((peaks[:, :-1] / self.breaking_N).argmax(), peaks[:, :-1].shape)
        return WorstWays(ways_rad[way], int(line), ways_rad[peaks[:, -1].argmax()])

    def _run(self, conditions: Conditions, lost: frozenset[int], duration_s: float) -> Series:
        stop_s = -math.inf if is_parked(self.floater, conditions.wind_mps) else math.inf
        events = Events(stop_s=(stop_s, math.inf), breaks_s=dict.fromkeys(lost, -math.inf))
        return Run(self.floater, self.mooring, OPTIONS).whole(conditions.weather(), duration_s, _SEED, events)

    def _loads(self, run: Series) -> FloatArray:
        tensions_N = [run[channels.tension(n + 1)] for n in range(len(self.mooring.lines))]
        return np.array([*tensions_N, np.hypot(run[channels.SURGE], run[channels.SWAY])])

    def _trial(self, run: Series, dynamics: LineDynamics, lost: frozenset[int]) -> Trial:
        loads, step_s = self._loads(run), _step_s(run)
        loads[:-1] = dynamics.added_to(loads[:-1], step_s)
        loads[list(lost)] = np.nan
        lines = zip(loads, self.mooring.lines, strict=False)
        fatigue = np.array(
            [hourly_fatigue(tension_N, step_s, line, self.mooring) for tension_N, line in lines]
        )
        mean_pose = Series.from_rows([0.0], [{name: float(run[name].mean()) for name in channels.POSE}])
        return Trial(extremes(loads, step_s), fatigue, mean_pose, dynamics)


def _step_s(run: Series) -> float:
    return float(run.time_s[1] - run.time_s[0])
