"""The files that a replay writes."""

import time
from collections.abc import Callable
from contextlib import ExitStack
from importlib.metadata import version
from pathlib import Path

from estimation import channels
from estimation.heave import advisor
from estimation.records import DOWNHOLE_STREAM, HEAVE_STREAM, MOORING_STREAM, MOTION_STREAM, Records
from estimation.series import Series
from estimation.unit import Unit
from storage.errors import InputError
from storage.tables import AlarmWriter, SeriesWriter

Output = Callable[[Records], None]

_WAVE_COLUMNS = (channels.WAVE_ELEVATION, "excitation_fx_N", "excitation_fz_N", "excitation_my_Nm")


def estimates_file(stack: ExitStack, path: Path, unit: Unit) -> Output:
    lines = unit.mooring.lines if unit.mooring else ()
    tensions = [channels.tension(number) for number in range(1, len(lines) + 1)]
    deviations = [channels.tension_sd(number) for number in range(1, len(lines) + 1)]
    well = [channels.WELL_HEAVE] if any(unit.well_centre_m) else []
    downhole = ["downhole_swing_Pa", "p_exceed_downhole", "downhole_decision"] if unit.well else []
    columns = [
        channels.HEAVE,
        *advisor.COLUMNS,
        *tensions,
        *channels.MOORING_TOTALS,
        *_WAVE_COLUMNS,
        *deviations,
        *well,
        *downhole,
    ]
    writer = stack.enter_context(SeriesWriter(path, columns))
    waiting = Series.concatenate([])

    def write(records: Records) -> None:
        """Mooring loads come late, but for every row and in order; so the other columns wait for them."""
        nonlocal waiting
        if (motion := records.streams.get(MOTION_STREAM)) is not None:
            row = {name: motion[name] for name in (channels.HEAVE, channels.WELL_HEAVE)}
            for stream in records.streams.keys() & {HEAVE_STREAM, DOWNHOLE_STREAM}:
                row |= records.streams[stream].columns
            waiting = Series.concatenate([waiting, Series(motion.time_s, row)])
        loads = records.streams.get(MOORING_STREAM, Series.concatenate([])) if lines else waiting
        ready, waiting = waiting.rows(slice(len(loads))), waiting.rows(slice(len(loads), None))
        writer.write(Series(ready.time_s, {**ready.columns, **loads.columns}))

    return write


def alarms_file(stack: ExitStack, path: Path) -> Output:
    writer = stack.enter_context(AlarmWriter(path))
    return lambda records: writer.write(records.alarms)


def history_file(stack: ExitStack, path: Path, unit: Unit, start_s: float) -> Output:
    from storage.history import History  # SQLAlchemy is slow to import, and most replays do without.

    history = stack.enter_context(History.open(path))
    if any(run.mode != "replay" for run in history.runs()):
        raise InputError(f"--db {path} is the history of a running site or a demo. Replay into another file.")
    if (span := history.span(unit.name)) is not None and span[1] >= start_s:
        raise InputError(
            f"--db {path} already holds {unit.name} at or after the time at which these logs begin. "
            "Replay into another file, or replay logs in their order."
        )
    history.begin_run(time.time(), "replay", version("heavewatch"))
    return lambda records: history.append([records])
