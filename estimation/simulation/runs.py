"""Whole runs: a unit, settled in its weather and led in gently, from time zero on."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

import numpy as np

from estimation.mooring.layout import Mooring
from estimation.series import FloatArray, Series
from estimation.simulation.environment import Environment, ramp, with_events
from estimation.simulation.floater import Floater
from estimation.simulation.forcing import Forcing
from estimation.simulation.options import Options
from estimation.simulation.simulator import Simulator
from estimation.simulation.weather import Events, RegularWave, Weather

LEAD_IN_S = 200.0
"""Run before time zero, and dropped. Waves that began at once would kick the slow modes."""

_LONGEST_BLOCK_S = 3600.0
_NO_EVENTS = Events()
_USUAL = Options()


class Run:
    """One run only. The same arguments give the same rows, which are `simulator.step_s` apart."""

    def __init__(self, floater: Floater, mooring: Mooring, options: Options = _USUAL) -> None:
        self.simulator = Simulator(floater, mooring, options)
        self.environment = Environment(floater, len(mooring.lines), self.simulator.step_s)

    def whole(self, weather: Weather, duration_s: float, seed: int, events: Events = _NO_EVENTS) -> Series:
        return Series.concatenate(list(self.blocks(weather, duration_s, seed, events)))

    def blocks(
        self, weather: Weather, duration_s: float, seed: int, events: Events = _NO_EVENTS
    ) -> Iterator[Series]:
        """Up to and including `duration_s`. Memory does not grow with it, except in a regular wave."""
        block_s = LEAD_IN_S + duration_s + 1
        if not isinstance(weather.waves, RegularWave):
            block_s = min(block_s, _LONGEST_BLOCK_S)
        last_s = duration_s + self.simulator.step_s / 2
        for rows in self.endless(lambda _: weather, block_s, seed, events):
            yield rows.rows(rows.time_s < last_s)
            if rows.time_s[-1] + self.simulator.step_s >= last_s:
                return

    def endless(
        self, weather_at: Callable[[float], Weather], block_s: float, seed: int, events: Events = _NO_EVENTS
    ) -> Iterator[Series]:
        """The weather is asked for once every `block_s`, which must be longer than the lead-in."""
        own, other = np.random.default_rng(seed).spawn(2)
        forcings = self.environment.endless(lambda run_s: weather_at(run_s - LEAD_IN_S), block_s, own)
        if (change := events.change) is not None:
            others = self.environment.endless(lambda _: change.weather, block_s, other)
            forcings = (
                forcing.giving_way_to(changed, change.spell.share(time_s))
                for (forcing, time_s), changed in zip(_timed(forcings), others, strict=True)
            )
        return self.through(with_events(forcing, events, time_s) for forcing, time_s in _timed(forcings))

    def recorded(self, record: Series) -> Iterator[Series]:
        """Through the waves and wind of `Environment.recorded`, at the record's own times."""
        whole = self.environment.recorded(record, LEAD_IN_S)
        steps = round((LEAD_IN_S + _LONGEST_BLOCK_S) / whole.step_s)
        for rows in self.through(whole.steps(start, start + steps) for start in range(0, len(whole), steps)):
            yield Series(rows.time_s + record.time_s[0], rows.columns)

    def through(self, forcings: Iterable[Forcing]) -> Iterator[Series]:
        """The first forcing holds the lead-in."""
        lead = round(LEAD_IN_S / self.simulator.step_s)
        for number, forcing in enumerate(forcings):
            if not number:
                self.simulator.settle(forcing)
                rising, waves = ramp(len(forcing), lead // 2), forcing.waves
                waves = replace(
                    waves, excitation=rising * waves.excitation, water_mps=rising * waves.water_mps
                )
                forcing = replace(forcing, waves=waves)
            rows = self.simulator.advance(forcing).rows(slice(0 if number else lead, None))
            yield Series(rows.time_s - lead * forcing.step_s, rows.columns)


def _timed(forcings: Iterable[Forcing]) -> Iterator[tuple[Forcing, FloatArray]]:
    start = 0
    for forcing in forcings:
        lead = round(LEAD_IN_S / forcing.step_s)
        yield forcing, (start - lead + np.arange(float(len(forcing)))) * forcing.step_s
        start += len(forcing)
