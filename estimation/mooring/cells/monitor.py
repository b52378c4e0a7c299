"""A unit's load cells beside its modelled tensions. A line is given by its index, from 0."""

import math
from collections import deque
from itertools import pairwise
from typing import Any

import numpy as np

from estimation import channels
from estimation.alarms import Condition
from estimation.mooring.cells import drift, moments
from estimation.mooring.cells.calibration import calibrate
from estimation.mooring.cells.cell import SPAN_S, WINDOW_SPANS, Cell
from estimation.mooring.cells.spikes import MOST_BREAKING_LOADS
from estimation.mooring.cells.state import Calibration, Health, LineCell
from estimation.mooring.layout import Mooring
from estimation.mooring.line_key import line_key
from estimation.mooring.quasi_static import QuasiStaticMooring
from estimation.records import Priority
from estimation.series import FloatArray, Series

_VERSION = 1
_SPANS_PER_REVIEW = 6
_POSE_EVERY_S = 2.0
"""Often enough that waves do not alias into the mean."""
_TAGS = {Health.STUCK: "load_cell_stuck", Health.DRIFTING: "load_cell_drift", Health.LOST: "load_cell_lost"}


class LoadCells:
    """A line has a cell from its first reading on. Drift and calibration are reviewed each minute."""

    def __init__(self, mooring: Mooring) -> None:
        self._mooring = mooring
        self._names = [channels.load_cell(n + 1) for n in range(len(mooring.lines))]
        numbers = range(1, len(mooring.lines) + 1)
        self._modelled = [*map(channels.tension, numbers), *map(channels.tension_sd, numbers)]
        self._cells: dict[int, Cell] = {}
        self._lost: frozenset[int] = frozenset()
        self._baselines: dict[str, drift.Baseline] = {}
        self._is_unsaved = False
        self._span = self._pose_tick = math.nan
        self._tables: list[FloatArray] = []
        self._poses: deque[list[float]] = deque(maxlen=round(WINDOW_SPANS * SPAN_S / _POSE_EVERY_S))
        self._differences_N: dict[int, float] = {}
        self._to_calibrate: dict[int, tuple[FloatArray, float]] = {}
        self._offers: dict[int, Calibration | None] = {}
        self._catenary: QuasiStaticMooring | None = None
        self._trusted = Series(np.empty(0), {})

    def add(self, loads: Series, measured: Series, seen_s: FloatArray) -> list[Condition]:
        """The three have the same rows. `seen_s` is when the operator would see each."""
        if not len(loads) or (not self._cells and measured.columns.keys().isdisjoint(self._names)):
            self._trusted = Series(loads.time_s, {})
            return []
        unknown = np.full(len(loads), np.nan)
        cells = [measured.columns.get(name, unknown) for name in self._names]
        modelled = [loads.columns.get(name, unknown) for name in self._modelled]
        table = np.concatenate(cells + modelled, dtype=float).reshape(3, len(cells), len(loads))
        times_s = loads.time_s.tolist()
        spans = [time_s // SPAN_S for time_s in times_s]
        starts = [row for row in range(1, len(spans)) if spans[row] != spans[row - 1]]
        trusted_N = np.empty(table.shape[1:])
        conditions = []
        for start, stop in pairwise([0, *starts, len(spans)]):
            if spans[start] != self._span:
                conditions += self._close_span(spans[start], float(seen_s[start]))
            for row in range(start, stop):
                if (tick := times_s[row] // _POSE_EVERY_S) != self._pose_tick:
                    self._pose_tick = tick
                    self._keep_pose([float(measured.columns.get(n, unknown)[row]) for n in channels.POSE])
            trusted_N[:, start:stop] = self._take(times_s[start:stop], table[:, :, start:stop])
        self._trusted = Series(loads.time_s, {self._names[i]: trusted_N[i] for i in sorted(self._cells)})
        return conditions

    def trusted(self) -> Series:
        """The rows of the last `add`, fit to raise tension alarms: no spikes, and NaN for a faulty cell."""
        return self._trusted

    def cells(self) -> tuple[LineCell | None, ...]:
        """None for a line that has no cell."""
        return tuple(self._shown(i) if i in self._cells else None for i in range(len(self._names)))

    def set_lost(self, lost: frozenset[int]) -> None:
        """A lost line's cell is shown, but not compared with the model."""
        for index in lost ^ self._lost:
            self._begin(index)
        self._lost = lost

    def set_mooring(self, mooring: Mooring) -> None:
        """The same lines, some with a new length. Those take a new baseline."""
        before, self._mooring, self._catenary = self._mooring, mooring, None
        for index, (old, new) in enumerate(zip(before.lines, mooring.lines, strict=True)):
            if old != new:
                self._is_unsaved |= self._baselines.pop(line_key(old), None) is not None
                self._begin(index)

    def take_state(self, final: bool = False) -> dict[str, Any] | None:
        """The baselines as a JSON value, if they have changed or when `final`."""
        if not (self._is_unsaved or (final and self._baselines)):
            return None
        self._is_unsaved = False
        current = {line_key(line) for line in self._mooring.lines}
        kept = {key: [b.difference_N, b.model_N] for key, b in self._baselines.items() if key in current}
        return {"version": _VERSION, "baselines": kept}

    def restore(self, state: Any) -> None:
        """A baseline holds only for a line that is as it was. A damaged state is passed over."""
        try:
            if state["version"] == _VERSION:
                self._baselines = {
                    key: drift.Baseline(float(difference_N), float(model_N))
                    for key, (difference_N, model_N) in state["baselines"].items()
                    if math.isfinite(difference_N + model_N)
                }
        except (AttributeError, LookupError, TypeError, ValueError, OverflowError):
            return

    def _take(self, times_s: list[float], table: FloatArray) -> FloatArray:
        """`table` is the cell, the model and its doubt, by line and row. Gives the trusted readings."""
        passed, faulty = [], []
        for index, (cell_N, model_N) in enumerate(zip(*table[:2].tolist(), strict=True)):
            cell = self._cells.get(index)
            if cell is None and not all(map(math.isnan, cell_N)):
                cell = self._cells[index] = Cell(self._mooring.lines[index])
            if cell is None:
                passed.append(cell_N)
                continue
            cell.measured_N = cell_N[-1]
            passed.append(cell.gate.passed(times_s, cell_N, model_N))
            if cell.health is not Health.OK:
                faulty.append(index)
        passed_N = np.array(passed)
        # Spikes stay out of the means, but a cell that has jumped and stays there must still be judged.
        np.copyto(table[0], passed_N, where=np.isfinite(passed_N))
        self._tables.append(table)
        if faulty:
            passed_N[faulty] = np.nan
        return passed_N

    def _keep_pose(self, pose: list[float]) -> None:
        """Surge and sway are needed. The rest have little effect, and are taken as at rest if unknown."""
        if math.isfinite(pose[0] + pose[1]):
            self._poses.append([value if math.isfinite(value) else 0.0 for value in pose])

    def _begin(self, index: int) -> None:
        if index in self._cells:
            self._cells[index].begin(self._mooring.lines[index])
        for table in self._tables:
            table[1, index] = np.nan
        for kept in (self._differences_N, self._to_calibrate, self._offers):
            kept.pop(index, None)

    def _close_span(self, next_span: float, seen_s: float) -> list[Condition]:
        if not abs(next_span - self._span) <= _SPANS_PER_REVIEW:
            self._poses.clear()
            for cell in self._cells.values():
                cell.forget()
            self._tables.clear()
        is_review = next_span // _SPANS_PER_REVIEW != self._span // _SPANS_PER_REVIEW
        self._span = next_span
        if self._tables:
            self._judge_span(*np.concatenate(self._tables, axis=2))
            self._tables.clear()
        if is_review:
            self._review()
        return [c for index in sorted(self._cells) for c in self._conclude(index, seen_s)]

    def _judge_span(self, cell_N: FloatArray, model_N: FloatArray, doubt_N: FloatArray) -> None:
        most_N = MOST_BREAKING_LOADS * np.array([[line.breaking_load_N] for line in self._mooring.lines])
        plausible = np.abs(cell_N) <= most_N
        heard = plausible.any(axis=1).tolist()
        sums = moments.sums(np.where(plausible, cell_N, np.nan), model_N, doubt_N)
        for index, cell in self._cells.items():
            cell.add_span(heard[index], None if index in self._lost else sums[index])

    def _review(self) -> None:
        windows = {i: now for i, cell in self._cells.items() if cell.is_reading and (now := cell.moments())}
        self._differences_N = {
            i: now.difference_N for i, cell in self._cells.items() if (now := cell.moments(least=1))
        }
        self._offers, self._to_calibrate = {}, {}
        if not windows or not self._poses:
            return
        poses = np.array(self._poses).T
        self._to_calibrate = {index: (poses, now.difference_N) for index, now in windows.items()}
        change_N, own_N = np.array([self._change_and_own_N(i, now) for i, now in windows.items()]).T
        scores = np.abs(change_N) / own_N
        if scores.max() >= drift.CLEAR_SCORE:
            self._catenary = self._catenary or QuasiStaticMooring(self._mooring)
            effects_N = drift.pose_effects_N(self._catenary, len(self._names), np.median(poses, axis=1))
            scores = drift.scores(change_N, own_N, np.nan_to_num(effects_N[list(windows)]))
        for index, score, change in zip(windows, scores.tolist(), change_N.tolist(), strict=True):
            self._cells[index].add_drift(score, change)

    def _change_and_own_N(self, index: int, now: moments.Moments) -> tuple[float, float]:
        line = self._mooring.lines[index]
        if (key := line_key(line)) not in self._baselines:
            self._baselines[key], self._is_unsaved = drift.Baseline(now.difference_N, now.model_N), True
        baseline = self._baselines[key]
        return now.difference_N - baseline.difference_N, drift.own_sd_N(now, baseline, line.breaking_load_N)

    def _conclude(self, index: int, seen_s: float) -> list[Condition]:
        cell = self._cells[index]
        before = cell.health
        cell.conclude(index in self._lost)
        if cell.health is before:
            return []
        conditions = []
        if before in _TAGS:
            conditions.append(Condition(seen_s, f"{_TAGS[before]}_{index + 1}", False))
        if cell.health in _TAGS:
            message = f"{cell.line.name} load cell: {cell.reason}"
            conditions.append(
                Condition(seen_s, f"{_TAGS[cell.health]}_{index + 1}", True, Priority.LOW, message)
            )
        return conditions

    def _shown(self, index: int) -> LineCell:
        cell = self._cells[index]
        is_healthy = cell.health is Health.OK and not cell.is_suspect
        if is_healthy and index in self._to_calibrate:
            self._offers[index] = calibrate(self._mooring, cell.line, *self._to_calibrate.pop(index))
        return LineCell(
            cell.measured_N if math.isfinite(cell.measured_N) else None,
            self._differences_N.get(index),
            cell.health,
            cell.reason,
            self._offers.get(index) if is_healthy else None,
            cell.unloaded,
        )
