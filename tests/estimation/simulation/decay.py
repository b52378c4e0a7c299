"""Free-decay trials."""

import numpy as np

from estimation import channels
from estimation.simulation.options import Options
from estimation.simulation.runs import Run
from estimation.simulation.weather import Weather


def decay_period_s(unit, mode, offset, duration_s):
    """Between the first and last downward crossings after a release in still water."""
    run = Run(unit.floater, unit.mooring, Options(dynamic_lines=False))
    still = run.environment.steady(Weather(), duration_s, np.random.default_rng(0))
    rest = run.simulator.settle(still)
    run.simulator.release(rest + offset * np.eye(len(rest))[mode])
    rows = run.simulator.advance(still)
    above = rows[channels.POSE[mode]] > rest[mode]
    return float(np.diff(rows.time_s[1:][above[:-1] & ~above[1:]]).mean())
