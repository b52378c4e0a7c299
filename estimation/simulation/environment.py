"""From weather, or from a record of it, to the forcing of one unit."""

import cmath
import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import count

import numpy as np
from scipy.interpolate import CubicSpline

from estimation import channels
from estimation.rigid_body import rigid_lever
from estimation.series import FloatArray, Series
from estimation.simulation.floater import Floater
from estimation.simulation.forcing import Forcing, Waves
from estimation.simulation.synthesis import Synthesis
from estimation.simulation.wave_loads import WaveLoads, irregular, regular
from estimation.simulation.weather import Events, RegularWave, Weather
from estimation.simulation.wind import Wind, kaimal_wind, recorded_wind

_FADE_S = 120.0


class Environment:
    def __init__(self, floater: Floater, lines: int, step_s: float) -> None:
        self._floater, self._lines, self._step_s = floater, lines, step_s
        self._loads = WaveLoads(floater)

    def steady(self, weather: Weather, duration_s: float, random: np.random.Generator) -> Forcing:
        """One realisation, which does not repeat within its duration."""
        synthesis = Synthesis.covering(self._count(duration_s), self._step_s)
        if isinstance(weather.waves, RegularWave):
            period = weather.waves.period_s / self._step_s
            synthesis = replace(synthesis, length=round(math.ceil(synthesis.length / period) * period))
            trains = [regular(synthesis, weather.waves)]
        else:
            trains = [irregular(synthesis, train, random) for train in weather.waves]
        radius_m = self._floater.gust_radius_m
        wind = kaimal_wind(
            synthesis, weather.wind_mps, weather.wind_towards_rad, radius_m, random, weather.shear_exponent
        )
        current_mps = cmath.rect(weather.current_mps, weather.current_towards_rad)
        return self._forcing(self._loads.waves(synthesis, trains), wind, current_mps)

    def endless(
        self, weather_at: Callable[[float], Weather], block_s: float, random: np.random.Generator
    ) -> Iterator[Forcing]:
        """A new realisation fades in every `block_s`, in the weather of its own start."""
        block, fade = self._count(block_s), self._count(min(_FADE_S, block_s / 2))
        tail = None
        for start in count(0, block):
            fresh = self.steady(weather_at(start * self._step_s), (block + fade) * self._step_s, random)
            if tail is None:
                yield fresh.steps(0, block)
            else:
                yield tail.giving_way_to(fresh.steps(0, fade), np.linspace(0, 1, fade))
                yield fresh.steps(fade, block)
            tail = fresh.steps(block)

    def recorded(self, record: Series, lead_in_s: float) -> Forcing:
        """From elevation and hub wind along +x. It begins `lead_in_s` before the record does.

        The loads at any moment depend on waves before and after it, so the record is mirrored at both ends.
        """
        time_s = record.time_s[0] + self._step_s * np.arange(self._count(np.ptp(record.time_s)) + 1)
        lead = self._count(lead_in_s)
        elevation_m = CubicSpline(record.time_s, record[channels.WAVE_ELEVATION])(time_s)
        level_m = np.average(elevation_m, weights=np.hanning(len(elevation_m)))
        elevation_m = np.pad(elevation_m - level_m, lead, "reflect")
        elevation_m *= ramp(len(elevation_m), lead // 2) * ramp(len(elevation_m), lead // 2)[::-1]
        synthesis = replace(Synthesis.covering(len(elevation_m), self._step_s), count=lead + len(time_s))
        train = synthesis.amplitudes(elevation_m), np.zeros(len(synthesis.frequency_hz))
        speed_mps = np.interp(time_s, record.time_s, np.nan_to_num(record[channels.WIND_SPEED]))
        wind = recorded_wind(
            np.pad(speed_mps, (lead, 0), "reflect"), self._step_s, self._floater.gust_radius_m
        )
        return self._forcing(self._loads.waves(synthesis, [train]), wind, 0j)

    def _forcing(self, waves: Waves, wind: Wind, current_mps: complex) -> Forcing:
        steps = len(waves.elevation_m)
        return Forcing(
            self._step_s,
            waves,
            wind,
            np.full(steps, current_mps),
            producing=np.ones(steps),
            holding=np.ones((self._lines, steps)),
            push=np.zeros((6, steps)),
        )

    def _count(self, duration_s: float) -> int:
        return round(duration_s / self._step_s)


def with_events(forcing: Forcing, events: Events, time_s: FloatArray) -> Forcing:
    """All but a change of weather."""
    holding, push = forcing.holding.copy(), forcing.push.copy()
    for line, broke_s in events.breaks_s.items():
        holding[line] *= time_s < broke_s
    for each in events.pushes:
        push += np.outer(
            each.force_N @ rigid_lever(np.array(each.at_m, dtype=float)), each.spell.share(time_s)
        )
    stopped = (events.stop_s[0] <= time_s) & (time_s < events.stop_s[1])
    return replace(forcing, producing=forcing.producing * ~stopped, holding=holding, push=push)


def ramp(steps: int, rising: int) -> FloatArray:
    """From 0 to 1 over the first `rising` of the steps, as half a cosine."""
    return np.sin(math.pi / 2 * np.minimum(np.arange(steps) / rising, 1)) ** 2
