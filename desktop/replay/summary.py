"""A replay in a few lines."""

import math
from collections import Counter
from collections.abc import Iterator

import numpy as np

from desktop.headless import tally
from desktop.replay.logs import Logs
from estimation import channels
from estimation.heave.outlook import Decision
from estimation.records import HEAVE_STREAM, MOORING_STREAM, MOTION_STREAM, AlarmEvent, Records
from estimation.snapshot import Snapshot
from storage.motion_log import MotionLogSource
from widgets import wording

_MOST_ALARMS = 15


class Summary:
    def __init__(self) -> None:
        self._first_s, self._last_s = math.inf, -math.inf
        self._decisions: Counter[int] = Counter()
        self._lowest_m = self._highest_m = math.nan
        self._peaks: dict[str, float] = {}
        self._alarms: list[AlarmEvent] = []
        self._raised = 0

    def add(self, records: Records) -> None:
        raised = [event for event in records.alarms if event.event == "raised"]
        self._raised += len(raised)
        self._alarms += raised[: _MOST_ALARMS - len(self._alarms)]
        if (loads := records.streams.get(MOORING_STREAM)) is not None:
            for name, values in loads.columns.items():
                self._peaks[name] = np.fmax.reduce(values, initial=self._peaks.get(name, math.nan))
        if (motion := records.streams.get(MOTION_STREAM)) is None:
            return
        self._first_s, self._last_s = min(self._first_s, motion.time_s[0]), motion.time_s[-1]
        self._decisions.update(records.streams[HEAVE_STREAM]["decision"].astype(int).tolist())
        self._lowest_m = np.fmin.reduce(motion[channels.HEAVE], initial=self._lowest_m)
        self._highest_m = np.fmax.reduce(motion[channels.HEAVE], initial=self._highest_m)

    def lines(self, logs: Logs, end: Snapshot) -> Iterator[str]:
        count = self._decisions.total()
        period = f", {wording.moment(self._first_s)} to {wording.moment(self._last_s)}" if count else ""
        yield f"{end.unit.name}: {count:,} motion samples{period}"
        for path, source in logs.sources.items():
            yield f"  {path}: accepted {tally(source.accepted)}; dropped {tally(source.dropped)}"
            if isinstance(source, MotionLogSource) and source.ignored_columns:
                yield f"    columns not used: {', '.join(source.ignored_columns)}"
        if end.refused:
            yield f"Refused   {tally(end.refused)}"
        if count:
            low, high = (wording.quantity(m, "m", 2, signed=True) for m in (self._lowest_m, self._highest_m))
            yield f"Heave     {low} to {high}"
            shares = ", ".join(f"{d.label} {100 * self._decisions[d] / count:.0f} %" for d in Decision)
            job = wording.duration(end.criteria.job_duration_s)
            yield f"Decision  {shares} of the samples, for ±{end.criteria.limit_m:g} m over {job}"
        yield f"At end    {end.heave.decision.label}. {end.heave.reason}"
        if end.mooring is not None:
            yield f"Mooring   {self._highest_load(end) or end.mooring.status.reason}"
        yield f"Alarms    {self._raised} raised"
        for event in self._alarms:
            yield f"  {wording.moment(event.time_s)}  {event.tag}: {event.message}"
        if self._raised > len(self._alarms):
            yield "  and more; --alarms FILE.csv lists them all"

    def _highest_load(self, end: Snapshot) -> str:
        loads = [
            (self._peaks[name] / load.line.breaking_load_N, self._peaks[name], load.line.name)
            for number, load in enumerate(end.mooring.lines if end.mooring else (), 1)
            if math.isfinite(self._peaks.get(name := channels.tension(number), math.nan))
        ]
        if not loads or end.mooring is None:
            return ""
        share, tension_N, line = max(loads)
        return (
            f"{line} reached {wording.force(tension_N)}, {100 * share:.0f} % of its breaking load "
            f"({end.mooring.method}). {end.unit.example_note}"
        ).strip()
