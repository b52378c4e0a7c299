"""The history that the demo starts with, so that it has advice to give at once."""

from collections.abc import Sequence
from importlib.metadata import version
from pathlib import Path

import numpy as np

from desktop.demo.units import DemoUnit
from estimation.channels import HEAVE
from estimation.engine import Engine
from estimation.readings import TABLE_FORMAT, Reading
from estimation.series import Series
from storage.history import History

_SPAN_S = 1260.0
_STEP_S = 0.5


def write_past(units: Sequence[DemoUnit], path: Path, start_s: float) -> None:
    time_s = np.arange(-_SPAN_S, _STEP_S / 2, _STEP_S)
    with History.open(path) as history:
        history.begin_run(start_s - _SPAN_S, "simulated", version("heavewatch"))
        for unit in units:
            motion = unit.motion(time_s)
            motion = Series(
                time_s, {**motion.columns, HEAVE: motion[HEAVE].round(2)}
            )  # as a sensor counts it
            rows = zip(
                (start_s + time_s).tolist(), *(c.tolist() for c in motion.columns.values()), strict=True
            )
            readings = [
                Reading(
                    "Simulated past", TABLE_FORMAT, at_s, at_s, dict(zip(motion.columns, values, strict=True))
                )
                for at_s, *values in rows
            ]
            engine = Engine(unit.site_unit.unit, readings[0].arrived_s)
            history.append([engine.step(readings, readings[-1].arrived_s)])
