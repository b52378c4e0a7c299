"""The files that a replay writes."""

import time
from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import replace
from importlib.metadata import version
from pathlib import Path

from desktop.replay.run import Replay
from desktop.reports.briefing import Briefer
from desktop.reports.setup import setup_of
from estimation import channels
from estimation.heave import advisor
from estimation.records import (
    DOWNHOLE_STREAM,
    HEAVE_STREAM,
    MOORING_STREAM,
    MOTION_STREAM,
    TWIN_STREAM,
    Records,
)
from estimation.series import Series
from estimation.twin.method import ESTIMATES
from estimation.twin.methods import METHODS
from estimation.twin.twin import OWN_TOTALS
from estimation.unit import Unit
from storage.errors import InputError
from storage.site import Site
from storage.tables import AlarmWriter, SeriesWriter

Output = Callable[[Records], None]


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
        *ESTIMATES,
        *deviations,
        *well,
        *downhole,
        *map(channels.deviation, ESTIMATES),
        *(OWN_TOTALS.values() if unit.twin and METHODS[unit.twin.method].gives_totals else ()),
    ]
    writer = stack.enter_context(SeriesWriter(path, columns))
    late = [name for name, comes in ((MOORING_STREAM, unit.mooring), (TWIN_STREAM, unit.twin)) if comes]
    waiting = dict.fromkeys([MOTION_STREAM, *late], Series.concatenate([]))

    def write(records: Records) -> None:
        """Some estimates come late, but for every row and in order; so the other columns wait for them."""
        streams = dict(records.streams)
        if (motion := streams.get(MOTION_STREAM)) is not None:
            row = {name: motion[name] for name in (channels.HEAVE, channels.WELL_HEAVE)}
            for stream in streams.keys() & {HEAVE_STREAM, DOWNHOLE_STREAM}:
                row |= streams[stream].columns
            streams[MOTION_STREAM] = Series(motion.time_s, row)
        for name in waiting.keys() & streams.keys():
            waiting[name] = Series.concatenate([waiting[name], streams[name]])
        count = min(map(len, waiting.values()))
        ready = {name: values[:count] for rows in waiting.values() for name, values in rows.columns.items()}
        writer.write(Series(waiting[MOTION_STREAM].time_s[:count], ready))
        waiting.update({name: rows.rows(slice(count, None)) for name, rows in waiting.items()})

    return write


def alarms_file(stack: ExitStack, path: Path) -> Output:
    writer = stack.enter_context(AlarmWriter(path))
    return lambda records: writer.write(records.alarms)


def history_file(stack: ExitStack, path: Path, replay: Replay, site: Site | None) -> Output:
    """With what a report needs of the site, and of the advice."""
    from storage.history import History  # SQLAlchemy is slow to import, and most replays do without.

    unit, start_s, briefer = replay.engine.unit, replay.start_s, Briefer()
    history = stack.enter_context(History.open(path))
    if any(run.mode != "replay" for run in history.runs()):
        raise InputError(f"--db {path} is the history of a running site or a demo. Replay into another file.")
    if (span := history.span(unit.name)) is not None and span[1] >= start_s:
        raise InputError(
            f"--db {path} already holds {unit.name} at or after the time at which these logs begin. "
            "Replay into another file, or replay logs in their order."
        )
    history.begin_run(time.time(), "replay", version("heavewatch"))
    history.append([setup_of(unit, site, start_s).records(unit.name)])
    newest_s = start_s

    def write(records: Records) -> None:
        """A briefing is dated by the newest sample, so that a report which ends there has it."""
        nonlocal newest_s
        if (motion := records.streams.get(MOTION_STREAM)) is not None:
            newest_s = float(motion.time_s[-1])
        snapshot = replace(replay.engine.snapshot(), time_s=newest_s)
        history.append([records, briefer.follow(snapshot, final=motion is None)])

    return write
