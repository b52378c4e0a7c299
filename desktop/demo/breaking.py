"""The true motion of a unit that loses a line, which no sum of waves can give."""

import numpy as np

from estimation.series import FloatArray, Series
from estimation.simulation.old.moored_floater import MooredFloater
from estimation.simulation.old.weather import Weather
from estimation.unit import Unit

_BEFORE_S, _AFTER_S = 1300.0, 1500.0
_REPEATED_S = 300.0
_HEAVE_PERIOD_S = 17.3


class BreakingRun:
    """Simulated once, at the start. When it has run out, its last minutes play back and forth."""

    def __init__(self, unit: Unit, weather: Weather, line: int, break_s: float, seed: int) -> None:
        if unit.mooring is None or unit.hull is None:
            raise ValueError(f"{unit.name} needs a mooring and a hull to lose a line")
        floater = MooredFloater(unit.mooring, unit.hull, _HEAVE_PERIOD_S, seed, unit.heading_rad or 0.0)
        self._run = floater.run(
            _BEFORE_S + _AFTER_S, weather, break_line=line, break_at_s=_BEFORE_S + break_s
        )

    def motion(self, time_s: FloatArray) -> Series:
        past_end_s = np.maximum(time_s - _AFTER_S, 0.0)
        back_s = _REPEATED_S - np.abs(past_end_s % (2 * _REPEATED_S) - _REPEATED_S)
        at_s = _BEFORE_S + time_s - past_end_s - back_s
        return Series(
            time_s,
            {name: np.interp(at_s, self._run.time_s, values) for name, values in self._run.columns.items()},
        )
